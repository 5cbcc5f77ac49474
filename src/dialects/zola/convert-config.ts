import type { UserConfig } from '../../config/config.js';
import type { ProjectFiles } from '../../fs/project-files.js';
import { guessNaming } from '../conventions.js';
import { languageTag, siteUrl, type OldSite } from '../old-site.js';
import { asTable, asText, asTexts, authorNames, isTrue, withoutEmpty } from '../values.js';
import { readSiteConfig } from './read-site-config.js';
import type { WrittenSettings } from './settings.js';

/** Undefined when there is no Zola site. */
export function convertZolaConfig(files: ProjectFiles): OldSite | undefined {
  const old = readSiteConfig(files);
  if (!('base_url' in old)) return undefined;
  const language = asText(old.default_language) ?? 'en';
  const languages = Array.isArray(old.languages)
    ? asTexts(old.languages.map((each) => asTable(each).code))
    : Object.keys(asTable(old.languages));
  const taxonomies = [
    old.taxonomies,
    ...Object.values(asTable(old.languages)).map((each) => asTable(each).taxonomies),
  ]
    .flat()
    .map(asTable);
  const namesOf = (list: typeof taxonomies): string[] => [...new Set(asTexts(list.map(({ name }) => name)))];
  const slugify = asTable(old.slugify);
  const strategy = (value: unknown) => (value === 'safe' || value === 'off' ? value : undefined);
  const posts = files.list('content').filter((path) => path.endsWith('.md') && !path.includes('/_index.'));

  const settings: WrittenSettings = {
    slugify: withoutEmpty({
      paths: strategy(slugify.paths),
      taxonomies: strategy(slugify.taxonomies),
      paths_keep_dates: isTrue(slugify.paths_keep_dates) || undefined,
    }),
    languages: languages.filter((code) => code !== language),
    taxonomy_root: asText(old.taxonomy_root),
    generate_feeds: isTrue(old.generate_feeds ?? old.generate_feed ?? old.generate_rss) || undefined,
    feed_filenames: asTexts(old.feed_filenames ?? old.feed_filename ?? (old.generate_rss ? 'rss.xml' : [])),
    taxonomyFeeds: namesOf(taxonomies.filter(({ feed, rss }) => isTrue(feed ?? rss))),
    ...guessNaming(files, 'content', posts),
  };
  const config: UserConfig = {
    dialect: 'zola',
    site: withoutEmpty({
      title: asText(old.title),
      description: asText(old.description),
      url: siteUrl(files, old.base_url, 'static/CNAME'),
      // RSS wants an author as `address (Name)`.
      author: authorNames(old.author ?? asTable(old.extra).author)?.replace(/^\S+@\S+ \((.+)\)$/, '$1'),
      language: languageTag(language),
    }),
    published: 'content',
    taxonomies: namesOf(taxonomies).filter((key) => key !== 'tags'),
    // Zola matches these against the whole path, and its `*` also matches `/`.
    exclude: asTexts(old.ignored_content).map(
      (glob) => `content/**/${glob.replace(/^(\*+\/|content\/)/, '')}`,
    ),
    markdown: { typography: isTrue(asTable(old.markdown).smart_punctuation) },
    dialectSettings: withoutEmpty(settings),
  };
  return { tool: 'Zola', config, notes: [] };
}
