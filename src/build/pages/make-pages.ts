import type { Config } from '../../config/config.js';
import type { Template } from '../../template/template.js';
import { termFeedPath } from '../../theme/theme.js';
import { templatesFor } from '../assign-routes.js';
import type { Output, RenderedPost } from '../site.js';
import { pageOutput } from './deferred-page.js';
import type { Language } from './languages.js';
import { listingKind, type Listing } from './listings.js';
import { withMathStylesheet } from './math-stylesheet.js';
import type { PageInputs } from './page-inputs.js';
import type { PostVariablesIndex } from './post-variables.js';
import { describeTaxonomy, linkTo } from './site-variables.js';
import { renderPage, type LoadTemplate } from './templates.js';

/** What all pages are made with. */
export interface PageParts {
  config: Config;
  loadTemplate: LoadTemplate;
  index: PostVariablesIndex;
  inputs: PageInputs;
  siteVariables: (language: Language) => unknown;
  /** Whether any post has a formula. */
  hasMath: boolean;
}

/** A listing, with the path that each of its pages got. */
export interface PlacedListing extends Listing {
  paths: string[];
}

/** A page for each post and each of its templates. */
export async function makePostPages(parts: PageParts, posts: RenderedPost[]): Promise<Output[]> {
  const { config, loadTemplate, index } = parts;
  const forPosts = await Promise.all(templatesFor(config, { isStandalone: false }).map(loadTemplate));
  const forStandalone = await Promise.all(templatesFor(config, { isStandalone: true }).map(loadTemplate));
  return posts.flatMap((post) =>
    (post.isStandalone ? forStandalone : forPosts).slice(0, post.paths.length).map((template, number) => {
      const path = post.paths[number] ?? post.path;
      const page = pageOutput({ path, wanted: post.wanted, kind: 'post', source: post.post.path, post }, () =>
        fill(parts, path, template, index.of(post)),
      );
      return parts.inputs.withCachedKey(page, template);
    }),
  );
}

/** A post with no page of its own is the `intro` of the listing at its path. */
export async function makeListingPages(
  parts: PageParts,
  listing: PlacedListing,
  intro?: RenderedPost,
): Promise<Output[]> {
  const { config, loadTemplate, index } = parts;
  const { entry, paths, wanted, pageSize, group } = listing;
  const template = await loadTemplate({ ...entry, template: listing.template });
  let variables: ReturnType<Listing['variables']> | undefined;
  const ofGroup = group && {
    group: group.name,
    count: group.posts.length,
    ...(entry.groupBy === 'tags' && { tag: group.name }),
  };
  return paths.map((path, before) => {
    const output = { path, wanted: wanted[before], kind: listingKind(config), source: listing.template };
    const page = pageOutput(output, () => {
      variables ??= listing.variables(index);
      return fill(parts, path, template, {
        ...ofGroup,
        ...(config.theme && themeVariables(index, listing)),
        intro: intro && before === 0 ? index.of(intro) : undefined,
        pagination: entry.paginate && pagination(paths, before),
        ...variables.metadata,
        files: variables.files.slice(before * pageSize, (before + 1) * pageSize),
      });
    });
    return parts.inputs.withCachedKey(page, template);
  });
}

function fill(parts: PageParts, path: string, template: Template, own: unknown): string {
  const { config, index, siteVariables, hasMath } = parts;
  const html = renderPage(config, path, template, siteVariables(index.languages.of({ path })), own);
  return hasMath ? withMathStylesheet(config, path, html) : html;
}

function themeVariables(index: PostVariablesIndex, { entry, group, taxonomy, title }: Listing): object {
  const { config, languages } = index;
  const key = taxonomy ?? entry.groupBy;
  if (key === undefined) return { group: title };
  const hasFeed = group && config.feeds && config.site.url;
  return {
    taxonomy_page: describeTaxonomy(index, key, languages.site),
    feed_href: linkTo(hasFeed ? termFeedPath(key, group.name) : undefined),
  };
}

function pagination(paths: string[], before: number): Record<string, unknown> {
  return {
    page: before + 1,
    pages: paths.length,
    previous: linkTo(paths[before - 1]),
    next: linkTo(paths[before + 1]),
  };
}
