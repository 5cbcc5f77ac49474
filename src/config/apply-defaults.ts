import { relative, resolve } from 'node:path';
import { toPosix } from '../fs/paths.js';
import type { Config, TemplateEntry, UserConfig } from './config.js';

export function applyDefaults(user: UserConfig, root: string, file?: string): Config {
  const folder = (path: string): string =>
    toPosix(relative(root, resolve(root, path.replaceAll('\\', '/')))) || '.';
  // The generated pages come with the theme. A site with its own templates gets only those it asks for.
  const usesTheme = !user.pages && !user.template && !user.index;
  const staticFolder = user.static ?? (usesTheme && 'static');
  const shortcodes = user.shortcodes === true ? 'shortcodes' : user.shortcodes;
  const images = (typeof user.images === 'object' && user.images) || {};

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
    slugs: user.slugs ?? (user.dialect ? 'filename' : 'classic'),
    permalink: user.permalink ?? undefined,
    pages: {
      directories: [user.pages?.directory ?? '.'].flat().map(folder),
      partials: user.pages?.partials ? folder(user.pages.partials) : undefined,
      templates: templatesOf(user),
    },
    site: Object.fromEntries(Object.entries(user.site ?? {}).filter(([, value]) => value != null)),
    variables: user.variables ?? {},
    rules: user.rules ?? [],
    feeds: user.feeds ?? usesTheme,
    feedAliases: user.feedAliases ?? [],
    sitemap: user.sitemap ?? usesTheme,
    search: user.search ?? usesTheme,
    links: user.links ?? (usesTheme || user.permalink || user.dialect || user.images ? true : undefined),
    dialect: user.dialect ?? undefined,
    dialectSettings: user.dialectSettings ?? {},
    exclude: user.exclude ?? [],
    encoding: user.encoding ?? undefined,
    taxonomies: user.taxonomies ?? ['categories'],
    shortcodes: shortcodes ? folder(shortcodes) : undefined,
    data: user.data === false ? undefined : folder(user.data ?? 'data'),
    images: {
      resize: images.resize ?? Boolean(user.images),
      widths: images.widths ?? [480, 800, 1200, 1600],
      keepMetadata: images.keepMetadata ?? !(usesTheme || user.images),
    },
    socialCards: user.socialCards === true ? {} : user.socialCards || undefined,
    check: { ignore: user.check?.ignore ?? [] },
    markdown: {
      plugins: user.markdown?.plugins ?? [],
      highlight: user.markdown?.highlight ?? usesTheme,
      math: user.markdown?.math ?? false,
      alerts: user.markdown?.alerts ?? usesTheme,
      typography: user.markdown?.typography ?? false,
      cjk: user.markdown?.cjk ?? usesTheme,
      attributes: user.markdown?.attributes ?? usesTheme,
      figures: user.markdown?.figures ?? usesTheme,
      macros: user.markdown?.macros ?? {},
    },
    git: {
      workflow: user.git?.workflow ?? 'branch',
      base: user.git?.base ?? undefined,
      remote: user.git?.remote ?? 'origin',
      push: user.git?.push ?? false,
      squash: user.git?.squash ?? false,
      dates: user.git?.dates ?? false,
      publishOnMerge: user.git?.publishOnMerge ?? false,
    },
  };
}

/** `template` and `index` are older than `pages`. The original Talc ignored an `index` that was left beside a listing. */
function templatesOf({ pages, template, index }: UserConfig): TemplateEntry[] {
  const templates = [...(pages?.templates ?? [])];
  const hasListing = templates.some(({ type }) => type === 'listing');
  const hasTemplate = templates.some((entry) => entry.template === template && entry.type !== 'listing');
  if (template && !hasTemplate) templates.push({ template, type: 'post' });
  if (index && !hasListing) templates.push({ template: index, type: 'listing' });
  return templates;
}
