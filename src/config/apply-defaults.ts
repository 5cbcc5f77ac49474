import { relative, resolve } from 'node:path';
import { toPosix } from '../files/paths.js';
import type { Config, TemplateEntry, UserConfig } from './config.js';

export function applyDefaults(user: UserConfig, root: string, file?: string): Config {
  const folder = (path: string): string =>
    toPosix(relative(root, resolve(root, path.replaceAll('\\', '/')))) || '.';
  // The extras come with the theme. A site with its own templates gets only those it asks for.
  const usesTheme = !user.pages && !user.template && !user.index;
  const staticFolder = user.static ?? (usesTheme && 'static');
  const templates: TemplateEntry[] = [...(user.pages?.templates ?? [])];
  if (user.template) templates.push({ template: user.template, type: 'post' });
  if (user.index) templates.push({ template: user.index, type: 'listing' });

  return {
    root,
    file,
    assets: folder(user.assets ?? '.'),
    built: folder(user.built ?? 'built'),
    drafts: folder(user.drafts ?? 'drafts'),
    published: folder(user.published ?? 'published'),
    updating: folder(user.updating ?? 'updating'),
    static: staticFolder ? folder(staticFolder) : undefined,
    theme: usesTheme ? folder(user.theme ?? 'theme') : undefined,
    dateFormat: user.dateFormat ?? (usesTheme ? 'PPP' : 'yyyy-MM-dd HH:mm:ss'),
    timeZone: user.timeZone ?? undefined,
    slugs: user.slugs ?? 'classic',
    permalink: user.permalink ?? undefined,
    pages: {
      directories: [user.pages?.directory ?? '.'].flat().map(folder),
      partials: user.pages?.partials ? folder(user.pages.partials) : undefined,
      templates,
    },
    site: Object.fromEntries(Object.entries(user.site ?? {}).filter(([, value]) => value != null)),
    variables: user.variables ?? {},
    rules: user.rules ?? [],
    feeds: user.feeds ?? usesTheme,
    sitemap: user.sitemap ?? usesTheme,
    search: user.search ?? usesTheme,
    links: user.links ?? (usesTheme || user.permalink ? true : undefined),
    markdown: {
      plugins: user.markdown?.plugins ?? [],
      highlight: user.markdown?.highlight ?? usesTheme,
      math: user.markdown?.math ?? false,
      alerts: user.markdown?.alerts ?? usesTheme,
    },
    git: {
      workflow: user.git?.workflow ?? 'branch',
      base: user.git?.base ?? undefined,
      remote: user.git?.remote ?? 'origin',
      push: user.git?.push ?? false,
      squash: user.git?.squash ?? false,
      dates: user.git?.dates ?? false,
    },
  };
}
