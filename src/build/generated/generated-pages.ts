import { siteRoot } from '../address.js';
import { hasMath, mathOutputs } from '../pages/math-stylesheet.js';
import type { AssembledSite, Output } from '../site.js';
import { feedPages } from './feeds.js';
import { faviconPages } from './icons.js';
import { searchPages } from './search-index.js';
import { sitemapPages } from './sitemap.js';

/** The files that no template makes, as far as the config asks for them and the site's address is known. */
export async function generatedPages(site: AssembledSite): Promise<Output[]> {
  const { config, pages } = site;
  const root = siteRoot(config);
  return [
    ...(config.feeds && root ? feedPages(site, root) : []),
    ...(config.sitemap ? sitemapPages(root, pages) : []),
    ...(config.search ? await searchPages(site) : []),
    ...faviconPages(site),
    ...(hasMath(site.posts) ? mathOutputs() : []),
  ];
}
