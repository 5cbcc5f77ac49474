import type { Config } from '../config/config.js';
import { checkDateFormat } from '../content/format-date.js';
import type { Problem } from '../diagnostics/problem.js';
import { themeCopies } from '../theme/theme.js';
import { claimsOf, withPaths } from './assign-routes.js';
import { numberCollisions, type Claim } from './collisions.js';
import { addIcons } from './generated/icons.js';
import { Assets } from './links/assets.js';
import { linkPosts, type LinkedPosts } from './links/link-posts.js';
import { isIntro, isListed } from './pages/is-listed.js';
import { Languages } from './pages/languages.js';
import { listingKind, planListings, type Listing } from './pages/listings.js';
import { makeListingPages, makePostPages, type PlacedListing } from './pages/make-pages.js';
import { hasMath } from './pages/math-stylesheet.js';
import { PageInputs, TracedIndex } from './pages/page-inputs.js';
import { PostVariablesIndex } from './pages/post-variables.js';
import { siteVariables } from './pages/site-variables.js';
import { sortPosts } from './pages/sort-posts.js';
import { templateLoader } from './pages/templates.js';
import { planThemeListings } from './pages/theme-listings.js';
import type { AssembledSite, Build, RenderedPost, RenderedText, Route } from './site.js';

/** A site whose files all have their paths. */
interface Layout extends LinkedPosts {
  languages: Languages;
  newestFirst: RenderedPost[];
  listings: PlacedListing[];
  /** In the order of the posts' claims. They differ from the routed paths where a listing wants one too. */
  postPaths: string[];
  collisions: Problem[];
}

/** Joins the posts into a site: their links, the listings, the assets, and a page for each. */
export async function assembleSite(build: Build, texts: RenderedText[]): Promise<AssembledSite> {
  const layout = await layOut(build, texts, await linkAll(build, texts));
  // A listing's file is known only once its transformer has run. A post that has to give way changes links.
  const moved = withPaths(texts, layout.postPaths);
  const hasMoved = moved.some((text, index) => text !== texts[index]);
  return addPages(build, hasMoved ? await layOut(build, moved, await linkAll(build, moved)) : layout);
}

function linkAll(build: Build, texts: RenderedText[]): Promise<LinkedPosts> {
  const assets = new Assets(build);
  assets.addStatic(texts);
  return linkPosts(build, texts, assets);
}

/** Plans the listings, and numbers the pages that want one file. */
export async function layOut(build: Build, routes: Route[], linked: LinkedPosts): Promise<Layout> {
  const { config } = build;
  const { posts } = linked;
  checkDateFormat(config.dateFormat, config.file);
  const languages = await Languages.load(config, routes);
  const newestFirst = sortPosts(posts.filter((post) => !post.isStandalone && isListed(post)));
  const index = new PostVariablesIndex(config, languages.site.formatDate, newestFirst, { posts, languages });
  const planned = await planAllListings(build, index);
  const postClaims = routes.flatMap(claimsOf);
  const { paths, problems } = numberCollisions([
    ...postClaims,
    ...planned.flatMap((each) => listingClaims(config, each)),
  ]);
  const listings = place(planned, paths.slice(postClaims.length));
  const postPaths = paths.slice(0, postClaims.length);
  return { ...linked, languages, newestFirst, listings, postPaths, collisions: problems };
}

/** Loads the templates, and gives each post and listing its pages. */
export async function addPages(build: Build, layout: Layout): Promise<AssembledSite> {
  const { config, diagnostics } = build;
  const { posts, assets, brokenLinks, languages, newestFirst, listings, collisions } = layout;
  const { formatDate } = languages.site;
  const loadTemplate = templateLoader(build, posts, assets, formatDate);
  const termPaths = findTermPaths(listings);
  const index = new TracedIndex(config, formatDate, newestFirst, { posts, languages, termPaths });
  const facts = {
    icons: addIcons(build, assets),
    hasMath: hasMath(posts),
    listings: listings.map(outlineOf),
  };
  const parts = {
    config,
    loadTemplate,
    index,
    inputs: new PageInputs(index, facts, build.cache),
    siteVariables: siteVariables(index, facts.icons),
    hasMath: facts.hasMath,
  };
  const pages = [await makePostPages(parts, posts)];
  // A template with no page yet is loaded too, so that its mistakes show before a post needs it.
  for (const entry of config.pages.templates) await loadTemplate(entry);
  const intros = new Map(posts.filter(isIntro).map((post) => [post.path, post]));
  for (const listing of listings)
    pages.push(await makeListingPages(parts, listing, intros.get(listing.paths[0] ?? '')));
  diagnostics.attempt(() => addThemeAssets(config, assets));
  return {
    ...build,
    posts,
    newestFirst,
    pages: pages.flat(),
    assets: assets.sources,
    brokenLinks,
    collisions,
  };
}

async function planAllListings(build: Build, index: PostVariablesIndex): Promise<Listing[]> {
  const { config, diagnostics } = build;
  const listings: Listing[][] = [];
  for (const entry of config.pages.templates.filter(({ type }) => type === 'listing'))
    listings.push(
      (await diagnostics.attemptAsync(() => planListings(entry, index.newestFirst, index))) ?? [],
    );
  const planned = listings.flat();
  return planned.concat(await planThemeListings(build, index, planned));
}

function listingClaims(config: Config, { wanted, template }: Listing): Claim[] {
  const isGenerated = listingKind(config) === 'generated';
  return wanted.map((path) => ({ wanted: path, source: template, isGenerated }));
}

/** `paths` are in the order of the listings' claims. */
function place(listings: Listing[], paths: string[]): PlacedListing[] {
  let taken = 0;
  return listings.map((listing) => {
    const start = taken;
    taken += listing.wanted.length;
    return { paths: paths.slice(start, taken), ...listing };
  });
}

function outlineOf({ entry, template, paths, pageSize, group, taxonomy, title }: PlacedListing): unknown {
  return [entry, template, paths, pageSize, group?.name, group?.posts.length, taxonomy, title];
}

/** A term links to the first page that lists its posts. */
function findTermPaths(listings: PlacedListing[]): Map<string, Map<string, string>> {
  const byKey = new Map<string, Map<string, string>>();
  for (const { entry, group, paths } of listings) {
    if (!entry.groupBy || !group || !paths[0]) continue;
    const bySlug = byKey.get(entry.groupBy) ?? new Map<string, string>();
    if (!bySlug.has(group.slug)) bySlug.set(group.slug, paths[0]);
    byKey.set(entry.groupBy, bySlug);
  }
  return byKey;
}

function addThemeAssets(config: Config, assets: Assets): void {
  for (const [path, source] of themeCopies(config))
    if (!assets.sources.has(path)) assets.add(path, source, { file: source });
  if (config.site.stylesheet) assets.addNamed(config.site.stylesheet, () => ({ file: config.file }));
}
