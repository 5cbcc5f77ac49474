import { posix } from 'node:path';
import type { Post } from '../../content/post.js';
import { TalcError } from '../../diagnostics/problem.js';
import type { ProjectFiles } from '../../fs/project-files.js';
import { dateParts, readDate, type DateParts } from '../dates.js';
import type { DialectRoute } from '../adapter.js';
import { redirectTarget } from '../redirect-target.js';
import { bundledFiles, decodeUrl, sitePath } from '../site-files.js';
import { asTexts, scalar } from '../values.js';
import { CONTENT, languageFolder, locate, sanitize, type HugoSite, type Place } from './locate.js';

/** Go's zero time, which Hugo gives a page with no date. */
const NO_DATE = { instant: Date.parse('0001-01-01T00:00:00Z'), offset: 0 };

export interface Target {
  /** The page's file in the built site. */
  path: string;
  /** Where its resources and feeds go. */
  folder: string;
}

export function route(site: HugoSite, post: Post, files: ProjectFiles): DialectRoute {
  const place = locate(site, post.name);
  const { path, folder } = pageTarget(site, place, post, files);
  const aliases = asTexts(post.metadata.aliases)
    .flatMap((alias) => (typeof post.metadata.aliases === 'string' ? alias.split(/\s+/) : alias))
    .filter((alias) => !/^https?:/i.test(alias))
    .map((alias) => {
      const address = alias.startsWith('/') ? alias : sitePath(folder, '..', alias, '.');
      if (/\.html?$/.test(address)) return sitePath(address);
      return isUgly(site, place) && !address.endsWith('/')
        ? sitePath(`${address}.html`)
        : sitePath(address, 'index.html');
    });
  return {
    path,
    // Hugo leaves `+`, `@` and `%` as they are, where Talc's own addresses encode them.
    feedId: encodeURI(Buffer.from(path.replace(/(^|\/)index\.html$/, '$1')).toString()).replaceAll(
      '%25',
      '%',
    ),
    aliases,
    files: bundledFiles(site.config, files, post, folder, (file) => CONTENT.test(file)),
    redirectTo: redirectTarget(post),
  };
}

export function pageTarget(
  site: HugoSite,
  place: Place,
  post: Post | undefined,
  files: ProjectFiles,
): Target {
  const { permalinks, sectionPermalinks } = site.settings;
  const expand = (pattern: string): string => expandPermalink(site, pattern, place, post, files);
  const url = scalar(post?.metadata.url);
  if (url && !/^https?:/i.test(url)) {
    const written = /:[a-z]/.test(url) ? expand(url) : url;
    const address = sitePath(url.startsWith('/') ? '' : languageFolder(site, place.language), written);
    return posix.extname(address) && !address.endsWith('/')
      ? { path: address, folder: address.replace(/(\/index)?\.\w+$/, '') }
      : { path: sitePath(address, 'index.html'), folder: address };
  }
  const isSection = place.kind === 'section';
  const pattern = patternFor(isSection ? sectionPermalinks : permalinks, place.folders[0] ?? '/');
  const name = isSection ? '' : (scalar(post?.metadata.slug) ?? place.name);
  return targetAt(site, place, pattern ? unescapeQuery(expand(pattern)) : posix.join(...place.folders, name));
}

/** Hugo decodes a filled-in permalink as if it were a query, so the title `C++ tips` becomes `c-tips`. */
export function unescapeQuery(address: string): string {
  return decodeUrl(address.replaceAll('+', ' '));
}

/** The files for a path that Hugo has made up itself, and so cleans. */
export function targetAt(
  site: HugoSite,
  place: Pick<Place, 'language' | 'folders'>,
  address: string,
): Target {
  const inner = sitePath(sanitize(site, address)).replace(/\/$/, '');
  const folder = sitePath(languageFolder(site, place.language), inner);
  return { folder, path: inner && isUgly(site, place) ? `${folder}.html` : sitePath(folder, 'index.html') };
}

export function patternFor(patterns: Record<string, string>, section: string): string | undefined {
  return Object.entries(patterns).find(([key]) => key.toLowerCase() === section.toLowerCase())?.[1];
}

function isUgly({ settings: { uglyURLs } }: HugoSite, { folders }: Pick<Place, 'folders'>): boolean {
  return typeof uglyURLs === 'boolean' ? uglyURLs : uglyURLs[folders[0] ?? ''] === true;
}

function expandPermalink(
  site: HugoSite,
  pattern: string,
  place: Place,
  post: Post | undefined,
  files: ProjectFiles,
): string {
  const { timeZone, file } = site.config;
  const date = dateParts(readDate(post?.metadata.date ?? post?.metadata.create_date, timeZone) ?? NO_DATE);
  const slug = scalar(post?.metadata.slug);
  const title = post?.metadata.untitled ? '' : (post?.title ?? place.name);
  const values = new Map(
    Object.entries({
      year: String(Number(date.year)),
      month: date.month,
      monthname: date.monthName,
      day: date.day,
      weekday: String(date.weekday),
      weekdayname: date.weekdayName,
      yearday: String(date.dayOfYear),
      section: place.folders[0] ?? '',
      sectionslug: place.folders[0] ?? '',
      title,
      slug: slug ?? title,
      filename: place.name,
      contentbasename: place.name,
      slugorfilename: slug ?? place.name,
      slugorcontentbasename: slug ?? place.name,
    }),
  );
  return pattern.replace(/:(\w+)(?:\[([^\]]*)\])?/g, (written, key: string, slice?: string) => {
    if (key === 'sections' || key === 'sectionslugs')
      return sliced(sectionsOf(site, place, files), slice).join('/');
    const value = values.get(key) ?? goLayout(key, date);
    if (value !== undefined) return sanitize(site, value);
    throw new TalcError({
      file,
      message: `the permalink "${pattern}" holds ${written}, which Hugo does not have`,
      remedy: `Use any of :sections, ${[...values.keys()].map((name) => `:${name}`).join(', ')}.`,
    });
  });
}

/** A top folder is a section, and so is a deeper one that has an `_index.md`. */
function sectionsOf(
  { config }: HugoSite,
  { folders, contentFolder, language }: Place,
  files: ProjectFiles,
): string[] {
  const names = ['_index.md', '_index.markdown', '_index.html', `_index.${language}.md`];
  const isSection = (depth: number): boolean =>
    names.some(
      (name) =>
        files.size(posix.join(config.published, contentFolder, ...folders.slice(0, depth), name)) !==
        undefined,
    );
  return folders.slice(0, folders.findLastIndex((_, index) => index === 0 || isSection(index + 1)) + 1);
}

/** `[1:]`, `[:last]`, `[last]` and the like. */
function sliced(sections: string[], slice: string | undefined): string[] {
  if (slice === undefined) return sections;
  const bounds = slice
    .split(':')
    .map((bound) => (bound === 'last' ? sections.length - 1 : bound ? Number(bound) : undefined));
  const [start = 0, end] = bounds;
  return sections.slice(start, bounds.length === 1 ? start + 1 : end);
}

/** A placeholder may be a part of Go's reference date, as in `:06/:1/:Jan`. */
function goLayout(layout: string, date: DateParts): string | undefined {
  const parts: Record<string, string> = {
    January: date.monthName,
    Jan: date.monthName.slice(0, 3),
    Monday: date.weekdayName,
    Mon: date.weekdayName.slice(0, 3),
    2006: date.year,
    '06': date.year.slice(2),
    '01': date.month,
    '02': date.day,
    15: date.hour,
    '04': date.minute,
    '05': date.second,
    1: String(Number(date.month)),
    2: String(Number(date.day)),
  };
  const part = /January|Jan|Monday|Mon|2006|0[12456]|15|[12]/g;
  return part.test(layout) ? layout.replace(part, (name) => parts[name] ?? name) : undefined;
}
