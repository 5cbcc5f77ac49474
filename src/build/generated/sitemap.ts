import { isoInstant } from '../../content/time-zone.js';
import { isInSitemap } from '../../theme/post-fields.js';
import { urlOf } from '../address.js';
import { lastChange, type Output } from '../site.js';
import { escapeXml, generatedPage } from './generated-page.js';

/** The most that the sitemap protocol allows in one file. */
const URLS_PER_FILE = 50_000;

function document(root: string, items: string[]): string {
  return `<?xml version="1.0" encoding="utf-8"?>\n<${root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n${items.join('')}</${root}>\n`;
}

/** `robots.txt`, and `sitemap.xml` when the site's address is known. */
export function sitemapPages(root: string | undefined, pages: Output[]): Output[] {
  const robots = generatedPage(
    'robots.txt',
    () => `User-agent: *\nAllow: /\n${root ? `\nSitemap: ${root}sitemap.xml\n` : ''}`,
  );
  if (!root) return [robots];
  const listed = pages.filter(
    ({ path, post }) => path.endsWith('.html') && path !== '404.html' && (!post || isInSitemap(post.post)),
  );
  const urlSet = (part: number): string =>
    document(
      'urlset',
      listed.slice(part * URLS_PER_FILE, (part + 1) * URLS_PER_FILE).map(({ path, post }) => {
        const changed = post && lastChange(post);
        return `<url><loc>${escapeXml(root + urlOf(path))}</loc>${changed ? `<lastmod>${isoInstant(changed)}</lastmod>` : ''}</url>\n`;
      }),
    );
  if (listed.length <= URLS_PER_FILE) return [robots, generatedPage('sitemap.xml', () => urlSet(0))];

  const parts = Array.from({ length: Math.ceil(listed.length / URLS_PER_FILE) }, (_, part) =>
    generatedPage(`sitemap-${part + 1}.xml`, () => urlSet(part)),
  );
  const index = document(
    'sitemapindex',
    parts.map(({ path }) => `<sitemap><loc>${escapeXml(root + path)}</loc></sitemap>\n`),
  );
  return [robots, generatedPage('sitemap.xml', () => index), ...parts];
}
