import type { Config, TemplateEntry } from '../../config/config.js';
import { groupSlug } from '../../content/slugs.js';
import { outputPath } from '../address.js';
import type { RenderedPost } from '../site.js';
import { groupPosts, type Group } from './group-posts.js';
import type { PostVariablesIndex } from './post-variables.js';
import { runTransformer, type TransformerResult } from './run-transformer.js';
import { sortPosts } from './sort-posts.js';

/** One list of posts, on one page or on several. */
export interface Listing {
  entry: TemplateEntry;
  template: string;
  /** The file that each of its pages asks for. */
  wanted: string[];
  pageSize: number;
  /** Set when the entry has `groupBy`. */
  group?: Group & { slug: string };
  /** Set on the theme's page that lists the terms of this key. */
  taxonomy?: string;
  /** Set on the theme's page for a section. */
  title?: string;
  variables: TransformerResult['variables'];
}

/** The listings of one template entry. `index` gives a transformer its posts. */
export async function planListings(
  entry: TemplateEntry,
  newestFirst: RenderedPost[],
  index: PostVariablesIndex,
): Promise<Listing[]> {
  const sorted = entry.sortBy ? sortPosts(newestFirst, entry.sortBy) : newestFirst;
  if (!entry.groupBy) return planList(entry, sorted, entry.filename ?? 'index.html', index);

  const pattern = entry.filename ?? `${groupSlug(entry.groupBy)}/:group/index.html`;
  const listings: Listing[] = [];
  for (const [slug, group] of groupPosts(sorted, entry.groupBy)) {
    const own = await planList(entry, group.posts, groupPath(pattern, slug), index);
    listings.push(...own.map((listing) => ({ group: { slug, ...group }, ...listing })));
  }
  return listings;
}

async function planList(
  entry: TemplateEntry,
  posts: RenderedPost[],
  filename: string,
  index: PostVariablesIndex,
): Promise<Listing[]> {
  const place = { file: index.config.file };
  const results = entry.transformer
    ? await runTransformer(
        entry,
        posts.map((post) => index.of(post)),
        place,
      )
    : [untransformed(posts)];
  return results.map((result) => {
    const first = outputPath(result.filename || filename, place);
    const pageSize = entry.paginate ?? Math.max(1, result.fileCount);
    const length = Math.max(1, Math.ceil(result.fileCount / pageSize));
    return {
      entry,
      template: result.template ?? entry.template,
      wanted: Array.from({ length }, (_, before) => pagePath(first, before + 1)),
      pageSize,
      variables: result.variables,
    };
  });
}

function untransformed(posts: RenderedPost[]): TransformerResult {
  return {
    fileCount: posts.length,
    variables: (index) => ({ files: posts.map((post) => index.of(post)), metadata: {} }),
  };
}

/** The theme's listings give way to an author's own files. */
export function listingKind({ theme }: Config): 'generated' | 'listing' {
  return theme ? 'generated' : 'listing';
}

/** A pattern with no placeholder gets the slug before its file name or extension. */
function groupPath(pattern: string, slug: string): string {
  const placeholder = /:(?:group|tag|slug)\b/g;
  if (placeholder.test(pattern)) return pattern.replace(placeholder, () => slug);
  return pattern.replace(/(?=\/index\.html$)|(?=\.[^./]*$)|$/, () => `/${slug}`);
}

function pagePath(first: string, number: number): string {
  if (number === 1) return first;
  return `${first.replace(/(^|\/)index\.html$|\.[^./]*$|$/, '')}/page/${number}/index.html`.replace(
    /^\//,
    '',
  );
}
