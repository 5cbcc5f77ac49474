import type { DialectName } from '../config/config.js';
import type { SiteContext } from '../shortcodes/context.js';
import type { Syntax } from '../shortcodes/syntax.js';

/** A site with no dialect has shortcodes only. */
export async function loadSyntax(dialect: DialectName | undefined, site: SiteContext): Promise<Syntax> {
  switch (dialect) {
    case 'jekyll':
      return (await import('./jekyll/syntax/index.js')).createSyntax(site);
    case 'hugo':
      return (await import('./hugo/syntax/index.js')).createSyntax(site);
    case 'zola':
      return (await import('./zola/syntax/index.js')).createSyntax(site);
    case 'obsidian':
      return (await import('./obsidian/syntax/index.js')).createSyntax(site);
    case undefined:
      return (await import('../shortcodes/syntax.js')).createSyntax(site);
  }
}
