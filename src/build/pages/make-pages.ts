import type { Config } from '../../config/config.js';
import { Lazy } from '../../template/values.js';
import { templatesFor } from '../assign-routes.js';
import { textOutput } from '../outputs.js';
import type { Output, RenderedPost } from '../site.js';
import { listingKind, type Listing } from './listings.js';
import type { PostVariablesIndex } from './post-variables.js';
import { renderPage, type LoadTemplate } from './templates.js';

/** What all pages are made with. */
export interface PageParts {
  config: Config;
  loadTemplate: LoadTemplate;
  index: PostVariablesIndex;
  siteVariables: Record<string, unknown>;
}

/** A listing, with the path that each of its pages got. */
export interface PlacedListing extends Listing {
  paths: string[];
}

/** A page for each post and each of its templates. */
export async function makePostPages(parts: PageParts, posts: RenderedPost[]): Promise<Output[]> {
  const { config, loadTemplate, index, siteVariables } = parts;
  const forPosts = await Promise.all(templatesFor(config, { isStandalone: false }).map(loadTemplate));
  const forStandalone = await Promise.all(templatesFor(config, { isStandalone: true }).map(loadTemplate));
  return posts.flatMap((post) =>
    (post.isStandalone ? forStandalone : forPosts).map((template, number) => {
      const path = post.paths[number] ?? post.path;
      return textOutput({ path, wanted: post.wanted, kind: 'post', source: post.post.path, post }, () =>
        renderPage(config, path, template, siteVariables, index.of(post)),
      );
    }),
  );
}

export async function makeListingPages(parts: PageParts, listing: PlacedListing): Promise<Output[]> {
  const { config, loadTemplate, index, siteVariables } = parts;
  const { entry, paths, wanted, pageSize, group } = listing;
  const template = await loadTemplate({ ...entry, template: listing.template });
  const { files, metadata } = listing.variables(index);
  const ofGroup = group && {
    group: group.name,
    count: group.posts.length,
    ...(entry.groupBy === 'tags' && { tag: group.name }),
  };
  return paths.map((path, before) =>
    textOutput({ path, wanted: wanted[before], kind: listingKind(config), source: listing.template }, () =>
      renderPage(config, path, template, siteVariables, {
        ...ofGroup,
        pagination: entry.paginate && pagination(paths, before),
        ...metadata,
        files: files.slice(before * pageSize, (before + 1) * pageSize),
      }),
    ),
  );
}

function pagination(paths: string[], before: number): Record<string, unknown> {
  const linkTo = (path?: string): Lazy | undefined =>
    path ? new Lazy((page) => page.linkTo(path)) : undefined;
  return {
    page: before + 1,
    pages: paths.length,
    previous: linkTo(paths[before - 1]),
    next: linkTo(paths[before + 1]),
  };
}
