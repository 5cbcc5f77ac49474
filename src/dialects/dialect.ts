// What the rest of Talc imports. The types are in a file of their own, since the adapters need them too.
import type { Config } from '../config/config.js';
import type { Dialect } from './adapter.js';

export type * from './adapter.js';

/** Undefined for a site with no dialect, which loads no adapter. */
export async function loadDialect(config: Config): Promise<Dialect | undefined> {
  switch (config.dialect) {
    case 'jekyll':
      return (await import('./jekyll/jekyll.js')).jekyllDialect(config);
    case 'hugo':
      return (await import('./hugo/hugo.js')).hugoDialect(config);
    case 'zola':
      return (await import('./zola/zola.js')).zolaDialect(config);
    case 'obsidian':
      return (await import('./obsidian/obsidian.js')).obsidianDialect(config);
    case undefined:
      return undefined;
  }
}
