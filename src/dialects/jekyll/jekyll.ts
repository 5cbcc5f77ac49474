import type { Config } from '../../config/config.js';
import { conventionsOf } from '../conventions.js';
import type { Dialect } from '../adapter.js';
import { parseSettings } from '../parse-settings.js';
import { isPage } from '../terms.js';
import { findContent } from './find-content.js';
import { listings } from './listings.js';
import { readMetadata } from './read-metadata.js';
import { route } from './route.js';
import { jekyllSettings } from './settings.js';

export function jekyllDialect(config: Config): Dialect {
  const site = { config, settings: parseSettings(jekyllSettings, config) };
  return {
    findContent: (files) => findContent(site, files),
    readMetadata: (source, file) => readMetadata(site, source, file),
    route: (post) => route(site, post),
    listings: (posts) => listings(site, posts),
    liveSpan: (post) => (site.settings.future || isPage(post) ? {} : { from: post.dates.publish_date }),
    conventions: conventionsOf(
      { postsFolder: '', datedNames: true },
      { publish_date: 'date', update_date: 'last_modified_at' },
    ),
  };
}
