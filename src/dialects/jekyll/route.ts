import { posix } from 'node:path';
import type { Post } from '../../content/post.js';
import { TalcError } from '../../diagnostics/problem.js';
import { dateParts } from '../dates.js';
import type { DialectRoute } from '../adapter.js';
import { redirectTarget } from '../redirect-target.js';
import { decodeUrl, folderOf, livePath, sitePath } from '../site-files.js';
import { asTexts, scalar } from '../values.js';
import { locate, MARKDOWN, splitName, type JekyllSite, type Place } from './locate.js';

const STYLES = new Map([
  ['date', '/:categories/:year/:month/:day/:title:output_ext'],
  ['pretty', '/:categories/:year/:month/:day/:title/'],
  ['ordinal', '/:categories/:year/:y_day/:title:output_ext'],
  ['weekdate', '/:categories/:year/W:week/:short_day/:title:output_ext'],
  ['none', '/:categories/:title:output_ext'],
]);

const LOOP_OVER_POSTS = /\{%[^%]*\b(site\.(posts|tags|categories)|paginator)\b/;

export function route(site: JekyllSite, post: Post): DialectRoute {
  const place = locate(site, livePath(site.config, post));
  const extension = MARKDOWN.test(post.path) ? '.html' : posix.extname(post.path);
  const url = cleanUrl(
    place.type === 'pages'
      ? pageUrl(site, place, post, extension)
      : documentUrl(site, place, post, extension),
  );
  const id = posix.join(posix.dirname(encodeUrl(url)), scalar(post.metadata.slug) ?? splitName(place).slug);
  return {
    path: fileFor(url, extension),
    feedId: site.settings.feedId
      .replace(/:(id|url)$/, (_, part) => (part === 'id' ? encodeUrl(decodeUrl(id)) : encodeUrl(url)))
      .replace(/^\//, ''),
    aliases: asTexts(post.metadata.redirect_from).concat(asTexts(post.metadata.aliases)).map(aliasFile),
    isListTemplate: place.type === 'pages' && LOOP_OVER_POSTS.test(post.prose.body),
    redirectTo: asTexts(post.metadata.redirect_to)[0] ?? redirectTarget(post),
  };
}

/** A collection's own files follow its permalink, where that keeps their path. */
export function staticPath(site: JekyllSite, place: Place): string {
  if (place.type === 'pages') return place.relativePath;
  const { dir, name, ext } = posix.parse(place.innerPath);
  const values = new Map([
    ['collection', place.type],
    ['path', posix.join(dir, name)],
    ['name', name],
  ]);
  const pattern = collectionPattern(site, place.type);
  const url = pattern.replace(/:([a-z_]+)/g, (_, key: string) => values.get(key) ?? '');
  return sitePath(
    /:(path|name)\b/.test(pattern) ? url.replace(/(\/|\.html)$/, '') + ext : `${url}/${name}${ext}`,
  );
}

/** The file that Jekyll writes for an address. */
export function fileFor(url: string, extension = '.html'): string {
  if (url.endsWith('/')) return sitePath(url, 'index.html');
  return sitePath(url.endsWith(extension) ? url : url + extension);
}

/** As jekyll-redirect-from names them. A host serves `old.php` as a download, so such an alias becomes a folder. */
function aliasFile(alias: string): string {
  const url = cleanUrl(decodeUrl(alias));
  return /\.html?$/i.test(url) ? sitePath(url) : fileFor(/\.(php|aspx?)$/i.test(url) ? `${url}/` : url);
}

function sitePattern({ settings }: JekyllSite): string {
  return STYLES.get(settings.permalink) ?? settings.permalink;
}

/** Pages and collections end as the posts' permalink does. */
function suffix(site: JekyllSite): string {
  return /(\/|:output_ext)$/.exec(sitePattern(site))?.[0] ?? '';
}

function collectionPattern(site: JekyllSite, type: string): string {
  const own = site.settings.collections[type]?.permalink;
  return own ?? (type === 'posts' ? sitePattern(site) : `/:collection/:path${suffix(site)}`);
}

function pageUrl(site: JekyllSite, { relativePath }: Place, post: Post, extension: string): string {
  const basename = posix.parse(relativePath).name.replace(/\.+$/, '');
  const usual = basename === 'index' ? '/:path/' : `/:path/:basename${suffix(site)}`;
  const values = { path: folderOf(relativePath), basename, output_ext: extension };
  return decodeUrl(scalar(post.metadata.permalink) ?? usual).replace(
    /:(path|basename|output_ext)/g,
    (_, key: keyof typeof values) => values[key],
  );
}

function documentUrl(site: JekyllSite, place: Place, post: Post, extension: string): string {
  const values = placeholders(place, post, extension);
  const own = scalar(post.metadata.permalink);
  return decodeUrl(own ?? collectionPattern(site, place.type)).replace(
    /:([a-z_]+)/g,
    (written, key: string) => {
      // `:year_:month` holds the placeholder `:year`.
      const value = values.get(key.replace(/_$/, ''));
      if (value !== undefined) return key.endsWith('_') ? `${value}_` : value;
      throw new TalcError({
        file: own ? post.path : site.config.file,
        line: own ? post.lines.permalink : undefined,
        message: `the permalink holds ${written}, which Jekyll does not have`,
        remedy: `Use any of ${[...values.keys()].map((name) => `:${name}`).join(', ')}.`,
      });
    },
  );
}

function placeholders(place: Place, post: Post, extension: string): Map<string, string> {
  const name = splitName(place);
  const slug = scalar(post.metadata.slug) ?? name.slug;
  const categories = asTexts(post.metadata.categories);
  const joined = (names: string[]): string => [...new Set(names)].join('/');
  const date = dateParts(post.dates.publish_date ?? post.dates.create_date ?? { instant: 0, offset: 0 });
  return new Map(
    Object.entries({
      collection: place.type,
      path: place.innerPath.replace(/\.*\.\w+$/, ''),
      name: slugify(name.stem),
      title: hyphenate(slug, /[^\p{M}\p{L}\p{Nd}._~!$&'()+,;=@]+/gu),
      slug: slugify(slug),
      categories: joined(categories.map((category) => category.toLowerCase())),
      slugified_categories: joined(categories.map(slugify)),
      output_ext: extension,
      year: date.year,
      short_year: date.year.slice(2),
      month: date.month,
      i_month: String(Number(date.month)),
      short_month: date.monthName.slice(0, 3),
      long_month: date.monthName,
      day: date.day,
      i_day: String(Number(date.day)),
      y_day: String(date.dayOfYear).padStart(3, '0'),
      w_year: String(date.weekYear),
      week: String(date.week).padStart(2, '0'),
      w_day: String(date.weekday || 7),
      short_day: date.weekdayName.slice(0, 3),
      long_day: date.weekdayName,
      hour: date.hour,
      minute: date.minute,
      second: date.second,
    }),
  );
}

function hyphenate(text: string, unwanted: RegExp): string {
  return text.replace(unwanted, '-').replace(/^-|-$/g, '');
}

export function slugify(text: string): string {
  return hyphenate(text, /[^\p{M}\p{L}\p{Nd}]+/gu).toLowerCase();
}

/** Jekyll's guard against leaving the site also changes a title such as `wait...what`. */
function cleanUrl(url: string): string {
  return `/${url}`.replaceAll('..', '/').replaceAll('./', '').replace(/\/+/g, '/');
}

function encodeUrl(url: string): string {
  return encodeURI(Buffer.from(url).toString()).replaceAll('#', '%23');
}
