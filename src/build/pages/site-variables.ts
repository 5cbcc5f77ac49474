import type { Config } from '../../config/config.js';
import { Lazy } from '../../template/values.js';
import { LABELS } from '../../theme/labels.js';
import { siteRoot } from '../address.js';
import type { RenderedPost } from '../site.js';
import { groupPosts, type Group } from './listings.js';
import type { PostVariablesIndex } from './post-variables.js';
import { sortPosts } from './sort-posts.js';

const RIGHT_TO_LEFT = /^(ar|arc|ckb|dv|fa|he|iw|ks|ps|sd|ug|ur|yi)(?!-latn)\b|-(arab|hebr|thaa)\b/i;

export function siteTitle({ site }: Config): string {
  return site.title ?? 'Blog';
}

/** The `site` variable. A `site` among the config's own variables takes its place. */
export function describeSite(config: Config): Record<string, unknown> {
  const { site, theme } = config;
  const language = site.language ?? 'en';
  return {
    ...site,
    title: theme ? siteTitle(config) : site.title,
    url: siteRoot(config)?.slice(0, -1),
    language,
    direction: RIGHT_TO_LEFT.test(language) ? 'rtl' : 'ltr',
    labels: { ...LABELS, ...site.labels },
    has_feeds: config.feeds && site.url !== undefined,
    has_search: config.search,
  };
}

/** The variables that every page has. */
export function siteVariables(
  index: PostVariablesIndex,
  posts: RenderedPost[],
  newestFirst: RenderedPost[],
): Record<string, unknown> {
  const describe = ({ name, posts: members }: Group, path?: string): unknown => ({
    name,
    count: members.length,
    href: path && new Lazy((page) => page.linkTo(path)),
    files: new Lazy(() => members.map((post) => index.of(post))),
  });
  const standalone = posts.filter(({ isStandalone }) => isStandalone);
  return {
    site: describeSite(index.config),
    navigation: sortPosts(standalone, ['order', 'title']).map((post) => index.of(post)),
    tag_groups: once(() =>
      [...groupPosts(newestFirst, 'tags').values()].map((group) =>
        describe(group, index.tagPath(group.name)),
      ),
    ),
    year_groups: once(() => groupByYear(newestFirst).map((group) => describe(group))),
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
