import { siteRoot } from '../address.js';
import type { AssembledSite, Output } from '../site.js';
import { feedPages } from './feeds.js';
import { searchPages } from './search-index.js';
import { sitemapPages } from './sitemap.js';

/** Feeds, sitemap and search index, as the config asks and as far as the site's address is known. */
export function generatedPages({ config, posts, newestFirst, pages }: AssembledSite): Promise<Output[]> {
  const root = siteRoot(config);
  const standalone = posts.filter(({ isStandalone }) => isStandalone);
  return Promise.resolve([
    ...(config.feeds && root ? feedPages(config, root, newestFirst) : []),
    ...(config.sitemap ? sitemapPages(root, pages) : []),
    ...(config.search ? searchPages(config, [...standalone, ...newestFirst]) : []),
  ]);
}
