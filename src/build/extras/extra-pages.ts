import { siteRoot } from '../address.js';
import type { Article, Page, Project } from '../site.js';
import { feedPages } from './feeds.js';
import { searchPages } from './search-index.js';
import { sitemapPages } from './sitemap.js';

/** Feeds, sitemap and search index, as the config asks and as far as the site's address is known. */
export function extraPages(
  { config }: Project,
  articles: Article[],
  newestFirst: Article[],
  pages: Page[],
): Page[] {
  const root = siteRoot(config);
  return [
    ...(config.feeds && root ? feedPages(config, root, newestFirst) : []),
    ...(config.sitemap ? sitemapPages(root, pages) : []),
    ...(config.search
      ? searchPages(config, [...articles.filter(({ isStandalone }) => isStandalone), ...newestFirst])
      : []),
  ];
}
