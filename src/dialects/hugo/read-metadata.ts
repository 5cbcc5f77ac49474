import { createScanner, getNodeValue } from 'jsonc-parser';
import { toMetadataValue, type MetadataValue } from '../../content/formats/format.js';
import type { ParsedFile } from '../../content/parse-file.js';
import type { PostSource } from '../../content/post.js';
import { parseJson } from '../../fs/parse-json.js';
import { isUnder } from '../../fs/paths.js';
import { titleFromName } from '../conventions.js';
import { dateText, firstDateText } from '../dates.js';
import {
  asTable,
  asText,
  asTexts,
  authorNames,
  isFalse,
  isTrue,
  mergeMetadata,
  nestedMetadata,
  scalar,
  withLowerKeys,
  type Table,
} from '../values.js';
import { locate, type HugoSite, type Place } from './locate.js';
import type { HugoSettings } from './settings.js';

type DateName = keyof HugoSettings['frontmatter'];

const PUBLISH_KEYS = ['publishdate', 'pubdate', 'published', 'publish_date'];
const DEFAULT_DATE_KEYS: Record<DateName, string[]> = {
  date: ['date', ...PUBLISH_KEYS, 'lastmod', 'modified'],
  publishDate: [...PUBLISH_KEYS, 'date'],
  lastmod: ['update_date', 'lastmod', 'modified'],
  expiryDate: ['expirydate', 'unpublishdate'],
};
const DATED_NAME = /^(\d{4}-\d\d-\d\d)[ _-]*(.*)$/;

export function readMetadata(site: HugoSite, source: PostSource, parsed: ParsedFile): ParsedFile {
  const { config, settings } = site;
  const file = withJsonFrontMatter(source, parsed);
  const place = locate(site, source.name);
  const own = withLowerKeys({ ...nestedMetadata(file.metadata.params), ...file.metadata });
  // A date that cannot be read stays, so that the build names it.
  const date = findDate(site, 'date', place, own) ?? dateText(own.date);
  const nameSlug = settings.frontmatter.date.includes(':filename')
    ? DATED_NAME.exec(place.name)?.[2]
    : undefined;
  const isPage = isStandalone(site, place, own, date);
  const terms = ['tags', ...config.taxonomies].map((key): [string, string[]] => {
    const value = own[key.toLowerCase()];
    return [key, asTexts(typeof value === 'string' ? scalar(value) : value)];
  });
  const metadata = mergeMetadata(
    nestedMetadata(file.metadata.params),
    file.metadata,
    Object.fromEntries(terms),
    {
      title: asText(own.title) ?? titleFromName(place.name),
      untitled: asText(own.title) ? undefined : 'true',
      date,
      publish_date: undefined,
      update_date: findDate(site, 'lastmod', place, own),
      lastmod: undefined,
      // Hugo takes the slug from the name only when it takes the date from there.
      slug: scalar(own.slug) ?? (date === DATED_NAME.exec(place.name)?.[1] ? asText(nameSlug) : undefined),
      description: asText(own.description) ?? asText(own.summary),
      author: authorNames(own.author ?? own.authors),
      type: isPage ? 'page' : own.type,
      nav: own.nav ?? (isPage && !isInNavigation(site, place, own) ? 'false' : undefined),
      draft: isTrue(own.draft) || isUnrendered(own) ? 'true' : undefined,
    },
  );
  return { ...file, metadata, entries: file.entries ?? [] };
}

/** One of Hugo's dates, from the first of its keys that holds one. `own` has its keys in lower case. */
export function findDate(
  { settings }: HugoSite,
  name: DateName,
  place: Place,
  own: Table,
): string | undefined {
  const keys = settings.frontmatter[name].flatMap((key) =>
    key === ':default' ? DEFAULT_DATE_KEYS[name] : key,
  );
  return firstDateText(
    ...keys.map((key) => (key === ':filename' ? DATED_NAME.exec(place.name)?.[1] : own[key.toLowerCase()])),
  );
}

/** `own` has its keys in lower case. */
export function isUnrendered(own: Table): boolean {
  const { render } = asTable(own.build ?? own._build);
  return isTrue(own.headless) || isFalse(render) || render === 'never' || render === 'link';
}

/** Hugo has no word for a page that is no post. Its archetypes date every file, so the folder decides first. */
function isStandalone({ settings }: HugoSite, { kind, folders }: Place, own: Table, date?: string): boolean {
  const folder = folders.join('/');
  if (kind === 'section' || own.type === 'page' || own.layout === 'page') return true;
  if (settings.postsFolder !== '' && isUnder(settings.postsFolder, folder)) return false;
  if (/^pages?$/.test(folders[0] ?? '') || (folder === '' && settings.postsFolder !== '')) return true;
  return date === undefined && !('create_date' in own);
}

function isInNavigation({ settings }: HugoSite, { kind, folders, language }: Place, own: Table): boolean {
  const isAtTop =
    kind === 'section' ? folders.length === 1 : folders.length === 0 || /^pages?$/.test(folders.join('/'));
  return language === settings.defaultContentLanguage && (isAtTop || 'menu' in own || 'menus' in own);
}

/** Hugo also reads a JSON object at the top. A YAML block above it is one that Talc's commands have added. */
function withJsonFrontMatter({ path }: PostSource, file: ParsedFile): ParsedFile {
  if ('title' in file.metadata || !/^\s*\{\s*"/.test(file.prose.body)) return file;
  const { text, body } = file.prose;
  const end = endOfObject(body);
  const json = toMetadataValue(getNodeValue(parseJson(body.slice(0, end), path)), path, 1) as Record<
    string,
    MetadataValue
  >;
  return { ...file, metadata: mergeMetadata(json, file.metadata), prose: { text, body: body.slice(end) } };
}

function endOfObject(text: string): number {
  const scanner = createScanner(text, true);
  let depth = 0;
  do {
    scanner.scan();
    const first = text[scanner.getTokenOffset()];
    if (first === '{') depth++;
    else if (first === '}') depth--;
  } while (depth > 0 && scanner.getPosition() < text.length);
  return scanner.getPosition();
}
