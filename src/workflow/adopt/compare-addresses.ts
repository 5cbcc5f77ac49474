import { posix } from 'node:path';
import { closest, distance } from 'fastest-levenshtein';
import { decodePath } from '../../build/address.js';
import type { Post } from '../../content/post.js';
import { cleanSlug, stemOf } from '../../content/slugs.js';
import { wallClock } from '../../content/time-zone.js';
import type { OldAddress } from './read-old-addresses.js';

export interface NewSite {
  /** Every file of the built site, redirects too. */
  paths: Set<string>;
  posts: Placed[];
  url?: string;
}

export interface Placed {
  post: Post;
  /** Its file in the built site. */
  path: string;
}

export interface LostAddress {
  /** From the site's root; with its host when it lies outside the site. */
  address: string;
  /** A later page of a list and a file such as an image matter less than a page or a feed. */
  kind: 'page' | 'feed' | 'pagination' | 'file';
  likely?: string;
  /** The post that the address was, where nothing speaks for another. */
  certain?: Post;
}

const DAY = 86_400_000;
const PAGINATION = /\/page\/?\d+\/?$/;
const TERM = /\/(tags?|categor(y|ies)|topics?|series|authors?|labels?)\//i;

/** The old addresses that the new site neither serves nor redirects. */
export function compareAddresses(old: OldAddress[], site: NewSite): LostAddress[] {
  const base = oldBase(old, site);
  const local = old
    .filter(({ path }) => isInside(base, path))
    .map((each) => ({ ...each, path: inSite(base, each.path) }));
  const outside = old.filter(({ path }) => !isInside(base, path));
  const matcher = new Matcher(site, local);
  return [
    ...local.filter(({ path }) => !servedFile(site, path)).map((address) => matcher.match(address)),
    ...outside.map(({ host = '', path }): LostAddress => ({ address: host + path, kind: 'page' })),
  ];
}

/** The file that answers an address, as GitHub Pages finds it. */
function servedFile({ paths }: NewSite, address: string): string | undefined {
  const path = address.slice(1);
  const candidates = address.endsWith('/')
    ? [`${path}index.html`]
    : [path, `${path}.html`, `${path}/index.html`];
  return candidates.find((each) => paths.has(each));
}

function isInside(base: string, path: string): boolean {
  return `${path}/`.startsWith(base);
}

function inSite(base: string, path: string): string {
  return `/${path.slice(base.length)}`;
}

function basePath(url: string | undefined): string {
  return url ? decodePath(new URL(url).pathname).replace(/\/*$/, '/') : '/';
}

/** The old site's root on its host. On another host than ours it has to be guessed: the one that loses least. */
function oldBase(old: OldAddress[], site: NewSite): string {
  const [{ host, path: first } = { host: undefined, path: '/' }] = old;
  if (host === undefined) return '/';
  if (site.url && new URL(site.url).host === host) return basePath(site.url);
  const shared = [...first.matchAll(/\//g)]
    .map(({ index }) => first.slice(0, index + 1))
    .filter((base) => old.every(({ path }) => isInside(base, path)))
    // A folder that all addresses share is the root only if it was a page itself.
    .filter((base) => base === '/' || base === basePath(site.url) || old.some(({ path }) => path === base));
  const kept = (base: string): number =>
    old.filter(({ path }) => servedFile(site, inSite(base, path))).length;
  return shared.sort((a, b) => kept(b) - kept(a))[0] ?? '/';
}

function addressOf(path: string): string {
  return `/${path}`.replace(/\/index\.html$/, '/');
}

/** The last part of an address or a name, without what tools differ in: a date, an extension, case and punctuation. */
function keyOf(address: string): string {
  const name = posix.basename(address.replace(/\/index\.\w+$/, ''));
  return textKey(name.replace(/\.(html?|php|aspx?)$/i, '').replace(/^\d{4}-\d\d?-\d\d?[-_](?=.)/, ''));
}

function textKey(text: string): string {
  return cleanSlug(text).replaceAll('-', '');
}

/** False when the address holds a year, a month or a day in which the post was not published, in any time zone. */
function fitsDate(address: string, { post }: Placed): boolean {
  const [, year, month, day] = /\/((?:19|20)\d\d)(?:[/-](\d\d?)(?:[/-](\d\d?))?)?[/-]/.exec(address) ?? [];
  const date = post.dates.publish_date;
  if (!year || !date) return true;
  const written = [year, month, day].filter(Boolean).map(Number);
  return [-DAY, 0, DAY].some((shift) => {
    const near = new Date(wallClock(date) + shift);
    const parts = [near.getUTCFullYear(), near.getUTCMonth() + 1, near.getUTCDate()];
    return written.every((part, index) => part === parts[index]);
  });
}

function addTo<T>(map: Map<string, T[]>, key: string, item: T): void {
  if (key !== '' && !map.get(key)?.push(item)) map.set(key, [item]);
}

class Matcher {
  readonly #postsByKey = new Map<string, Placed[]>();
  readonly #pathsByKey = new Map<string, string[]>();
  /** The files that an old address still reaches. */
  readonly #reached: Set<string | undefined>;
  /** The old addresses that had pages below them, and so were lists. */
  readonly #parents: Set<string>;

  constructor(
    private readonly site: NewSite,
    old: OldAddress[],
  ) {
    for (const placed of site.posts) {
      const keys = [keyOf(placed.path), keyOf(stemOf(placed.post)), textKey(placed.post.title)];
      for (const key of new Set(keys)) addTo(this.#postsByKey, key, placed);
    }
    for (const path of site.paths) addTo(this.#pathsByKey, keyOf(path), path);
    this.#reached = new Set(old.map(({ path }) => servedFile(site, path)));
    this.#parents = new Set(
      old.filter(({ path }) => path.endsWith('/')).map(({ path }) => `${posix.dirname(path)}/`),
    );
  }

  match(old: OldAddress): LostAddress {
    const address = old.path;
    if (PAGINATION.test(address)) {
      const first = address.replace(PAGINATION, '/');
      return { address, kind: 'pagination', likely: servedFile(this.site, first) ? first : '/' };
    }
    if (/(\.(xml|atom|rss)|\/(feed|rss|atom)\/?)$/i.test(address))
      return { address, kind: 'feed', likely: this.site.paths.has('feed.xml') ? '/feed.xml' : undefined };
    if (/\.(?!html?$|php$|aspx?$)[a-z][a-z\d]{1,4}$/i.test(address))
      return { address, kind: 'file', likely: this.#samePath(address) };

    const { heading, redirect } = old.describe?.() ?? {};
    const target = redirect ? this.#redirectTarget(address, redirect) : undefined;
    if (target) return { address, kind: 'page', likely: addressOf(target.path), certain: target.post };
    const isList = TERM.test(address) || this.#parents.has(address);
    const named = this.#postsByKey.get(keyOf(address)) ?? this.#postsByKey.get(textKey(heading ?? '')) ?? [];
    const fitting = named.filter((placed) => fitsDate(address, placed));
    const [best] = isList ? [] : [...fitting, ...named];
    if (!best)
      return { address, kind: 'page', likely: this.#samePath(address) ?? this.#similarPost(address) };
    // A post whose present address was in the old site too is a namesake of the lost page, and not that page.
    const isCertain = fitting.length === 1 && !this.#reached.has(best.path);
    return {
      address,
      kind: 'page',
      likely: addressOf(best.path),
      certain: isCertain ? best.post : undefined,
    };
  }

  #redirectTarget(from: string, redirect: string): Placed | undefined {
    const origin = new URL(this.site.url ?? 'https://site.invalid').origin;
    const base = basePath(this.site.url);
    const here = origin + encodeURI(base + from.slice(1));
    if (!URL.canParse(redirect, here)) return undefined;
    const url = new URL(redirect, here);
    if (this.site.url && url.host !== new URL(origin).host) return undefined;
    const file = servedFile(this.site, inSite(base, decodePath(url.pathname)));
    return this.site.posts.find(({ path }) => path === file);
  }

  #samePath(address: string): string | undefined {
    const paths = this.#pathsByKey.get(keyOf(address));
    return paths && closest(address, paths.map(addressOf));
  }

  #similarPost(address: string): string | undefined {
    const key = keyOf(address);
    if (this.#postsByKey.size === 0) return undefined;
    const near = closest(key, [...this.#postsByKey.keys()]);
    const [placed] = distance(key, near) <= key.length / 3 ? (this.#postsByKey.get(near) ?? []) : [];
    return placed && fitsDate(address, placed) ? addressOf(placed.path) : undefined;
  }
}
