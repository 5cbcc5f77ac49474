import { posix } from 'node:path';
import * as v from 'valibot';
import { applyDefaults } from '../../config/apply-defaults.js';
import type { UserConfig } from '../../config/config.js';
import type { Problem } from '../../diagnostics/problem.js';
import { joinInside } from '../../fs/paths.js';
import type { ProjectFiles } from '../../fs/project-files.js';
import { readText } from '../../fs/read-text.js';
import { knownTimeZone, languageTag, siteUrl, type OldSite } from '../old-site.js';
import { isHidden } from '../site-files.js';
import { asTable, asText, asTexts, authorNames, isTrue, withoutEmpty, type Table } from '../values.js';
import { findFeeds } from './find-feeds.js';
import { findConfigFile, readSiteConfig } from './read-site-config.js';
import { jekyllSettings, type WrittenSettings } from './settings.js';

/** Undefined when there is no Jekyll site. */
export function convertJekyllConfig(files: ProjectFiles): OldSite | undefined {
  const file = findConfigFile(files);
  // Hexo has a _config.yml too, and other rules.
  const isHexo = /"hexo"/.test(readText(files, 'package.json', () => {}) ?? '');
  if (isHexo || (!file && files.list('_posts').length === 0)) return undefined;
  const old = readSiteConfig(files);
  const notes: Problem[] = [];
  const source = findSource(files, old);
  const home = posix.join(source, asText(old.collections_dir) ?? '');
  const gemfile = (readText(files, 'Gemfile', () => {}) ?? '').replace(/#.*/g, '');
  const uses = (plugin: string): boolean =>
    asTexts([old.plugins, old.gems]).includes(plugin) || gemfile.includes(plugin);

  const config: UserConfig = {
    dialect: 'jekyll',
    site: withoutEmpty({
      title: asText(old.title) ?? asText(old.name),
      description: asText(old.description)?.replace(/\s+/g, ' '),
      url: siteUrl(files, old.url, posix.join(source, 'CNAME'), asText(old.baseurl)),
      author: authorNames(old.author),
      language: languageTag(old.lang ?? old.language ?? old.locale),
    }),
    // Without a zone Jekyll uses the machine's, which is UTC on GitHub.
    timeZone: knownTimeZone(old.timezone, file, notes) ?? 'UTC',
    published: posix.join(home, '_posts'),
    drafts: posix.join(home, '_drafts'),
    assets: source === '.' ? undefined : source,
    static: false,
    data: posix.join(source, asText(old.data_dir) ?? '_data'),
    markdown: { typography: true },
  };
  const destination = joinInside('.', asText(old.destination) ?? '_site');
  if (destination && !/^(_|\.$)/.test(destination)) config.exclude = [destination];

  const settings = convertSettings(old, source, uses);
  const site = { config: applyDefaults(config, '/'), settings: v.parse(jekyllSettings, settings) };
  // Most themes bring jekyll-feed along.
  const hasFeedPlugin = uses('jekyll-feed') || Boolean(old.theme ?? old.remote_theme ?? old.feed);
  const { feeds, feedId } = findFeeds(site, files, old, hasFeedPlugin);
  config.dialectSettings = withoutEmpty({
    ...settings,
    feeds,
    feedId: feedId === ':id' ? undefined : feedId,
  });

  for (const plugin of files.list(posix.join(source, '_plugins')).filter((path) => path.endsWith('.rb'))) {
    notes.push({
      file: plugin,
      message: 'is a Ruby plugin, which Talc does not run',
      remedy: 'If it made pages, talc check --against lists them.',
    });
  }
  return { tool: 'Jekyll', config, notes };
}

/** Some sites have Jekyll read a copy that a script makes. Their own files are then beside `_posts`. */
function findSource(files: ProjectFiles, old: Table): string {
  const source = joinInside('.', asText(old.source) ?? '.')?.replace(/\/$/, '') ?? '.';
  if (source === '.' || files.list(source).length > 0) return source;
  const post = files.list('.', isHidden).find((path) => /(^|\/)_posts\//.test(path));
  return post?.replace(/\/?_posts\/.*/, '') || '.';
}

function convertSettings(old: Table, source: string, uses: (plugin: string) => boolean): WrittenSettings {
  const paginate = Number(old.paginate) || undefined;
  const collections = Object.entries(asTable(old.collections))
    .map(([label, value]) => [label, asTable(value)] as const)
    .filter(([label, { output, permalink }]) => (label === 'posts' ? permalink : isTrue(output)))
    .map(([label, { permalink }]) => [label, withoutEmpty({ permalink: asText(permalink) })] as const);
  const defaults = [old.defaults].flat().map((set) => {
    const { path, type } = asTable(asTable(set).scope);
    // Layouts are not read. A default image is for link previews, and would be every post's cover.
    const values = Object.entries(asTable(asTable(set).values)).filter(
      ([key]) => key !== 'layout' && key !== 'image',
    );
    return {
      scope: withoutEmpty({ path: asText(path), type: asText(type) }),
      values: Object.fromEntries(values),
    };
  });
  return {
    source: source === '.' ? undefined : source,
    permalink: asText(old.permalink) ?? 'date',
    collections_dir: asText(old.collections_dir),
    collections: Object.fromEntries(collections),
    defaults: defaults.filter(({ values }) => Object.keys(values).length > 0),
    include: asTexts(old.include),
    exclude: asTexts(old.exclude),
    future: isTrue(old.future) || undefined,
    paginate,
    paginate_path: paginate ? asText(old.paginate_path) : undefined,
    optionalFrontMatter:
      uses('github-pages') || uses('jekyll-optional-front-matter') || 'remote_theme' in old || undefined,
    archives: convertArchives(asTable(old['jekyll-archives'])),
  };
}

function convertArchives({ enabled, permalinks }: Table): Record<string, string> {
  const kinds = [
    ['tags', 'tag'],
    ['categories', 'category'],
  ] as const;
  return Object.fromEntries(
    kinds
      .filter(([key]) => enabled === 'all' || asTexts(enabled).includes(key))
      .map(([key, kind]) => [key, asText(asTable(permalinks)[kind]) ?? `/${kind}/:name/`]),
  );
}
