import { posix } from 'node:path';
import type { Config } from '../../config/config.js';
import { conventionsOf } from '../conventions.js';
import { readDate } from '../dates.js';
import type { Dialect } from '../adapter.js';
import { parseSettings } from '../parse-settings.js';
import { withLowerKeys } from '../values.js';
import { findContent } from './find-content.js';
import { listings } from './listings.js';
import { locate } from './locate.js';
import { findDate, readMetadata } from './read-metadata.js';
import { route } from './route.js';
import { hugoSettings } from './settings.js';

export function hugoDialect(config: Config): Dialect {
  const settings = parseSettings(hugoSettings, config);
  const site = { config, settings };
  const mainFolder = settings.languages[settings.defaultContentLanguage] ?? '';
  return {
    findContent: (files) => findContent(site, files),
    readMetadata: (source, file) => readMetadata(site, source, file),
    route: (post, files) => route(site, post, files),
    listings: (posts, files) => listings(site, posts, files),
    liveSpan(post) {
      const dateOf = (name: 'publishDate' | 'expiryDate') =>
        readDate(
          findDate(site, name, locate(site, post.name), withLowerKeys(post.metadata)),
          config.timeZone,
        );
      return {
        from: settings.buildFuture ? undefined : dateOf('publishDate'),
        until: settings.buildExpired ? undefined : dateOf('expiryDate'),
      };
    },
    conventions: conventionsOf(
      { ...settings, postsFolder: posix.join(mainFolder, settings.postsFolder) },
      { publish_date: 'date', update_date: 'lastmod' },
    ),
  };
}
