import type { Post } from '../../content/post.js';
import type { DialectListing } from '../adapter.js';
import { sitePath } from '../site-files.js';
import { isPage, termsOf } from '../terms.js';
import { scalar } from '../values.js';
import type { JekyllSite } from './locate.js';
import { fileFor, route, slugify } from './route.js';

export function listings(site: JekyllSite, all: Post[]): DialectListing[] {
  const { feeds, archives, paginate, paginate_path } = site.settings;
  const posts = all.filter((post) => !isPage(post));
  const found = feeds.map(({ path, format, category, tag }): DialectListing => {
    const term = category ?? tag;
    const key = category ? 'categories' : 'tags';
    return { path: sitePath(path), format, of: term ? { kind: 'term', key, term } : { kind: 'home' } };
  });
  for (const [key, pattern] of Object.entries(archives)) {
    for (const term of termsOf(posts, key)) {
      const path = fileFor(pattern.replace(':name', () => slugify(term)));
      found.push({ path, format: 'html', of: { kind: 'term', key, term } });
    }
  }
  for (let number = 2; paginate && paginate > 0 && number <= Math.ceil(posts.length / paginate); number++) {
    const path = sitePath(paginate_path.replace(':num', String(number)), 'index.html');
    found.push({ path, format: 'html', of: { kind: 'pagination', first: 'archive/index.html' } });
  }
  for (const page of all.filter(isPage)) {
    const of = listedByLayout(page, posts);
    if (of) found.push({ path: route(site, page).path, format: 'html', of });
  }
  return found;
}

/** A page with no text was filled by its layout. The layout's name tells what it listed. */
function listedByLayout(page: Post, posts: Post[]): DialectListing['of'] | undefined {
  if (page.prose.body.trim() !== '') return undefined;
  const layout = scalar(page.metadata.layout) ?? '';
  const key = /tag/i.test(layout) ? 'tags' : /categor/i.test(layout) ? 'categories' : undefined;
  const term = scalar(page.metadata.taxonomy ?? page.metadata.tag ?? page.metadata.category);
  if (key) return term ? { kind: 'term', key, term } : { kind: 'taxonomy', key };
  return /archive|posts|blog|home/i.test(layout) ? { kind: 'section', title: page.title, posts } : undefined;
}
