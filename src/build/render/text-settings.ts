import type { Config } from '../../config/config.js';
import type { Post } from '../../content/post.js';
import { isFlag } from '../../content/read-post.js';
import { digest } from '../../fs/digest.js';
import { settingsFor } from '../../markdown/settings.js';
import { postLanguage, wordsFor } from '../../theme/language.js';
import type { Build } from '../site.js';
import { bodySettings } from './body.js';
import type { TextSettings } from './markdown-task.js';

export interface KeyedSettings {
  settings: TextSettings;
  /** A body's key in the cache is this, and then the digest of its text. */
  keyPrefix: string;
}

export function resolvesLinks(config: Config, post: Pick<Post, 'folder'>): boolean {
  return config.links ?? post.folder !== undefined;
}

/** Posts share a few sets of settings, so each set is made once. */
export function settingsFinder({
  config,
  publicRoot,
}: Build): (post: Pick<Post, 'folder' | 'format' | 'metadata'>) => KeyedSettings {
  const known = new Map<string, KeyedSettings>();
  return (post) => {
    const wikilinks = resolvesLinks(config, post);
    const lang = postLanguage(post, config);
    const isTemplar = post.format === 'tilde';
    const typography = !isFlag(post, 'typography', false);
    const id = `${wikilinks} ${isTemplar} ${typography} ${lang}`;
    let found = known.get(id);
    if (!found) {
      const labels = config.theme === undefined ? undefined : wordsFor(lang, config.site.labels).labels;
      const markdown = settingsFor(config, lang, { wikilinks, isTemplar, typography, labels });
      const settings = { markdown, body: bodySettings(config, publicRoot) };
      found = { settings, keyPrefix: digest(JSON.stringify(settings)) };
      known.set(id, found);
    }
    return found;
  };
}
