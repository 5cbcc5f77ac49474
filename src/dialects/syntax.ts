import type { DialectName } from '../config/config.js';
import type { ProjectFiles } from '../fs/project-files.js';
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

/** The old tool's config, whose keys a post's tags may print. Empty once the author has deleted it. */
export async function readToolConfig(
  dialect: DialectName | undefined,
  files: ProjectFiles,
): Promise<Record<string, unknown>> {
  switch (dialect) {
    case 'jekyll':
      return (await import('./jekyll/read-site-config.js')).readSiteConfig(files);
    case 'hugo':
      return (await import('./hugo/read-site-config.js')).readSiteConfig(files);
    case 'zola':
      return (await import('./zola/read-site-config.js')).readSiteConfig(files);
    default:
      return {};
  }
}
