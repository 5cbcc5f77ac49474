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
import { PostVariables, type PostVariablesIndex } from './post-variables.js';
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
      const shown = (): RenderedPost[] =>
        postsAmong(
          [-1, 1].map((steps) => index.neighbour(post, steps)),
          post,
        );
      const { render, inputsKey } = parts.inputs.page(template, shown, () =>
        fill(parts, path, template, index.of(post)),
      );
      return pageOutput(
        { path, wanted: post.wanted, kind: 'post', source: post.post.path, post, inputsKey },
        render,
      );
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
  const { files, metadata } = listing.variables(index);
  const ofGroup = group && {
    group: group.name,
    count: group.posts.length,
    ...(entry.groupBy === 'tags' && { tag: group.name }),
  };
  return paths.map((path, before) => {
    const own = (): unknown[] => files.slice(before * pageSize, (before + 1) * pageSize);
    const { render, inputsKey } = parts.inputs.page(
      template,
      () => postsAmong(own(), intro),
      () =>
        fill(parts, path, template, {
          ...ofGroup,
          ...(config.theme && themeVariables(index, listing)),
          intro: intro && before === 0 ? index.of(intro) : undefined,
          pagination: entry.paginate && pagination(paths, before),
          ...metadata,
          files: own(),
        }),
    );
    return pageOutput(
      { path, wanted: wanted[before], kind: listingKind(config), source: listing.template, inputsKey },
      render,
    );
  });
}

function postsAmong(values: unknown[], also?: RenderedPost): RenderedPost[] {
  const posts = values.filter((value) => value instanceof PostVariables).map(({ rendered }) => rendered);
  return also ? [...posts, also] : posts;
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
