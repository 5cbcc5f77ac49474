import type { Config } from '../../config/config.js';
import { isFlag } from '../../content/read-post.js';
import { Lazy } from '../../template/values.js';
import { directionOf, siteLanguage, taxonomyName, wordsFor } from '../../theme/language.js';
import { taxonomyKeys, taxonomyPath } from '../../theme/theme.js';
import { EXTERNAL } from '../../html/external-url.js';
import { siteRoot } from '../address.js';
import type { RenderedPost } from '../site.js';
import { groupPosts, type Group } from './group-posts.js';
import { isIntro, isListed } from './is-listed.js';
import type { Language } from './languages.js';
import type { PostVariablesIndex } from './post-variables.js';
import { sortPosts } from './sort-posts.js';

/** Past `most` standalone pages, the theme's menu keeps the first few and the archive lists the others. */
const MENU = { most: 12, kept: 5 };

export interface Icon {
  rel: string;
  path: string;
}

type Scope = Record<string, unknown>;

export function siteTitle({ site }: Config): string {
  return site.title ?? 'Blog';
}

/** The `site` variable on a page in some language. A `site` among the config's own variables takes its place. */
export function describeSite(config: Config, language = siteLanguage(config)): Scope {
  const { site, theme } = config;
  return {
    ...site,
    title: theme ? siteTitle(config) : site.title,
    url: siteRoot(config)?.slice(0, -1),
    language,
    direction: directionOf(language),
    labels: wordsFor(language, site.labels).labels,
    links: Object.entries(site.links ?? {}).map(([label, address]) => ({
      label,
      href: EXTERNAL.test(address)
        ? address
        : new Lazy(({ root }) => root + address.replace(/^\//, '') || './'),
      is_external: /^https?:/i.test(address),
    })),
    has_feeds: config.feeds && site.url !== undefined,
    has_search: config.search,
  };
}

/** Gives the variables that every page of a language has. */
export function siteVariables(index: PostVariablesIndex, icons: Icon[]): (language: Language) => Scope {
  const { config, languages, newestFirst } = index;
  const shared = {
    tag_groups: once(() => describeTerms(index, 'tags')),
    year_groups: once(() => groupByYear(newestFirst).map((group) => describeGroup(index, group))),
  };
  const taxonomies = taxonomyKeys(config).filter((key) => key !== 'tags' && index.hasTerms(key));
  const scopes = new Map<Language, Scope>();
  const makeScope = (language: Language): Scope => {
    const pages = menuPages(index, language).map((post) => index.of(post));
    const inMenu = config.theme && pages.length > MENU.most ? MENU.kept : pages.length;
    return {
      ...shared,
      site: {
        ...describeSite(config, language.tag),
        icons: icons.map(({ rel, path }) => ({ rel, href: linkTo(path) })),
        language_attributes: new Lazy((page) => languages.attributes(languages.site, page)),
      },
      navigation: pages.slice(0, inMenu),
      other_pages: pages.slice(inMenu),
      taxonomy_pages: taxonomies.map((key) => describeTaxonomy(index, key, language)),
    };
  };
  return (language) => {
    const scope = scopes.get(language) ?? makeScope(language);
    scopes.set(language, scope);
    return scope;
  };
}

export function describeTaxonomy(index: PostVariablesIndex, key: string, { words }: Language): Scope {
  return {
    name: taxonomyName(key, words),
    href: linkTo(taxonomyPath(key)),
    terms: once(() => describeTerms(index, key)),
  };
}

export function linkTo(path: string | undefined): Lazy | undefined {
  return path === undefined ? undefined : new Lazy((page) => page.linkTo(path));
}

/** The standalone pages. Of a page and its translations there is one: in this language, or else in the site's. */
function menuPages(index: PostVariablesIndex, language: Language): RenderedPost[] {
  const { languages } = index;
  const isBestVersion = (page: RenderedPost): boolean => {
    const versions = index.versionsOf(page);
    const inLanguage = (wanted: Language): RenderedPost | undefined =>
      versions.find((version) => languages.of(version) === wanted);
    return page === (inLanguage(language) ?? inLanguage(languages.site) ?? versions[0] ?? page);
  };
  const pages = index.posts.filter((page) => {
    const { isStandalone, post, path } = page;
    const isHomeIntro = isIntro(page) && path === 'index.html';
    return (
      isStandalone && !isHomeIntro && isListed(page) && !isFlag(post, 'nav', false) && isBestVersion(page)
    );
  });
  return sortPosts(pages, ['order', 'title']);
}

function describeTerms(index: PostVariablesIndex, key: string): Scope[] {
  const groups = [...groupPosts(index.newestFirst, key).values()];
  return groups.map((group) => describeGroup(index, group, index.termPath(key, group.name)));
}

function describeGroup(index: PostVariablesIndex, { name, posts }: Group, path?: string): Scope {
  return {
    name,
    count: posts.length,
    href: linkTo(path),
    files: new Lazy(() => posts.map((post) => index.of(post))),
  };
}

function groupByYear(newestFirst: RenderedPost[]): Group[] {
  const years = [...groupPosts(newestFirst, 'year').values()].reverse();
  const undated = newestFirst.filter(({ dates }) => !dates.publish_date);
  return undated.length > 0 ? [...years, { name: '', posts: undated }] : years;
}

function once(make: () => unknown): Lazy {
  let value: unknown;
  return new Lazy(() => (value ??= make()));
}
