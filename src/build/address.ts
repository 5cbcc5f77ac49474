import { posix } from 'node:path';
import type { Config } from '../config/config.js';
import { joinInside } from '../fs/paths.js';
import { isDatedByTalc, textOf, type Post } from '../content/post.js';
import { asList } from '../content/read-post.js';
import { groupSlug, slugOf } from '../content/slugs.js';
import { wallText, type PostDate } from '../content/time-zone.js';
import { TalcError, type Problem } from '../diagnostics/problem.js';
import { EXTERNAL } from '../html/external-url.js';
import type { PageContext } from '../template/values.js';

/** Checks a path that an author chose for a file of the site. */
export function outputPath(written: string, place: Pick<Problem, 'file' | 'line'>): string {
  if (/^[a-z\d][\w-]{0,200}\.html$/i.test(written)) return written;
  const path = joinInside(written.replace(/^\/+/, '') || '.');
  const isValid =
    path &&
    !/^\.$|\/$|^\.talc-|\p{Cc}/u.test(path) &&
    path.split('/').every((part) => Buffer.byteLength(part) <= 255);
  if (isValid) return path;
  const message = `${JSON.stringify(written)} is not a file name inside the built directory`;
  throw new TalcError({ ...place, message, remedy: 'Use a short name or path, with no "..".' });
}

/** The file that serves an address such as `/2024/soup/`. */
export function fileForAddress(address: string, place: Pick<Problem, 'file' | 'line'>): string {
  return outputPath(/\.(html?|xml|php|aspx?)$/i.test(address) ? address : `${address}/index.html`, place);
}

/** The key by which a post names its own address, if it does. */
export function addressKey(post: Post): string | undefined {
  return ['permalink', 'url', 'path'].find((key) => {
    const value = textOf(post, key);
    // To the original these were keys like any other, so its posts move only on a plain request.
    return (
      value && !EXTERNAL.test(value) && (key === 'permalink' || value.startsWith('/') || !isDatedByTalc(post))
    );
  });
}

/** The file that a post asks for, before any collision. */
export function wantedPath(
  config: Config,
  post: Post,
  date = post.dates.publish_date,
  isStandalone = false,
): string {
  const slug = slugOf(post, config.slugs);
  const key = addressKey(post);
  const place = { file: post.metadataPath, line: post.lines[key ?? 'slug'] ?? 1 };
  const sitePattern =
    isStandalone && config.permalink
      ? `/:slug${config.permalink.endsWith('.html') ? '.html' : '/'}`
      : config.permalink;
  const pattern = key ? decodePath(textOf(post, key) ?? '') : sitePattern;
  if (/(^|[/\\])\.\.([/\\]|$)/.test(slug)) {
    throw new TalcError({
      ...place,
      message: `the slug "${slug}" leaves its folder`,
      remedy: 'Take the ".." out.',
    });
  }
  if (pattern === undefined) return outputPath(slug.endsWith('.html') ? slug : `${slug}.html`, place);

  const folder = posix.dirname(post.folder ? posix.dirname(post.name) : post.name);
  const categories = [...new Set(asList(post.metadata.categories).map(groupSlug))].join('/');
  const parts: Record<string, string> = { folder, categories, slug, title: slug };
  const address = pattern.replace(
    /:(year|month|day|slug|title|folder|categories)\b/g,
    (_, part: string) => parts[part] ?? datePart(part, date, place),
  );
  return fileForAddress(address, place);
}

function datePart(part: string, date: PostDate | undefined, place: Pick<Problem, 'file' | 'line'>): string {
  if (!date)
    throw new TalcError({
      ...place,
      message: `the permalink needs the post's ${part}`,
      remedy: 'Add a publish_date.',
    });
  return wallText(date).split(/[- ]/)[['year', 'month', 'day'].indexOf(part)] ?? '';
}

export function isHtml(path: string): boolean {
  return /\.html?$/i.test(path);
}

/** A URL's path, and the query and fragment after it. */
export function splitUrl(url: string): [path: string, suffix: string] {
  const end = url.search(/[?#]|$/);
  return [url.slice(0, end), url.slice(end)];
}

export function decodePath(url: string): string {
  if (!url.includes('%')) return url;
  try {
    return decodeURIComponent(url);
  } catch {
    return url;
  }
}

export function encodePath(path: string): string {
  if (/^[\w/.-]*$/.test(path)) return path;
  // Through a Buffer, since a lone surrogate cannot be encoded.
  return encodeURIComponent(Buffer.from(path).toString())
    .replaceAll('%2F', '/')
    .replace(/['()]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);
}

/** A page's address from the site's root, with no leading slash. */
export function urlOf(path: string): string {
  return encodePath(path.replace(/(^|\/)index\.html$/, '$1'));
}

/** Every link asks about the same one or two addresses. */
const parsedRoots = new Map<string, { root: string; host: string; base: string }>();

function parseRoot(url: string): { root: string; host: string; base: string } {
  let parsed = parsedRoots.get(url);
  if (!parsed) {
    const { origin, host, pathname } = new URL(url);
    const base = pathname.replace(/\/*$/, '/');
    parsed = { root: origin + base, host, base };
    parsedRoots.set(url, parsed);
  }
  return parsed;
}

/** The path of a site's root on its host, encoded, with one slash at its end. */
export function basePath(root: string): string {
  return parseRoot(root).base;
}

/** `site.url` with one slash at its end. */
export function siteRoot({ site }: Config): string | undefined {
  return site.url ? parseRoot(site.url).root : undefined;
}

/** A URL less the site's own scheme and host. Undefined for one that leads out of the site. */
export function localUrl(url: string, root: string | undefined): string | undefined {
  if ((url[0] === '/' && url[1] !== '/') || !EXTERNAL.test(url)) return url;
  if (!root) return undefined;
  const { host, base } = parseRoot(root);
  const rest = url.replace(/^https?:/i, '');
  return rest.startsWith(`//${host}${base}`) ? rest.slice(`//${host}`.length) : undefined;
}

/** A decoded path less the folder that the site is served from, where it begins with that. */
export function withoutBase(path: string, root: string | undefined): string {
  const base = root && path.startsWith('/') ? decodePath(basePath(root)) : undefined;
  return base && `${path}/`.startsWith(base) ? `/${path.slice(base.length)}` : path;
}

/** For a page that is read away from its own place: a feed, or the 404 page. */
export function contextAt(root: string): PageContext {
  return { root, linkTo: (path) => root + urlOf(path) };
}

export function contextOf(config: Config, from: string): PageContext {
  if (from === '404.html' && config.theme && config.site.url) return contextAt(basePath(config.site.url));
  const root = from.includes('/') ? '../'.repeat(from.split('/').length - 1) : '';
  // A link to a folder needs a server. It is for sites that ask for such addresses and have one.
  const linksToFolders =
    config.site.url !== undefined && (config.permalink?.endsWith('/') ?? config.dialect !== undefined);
  return {
    path: from,
    root,
    linkTo: (path) => (linksToFolders ? root + urlOf(path) || './' : root + encodePath(path)),
  };
}
