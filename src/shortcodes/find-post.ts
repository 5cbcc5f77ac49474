import { posix } from 'node:path';
import type { RoutedPost, SiteContext } from './context.js';

/** Each ending of each post's path, such as `soup`, `food/soup` and `content/food/soup`. */
const indexes = new WeakMap<SiteContext, Map<string, RoutedPost[]>>();

/** A path as a link names it: in any case, with or without its extension, and a folder for its `index.md`. */
function keyOf(path: string): string {
  return posix
    .normalize(path)
    .normalize()
    .toLowerCase()
    .replace(/\.(md|markdown|html)$/, '')
    .replace(/\/(_?index)?$/, '');
}

function indexOf(site: SiteContext): Map<string, RoutedPost[]> {
  const known = indexes.get(site);
  if (known) return known;
  const index = new Map<string, RoutedPost[]>();
  for (const routed of site.posts) {
    const parts = keyOf(publishedPath(site, routed)).split('/');
    for (const ending of parts.map((_, from) => parts.slice(from).join('/'))) {
      const posts = index.get(ending) ?? [];
      posts.push(routed);
      index.set(ending, posts);
    }
  }
  indexes.set(site, index);
  return index;
}

/** Where a post's file is once it is live. Links name a draft or a staged update by that path. */
export function publishedPath({ config }: SiteContext, { post }: RoutedPost): string {
  const folder = [config.drafts, config.updating].find((each) => post.path.startsWith(`${each}/`));
  return folder ? posix.join(config.published, post.name) : post.path;
}

/** The post at exactly this path of the project. */
export function findPostAt(site: SiteContext, path: string): RoutedPost | undefined {
  const key = keyOf(path);
  return indexOf(site)
    .get(key)
    ?.find((routed) => keyOf(publishedPath(site, routed)) === key);
}

/** The posts that a link may mean: one beside the linking post, or one from the top, or all whose path ends so. */
export function findPosts(site: SiteContext, from: RoutedPost, written: string): RoutedPost[] {
  const ownFolder = posix.dirname(publishedPath(site, from));
  const folders = written.startsWith('/') ? [site.config.published, '.'] : [ownFolder, site.config.published];
  for (const folder of folders) {
    const found = findPostAt(site, posix.join(folder, written));
    if (found) return [found];
  }
  return indexOf(site).get(keyOf(written).replace(/^(\.{0,2}\/)+/, '')) ?? [];
}
