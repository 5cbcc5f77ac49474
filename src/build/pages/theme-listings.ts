import type { Post } from '../../content/post.js';
import { sectionEntry, taxonomyEntry, taxonomyKeys, termEntry } from '../../theme/theme.js';
import { aliasPaths } from '../generated/redirects.js';
import type { Build, RenderedPost } from '../site.js';
import { isListed } from './is-listed.js';
import { planListings, type Listing } from './listings.js';
import type { PostVariablesIndex } from './post-variables.js';
import { sortPosts } from './sort-posts.js';

/**
 * The theme's listings that depend on the posts: taxonomies other than tags, and the sections of an adopted site.
 * One whose address is in use is left out, so that it never moves a page or replaces a redirect.
 */
export async function planThemeListings(
  { config, dialect, files }: Build,
  index: PostVariablesIndex,
  planned: Listing[],
): Promise<Listing[]> {
  if (config.theme === undefined) return [];
  const { posts } = index;
  const listings: Listing[] = [];
  for (const key of taxonomyKeys(config).filter((each) => each !== 'tags')) {
    const terms = await planListings(termEntry(key), index.newestFirst, index);
    if (terms.length === 0) continue;
    const overview = await planListings(taxonomyEntry(key), [], index);
    listings.push(...overview.map((listing) => ({ ...listing, taxonomy: key })), ...terms);
  }
  const sources = posts.map(({ post }) => post);
  for (const { path, format, of } of dialect?.listings(sources, files) ?? []) {
    if (format !== 'html' || of.kind !== 'section') continue;
    const pages = await planListings(sectionEntry(path), sectionPosts(posts, of.posts), index);
    listings.push(...pages.map((listing) => ({ ...listing, title: of.title })));
  }
  if (listings.length === 0) return [];

  const taken = new Set(
    [
      ...posts.flatMap((post) => [...post.paths, ...aliasPaths(post)]),
      ...planned.flatMap(({ wanted }) => wanted),
    ].map((path) => path.toLowerCase()),
  );
  return listings.filter(({ wanted }) => {
    if (wanted.some((path) => taken.has(path.toLowerCase()))) return false;
    for (const path of wanted) taken.add(path.toLowerCase());
    return true;
  });
}

/** Those of the posts that are a section's members and may be listed, newest first. */
export function sectionPosts(posts: RenderedPost[], members: Post[]): RenderedPost[] {
  const paths = new Set(members.map(({ path }) => path));
  const listed = posts.filter((each) => paths.has(each.post.path) && isListed(each));
  return sortPosts(listed, ['publish_date', 'order']);
}
