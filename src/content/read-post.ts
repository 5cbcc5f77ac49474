import { posix } from 'node:path';
import { decodeHTMLStrict } from 'entities/decode';
import type { ProjectFiles } from '../fs/project-files.js';
import type { Warn } from '../fs/read-text.js';
import { Diagnostics } from '../diagnostics/diagnostics.js';
import type { MetadataValue } from './formats/format.js';
import { splitList } from './formats/yaml.js';
import { canonicalKey, PROSE_KEYS } from './keys.js';
import { parseDate } from './parse-date.js';
import { DATE_KEYS, isDatedByTalc, textOf, type DateKey, type Post, type PostSource } from './post.js';
import { parseFile, type ParsedFile } from './parse-file.js';

/** Where each date may come from, the first that is present. */
const DATE_SOURCES: Record<DateKey, string[]> = {
  create_date: ['create_date'],
  publish_date: ['publish_date', 'date'],
  update_date: ['update_date', 'lastmod', 'last_modified_at'],
};

/** Undefined for a file with no metadata. `adapt` is a dialect's reading of the metadata. */
export function readPost(
  files: ProjectFiles,
  source: PostSource,
  timeZone: string | undefined,
  warn: Warn,
  adapt?: (source: PostSource, file: ParsedFile) => ParsedFile,
): Post | undefined {
  return postOfFile(source, parseFile(files, source, warn), timeZone, adapt);
}

export function postOfFile(
  source: PostSource,
  parsed: ParsedFile,
  timeZone: string | undefined,
  adapt?: (source: PostSource, file: ParsedFile) => ParsedFile,
): Post | undefined {
  const document = adapt?.(source, parsed) ?? parsed;
  if (!document.entries) return undefined;
  const diagnostics = new Diagnostics();
  const post = toPost(source, document, timeZone, diagnostics);
  if (post.title === '') {
    const line = post.lines.title ?? 1;
    diagnostics.error({
      file: source.metadataPath,
      line,
      message: 'the post has no title',
      remedy: 'Add a title to its metadata.',
    });
  }
  diagnostics.throwErrors();
  return post;
}

/** Makes what it can of a document, and records the dates that it cannot read. */
export function toPost(
  source: PostSource,
  document: ParsedFile,
  timeZone: string | undefined,
  diagnostics: Diagnostics,
): Post {
  const { prose, lines, entries } = document;
  const metadata = withEntitiesDecoded(document.metadata);
  const dates: Post['dates'] = {};
  for (const name of DATE_KEYS) {
    const key = DATE_SOURCES[name].find(
      (candidate) => candidate in metadata && !/^(|null|~)$/.test(asText(metadata[candidate])),
    );
    const typed = key ? asText(metadata[key]) : name === 'publish_date' && dateInName(source);
    const origin = {
      key: key ?? 'the date in the name',
      file: source.metadataPath,
      line: lines[key ?? ''],
    };
    if (typed) dates[name] = diagnostics.attempt(() => parseDate(typed, timeZone, origin));
  }

  const titleEntry = entries?.findLast(({ key }) => canonicalKey(key) === 'title');
  const title = (
    typeof document.metadata.title === 'string' ? document.metadata.title : titleLine(document)
  ).trim();
  // The original could not read a title with a colon and a space, so such a title has no URL to keep.
  const quoted = isDatedByTalc(document) && !title.includes(': ') ? titleEntry?.quoted : undefined;
  return {
    path: source.path,
    metadataPath: source.metadataPath,
    name: source.name,
    folder: source.folder,
    prose,
    format: document.format,
    metadata,
    lines,
    dates,
    title: decodeHTMLStrict(title),
    typedTitle: title,
    classicTitle: quoted ?? title,
    tags: [...new Set(asList(metadata.tags).map((tag) => tag.toLowerCase().normalize()))],
    aliases: [...asList(metadata.aliases), ...asList(metadata.redirect_from)],
    isHidden: isFlag(document, 'draft', true) || isFlag(document, 'published', false),
  };
}

/** Other generators print metadata as HTML, so their users write `&rsquo;` and `&amp;` in it. */
function withEntitiesDecoded(metadata: Post['metadata']): Post['metadata'] {
  let decoded: Post['metadata'] | undefined;
  for (const key in metadata) {
    const value = metadata[key];
    if (typeof value !== 'string' || !value.includes('&')) continue;
    if (![...PROSE_KEYS, 'author'].includes(canonicalKey(key))) continue;
    decoded ??= Object.assign(Object.create(null) as Post['metadata'], metadata);
    decoded[key] = decodeHTMLStrict(value);
  }
  return decoded ?? metadata;
}

export function isFlag(post: Pick<Post, 'metadata'>, key: string, state: boolean): boolean {
  return (
    key in post.metadata &&
    (state ? /^(true|yes)\s*(#|$)/i : /^(false|no)\s*(#|$)/i).test(textOf(post, key) ?? '')
  );
}

/** `title: [Draft]` parses as a list, but a title is always text. */
function titleLine({ prose: { text }, lines }: ParsedFile): string {
  const line = text.split('\n', lines.title ?? 0).at(-1) ?? '';
  return /^\s*title\s*:(.*)$/i.exec(line)?.[1] ?? '';
}

function dateInName({ path, folder }: PostSource): string | undefined {
  return /^(\d{4}-\d\d?-\d\d?)-/.exec(posix.basename(folder ?? path))?.[1];
}

function asText(value: MetadataValue | undefined): string {
  return typeof value === 'object' ? JSON.stringify(value) : (value ?? '').trim();
}

export function asList(value: MetadataValue | undefined): string[] {
  if (typeof value === 'string') return splitList(value.replace(/^\[(.*)\]$/, '$1'));
  return Array.isArray(value) ? value.map(asText).filter(Boolean) : [];
}
