import { posix } from 'node:path';
import type { UserConfig } from '../../config/config.js';
import type { Problem } from '../../diagnostics/problem.js';
import { below, isUnder, joinInside } from '../../fs/paths.js';
import type { ProjectFiles } from '../../fs/project-files.js';
import { guessNaming } from '../conventions.js';
import { knownTimeZone, languageTag, siteUrl, type OldSite } from '../old-site.js';
import {
  asTable,
  asText,
  asTexts,
  authorNames,
  isFalse,
  isTable,
  isTrue,
  withLowerKeys,
  withoutEmpty,
  type Table,
} from '../values.js';
import { CONTENT } from './locate.js';
import { findConfigFiles, readSiteConfig } from './read-site-config.js';
import type { WrittenSettings } from './settings.js';

/** Hugo ignores the case of keys. */
const table = (value: unknown): Table => withLowerKeys(asTable(value));
const folderIn = (value: unknown): string[] =>
  asTexts(value).flatMap((path) => joinInside('.', path)?.replace(/\/$/, '') ?? []);

/** Undefined when there is no Hugo site. */
export function convertHugoConfig(files: ProjectFiles): OldSite | undefined {
  const [file] = findConfigFiles(files);
  // Many programs have a config.json or a config.yaml.
  const hasHugoFolders = ['content', 'archetypes', 'layouts'].some((folder) => files.list(folder).length > 0);
  if (!file || !(hasHugoFolders || /^hugo\.|\.toml$/.test(file))) return undefined;
  const all = readSiteConfig(files);
  if (!hasHugoFolders && !file.startsWith('hugo.') && !('baseurl' in all)) return undefined;

  const languages = Object.entries(table(all.languages)).map(
    ([code, value]) => [code, table(value)] as const,
  );
  const defaultLanguage = asText(all.defaultcontentlanguage)?.toLowerCase() ?? 'en';
  const main = languages.find(([code]) => code === defaultLanguage)?.[1] ?? {};
  const old = { ...all, ...main };
  const params = { ...table(all.params), ...table(main.params) };
  const mounts = [table(old.module).mounts].flat().map(table);
  const mountedAt = (target: string): string[] =>
    folderIn(mounts.filter((mount) => mount.target === target).map(({ source }) => source));

  const [topFolder = 'content'] = [
    ...folderIn(all.contentdir),
    ...mountedAt('content').filter(() => languages.length < 2),
  ];
  const languageFolders = languages.map(([code, { contentdir }]) => {
    const mounted = mounts.find(({ target, lang }) => target === 'content' && lang === code)?.source;
    return [code, folderIn(contentdir ?? mounted)[0] ?? topFolder] as const;
  });
  const published = commonFolder(
    [topFolder, ...languageFolders.map(([, folder]) => folder)].slice(languages.length > 0 ? 1 : 0),
  );
  const [staticFolder = 'static', ...moreStatic] = new Set([
    ...folderIn(old.staticdir),
    ...mountedAt('static'),
  ]);
  // `indexes` is the name that early versions had for them.
  const written = old.taxonomies ?? { tag: 'tags', category: 'categories', ...asTable(old.indexes) };
  const taxonomies = asTexts(Object.values(asTable(written)));
  const mainFolder = languageFolders.find(([code]) => code === defaultLanguage)?.[1] ?? published;
  const names = files.list(mainFolder).filter((path) => CONTENT.test(path) && !path.includes('/_index.'));

  const themeStatic = folderIn(
    asTexts(old.theme).map((theme) => `${asText(old.themesdir) ?? 'themes'}/${theme}/static`),
  ).filter((folder) => files.list(folder).length > 0);

  const notes: Problem[] = [];
  const settings: WrittenSettings = {
    ...convertPermalinks(table(old.permalinks), taxonomies),
    ...convertPathRules(old),
    ignoreFiles: asTexts(old.ignorefiles).filter((pattern) => isRegularExpression(pattern, file, notes)),
    languages: Object.fromEntries(
      languageFolders.map(([code, folder]) => [code, folder === published ? '' : below(published, folder)]),
    ),
    defaultContentLanguage: defaultLanguage === 'en' ? undefined : defaultLanguage,
    defaultContentLanguageInSubdir: isTrue(old.defaultcontentlanguageinsubdir) || undefined,
    staticDir: [...themeStatic, ...moreStatic],
    feeds: convertFeeds(old),
    ...guessNaming(files, mainFolder, names),
  };
  const goldmark = table(table(table(old.markup).goldmark).extensions);
  const config: UserConfig = {
    dialect: 'hugo',
    site: withoutEmpty({
      title: asText(old.title),
      description: asText(params.description ?? old.description),
      url: siteUrl(files, old.baseurl, posix.join(staticFolder, 'CNAME')),
      author: authorNames(params.author ?? old.author),
      language: languageTag(old.languagecode ?? old.locale ?? old.defaultcontentlanguage),
    }),
    timeZone: knownTimeZone(old.timezone, file, notes),
    published,
    static: staticFolder,
    assets: files.list('assets').length > 0 ? 'assets' : undefined,
    data: folderIn(old.datadir)[0],
    taxonomies: taxonomies.filter((key) => key !== 'tags'),
    markdown: { typography: !isFalse(goldmark.typographer) && !isTrue(table(goldmark.typographer).disable) },
    dialectSettings: withoutEmpty(settings),
  };
  return { tool: 'Hugo', config, notes };
}

function commonFolder(folders: string[]): string {
  let common = folders[0] ?? '.';
  while (!folders.every((folder) => isUnder(common, folder))) common = posix.dirname(common);
  return common;
}

/** The older form names sections and taxonomies at its top. The newer one has a table for each kind of page. */
function convertPermalinks(permalinks: Table, taxonomies: string[]): WrittenSettings {
  const patterns = (value: unknown): [string, string][] =>
    Object.entries(asTable(value)).filter((entry): entry is [string, string] => typeof entry[1] === 'string');
  const top = patterns(permalinks);
  return {
    permalinks: Object.fromEntries([
      ...top.filter(([key]) => !taxonomies.includes(key)),
      ...patterns(permalinks.page),
    ]),
    sectionPermalinks: Object.fromEntries(patterns(permalinks.section)),
    termPermalinks: Object.fromEntries([
      ...top.filter(([key]) => taxonomies.includes(key)),
      ...patterns(permalinks.term),
    ]),
  };
}

function convertPathRules(old: Table): WrittenSettings {
  const flag = (key: string): true | undefined => isTrue(old[key]) || undefined;
  const dates = table(old.frontmatter);
  const uglySections = Object.entries(asTable(old.uglyurls)).map(
    ([section, value]) => [section, isTrue(value)] as const,
  );
  return {
    uglyURLs: isTable(old.uglyurls) ? Object.fromEntries(uglySections) : flag('uglyurls'),
    disablePathToLower: flag('disablepathtolower'),
    removePathAccents: flag('removepathaccents'),
    buildFuture: flag('buildfuture'),
    buildExpired: flag('buildexpired'),
    disableKinds: asTexts(old.disablekinds),
    frontmatter: withoutEmpty({
      date: asTexts(dates.date),
      publishDate: asTexts(dates.publishdate),
      lastmod: asTexts(dates.lastmod),
      expiryDate: asTexts(dates.expirydate),
    }),
  };
}

/** Undefined for Hugo's default, which is RSS in index.xml. */
function convertFeeds(old: Table): WrittenSettings['feeds'] {
  const formats = table(old.outputformats);
  const fileOf = (format: string, usual: string): string =>
    `${asText(table(formats[format]).basename) ?? usual}.xml`;
  const feeds: WrittenSettings['feeds'] = { [fileOf('rss', 'index')]: 'rss' };
  if (asTexts(table(old.outputs).home).some((format) => /^atom$/i.test(format)))
    feeds[fileOf('atom', 'atom')] ??= 'atom';
  return Object.keys(feeds).join() === 'index.xml' ? undefined : feeds;
}

function isRegularExpression(pattern: string, file: string, notes: Problem[]): boolean {
  try {
    new RegExp(pattern);
    return true;
  } catch {
    notes.push({
      file,
      message: `the ignoreFiles pattern "${pattern}" is not one that JavaScript reads`,
      remedy: 'Name those files under exclude in talc.config.js.',
    });
    return false;
  }
}
