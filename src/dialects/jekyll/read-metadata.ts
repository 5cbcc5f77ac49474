import { posix } from 'node:path';
import picomatch from 'picomatch';
import { toMetadataValue, type MetadataValue } from '../../content/formats/format.js';
import type { ParsedFile } from '../../content/parse-file.js';
import type { Post, PostSource } from '../../content/post.js';
import { dateText, firstDateText } from '../dates.js';
import { livePath } from '../site-files.js';
import { asText, asTexts, authorNames, isFalse, mergeMetadata, scalar } from '../values.js';
import { locate, splitName, type JekyllSite, type Place } from './locate.js';

export function readMetadata(site: JekyllSite, source: PostSource, file: ParsedFile): ParsedFile {
  const place = locate(site, livePath(site.config, source));
  const defaults = defaultsFor(site, place);
  const own = mergeMetadata(defaults, file.metadata);
  const name = splitName(place);
  const isPost = place.type === 'posts';
  const date = writtenDate(own, file) ?? firstDateText(own.publish_date, place.type !== 'pages' && name.date);
  const categories = [
    ...place.outerFolders,
    ...words(defaults.categories),
    ...words(file.metadata.categories),
    ...list(own.category),
  ];
  const title = asText(own.title);
  const metadata = mergeMetadata(own, {
    title: title ?? (place.type === 'pages' ? pageTitle(place, file) : titleize(name.slug)),
    date,
    publish_date: undefined,
    update_date: firstDateText(own.update_date, own.last_modified_at, own.modified, own.updated),
    last_modified_at: undefined,
    lastmod: undefined,
    tags: list(own.tag).length > 0 ? list(own.tag) : words(own.tags),
    categories: [...new Set(categories)],
    description: asText(own.description) ?? asText(own.excerpt) ?? asText(own.subtitle),
    author: authorNames(own.author),
    type: isPost ? own.type : 'page',
    nav: own.nav ?? (isPost || (title && isTopPage(place, own)) ? undefined : 'false'),
    // Jekyll publishes a post that says `draft: true`.
    draft: undefined,
  });
  return { ...file, metadata, entries: file.entries ?? [] };
}

/** YAML reads a bare time with seconds as UTC. Any other time without an offset is in the site's zone. */
function writtenDate(own: Post['metadata'], { entries }: ParsedFile): string | undefined {
  const date = dateText(own.date);
  const isQuoted = entries?.findLast(({ key }) => key === 'date')?.quoted !== undefined;
  if (!date) return undefined;
  if (!isQuoted && /^\d{4}-\d\d?-\d\d?(T|\s+)\d\d?:\d\d:\d\d(\.\d+)?$/i.test(date)) return `${date} UTC`;
  // Ruby passes over whatever follows a date that it can read.
  const start = /^\d{4}[-/]\d\d?[-/]\d\d?([T ]+\d\d?:\d\d(:\d\d)?( ?[+-]\d\d?:?\d\d\b)?)?/.exec(date)?.[0];
  return firstDateText(date, start) ?? date;
}

function list(value: MetadataValue | undefined): string[] {
  return asTexts(typeof value === 'string' ? scalar(value) : value);
}

function words(value: MetadataValue | undefined): string[] {
  return typeof value === 'string' ? list(value).flatMap((text) => text.split(/\s+/)) : list(value);
}

function titleize(slug: string): string {
  const capitalize = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1).toLowerCase();
  return asText(slug.split('-').map(capitalize).join(' ')) ?? 'Untitled';
}

function pageTitle({ relativePath }: Place, { prose }: ParsedFile): string {
  const heading = /^\s*#{1,3} +([^\n{<]+?)[ #]*(\n|$)/.exec(prose.body)?.[1];
  return heading ?? titleize(posix.parse(relativePath.replace(/\/index\.\w+$/, '')).name);
}

function isTopPage({ type, relativePath }: Place, own: Post['metadata']): boolean {
  const address = scalar(own.permalink) ?? relativePath;
  const isOneLevel = !address.replace(/^\/|\/(index\.\w+)?$/g, '').includes('/');
  return /^(pages|tabs)$/.test(type) && isOneLevel && !isFalse(own.sitemap);
}

/** Of the sets that apply, a longer path wins, then one that names a type, and then the later one. */
function defaultsFor(
  { config, settings }: JekyllSite,
  { type, relativePath }: Place,
): Record<string, MetadataValue> {
  const applying = settings.defaults
    .filter(({ scope }) => {
      const path = scope.path.replace(/^\//, '');
      const prefix = path.startsWith(`${settings.collections_dir}/`)
        ? path.slice(settings.collections_dir.length + 1)
        : path;
      const isInScope = prefix.includes('*')
        ? picomatch.isMatch(relativePath, [prefix, `${prefix}/**`])
        : relativePath.startsWith(prefix);
      return isInScope && [undefined, type, type.replace(/s$/, '')].includes(scope.type);
    })
    .sort(
      ({ scope: a }, { scope: b }) => a.path.length - b.path.length || Number(!!a.type) - Number(!!b.type),
    );
  const values = applying.flatMap((set) => Object.entries(set.values));
  return Object.fromEntries(
    values.map(([key, value]) => [key, toMetadataValue(value, config.file ?? '', 1)]),
  );
}
