import type { Config } from '../../config/config.js';
import { Lazy, link } from '../../template/values.js';
import { LABELS } from '../../theme/labels.js';
import { siteRoot } from '../address.js';
import type { Article } from '../site.js';
import { groupArticles, type Group } from './make-listings.js';
import type { PageMaker } from './page-maker.js';
import { sortArticles } from './sort-articles.js';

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

/** The lists that any page may show. */
export function siteLists(
  maker: PageMaker,
  articles: Article[],
  newestFirst: Article[],
  tags?: Map<string, Group>,
): Record<string, unknown> {
  const describe = ({ name, articles: members, page }: Group): unknown => ({
    name,
    count: members.length,
    href: page && link(page),
    files: new Lazy(() => members.map((article) => maker.variablesOf(article))),
  });
  const once = (make: () => unknown): Lazy => {
    let value: unknown;
    return new Lazy(() => (value ??= make()));
  };
  const years = (): Group[] => {
    const undated = newestFirst.filter(({ dates }) => !dates.publish_date);
    return [
      ...[...groupArticles(newestFirst, 'year').values()].reverse(),
      ...(undated.length > 0 ? [{ name: '', articles: undated }] : []),
    ];
  };
  return {
    navigation: sortArticles(
      articles.filter(({ isStandalone }) => isStandalone),
      ['order', 'title'],
    ).map((article) => maker.variablesOf(article)),
    tag_groups: once(() => [...(tags ?? groupArticles(newestFirst, 'tags')).values()].map(describe)),
    year_groups: once(() => years().map(describe)),
  };
}
