import type { Config } from '../config/config.js';
import { checkDateFormat, dateFormatter, type FormatDate } from '../content/format-date.js';
import { groupSlug } from '../content/slugs.js';
import { themeCopies } from '../theme/theme.js';
import { claimsOf, withPaths } from './assign-routes.js';
import { numberCollisions, type Claim } from './collisions.js';
import { Assets } from './links/assets.js';
import { linkPosts } from './links/link-posts.js';
import { listingKind, planListings, type Listing } from './pages/listings.js';
import { makeListingPages, makePostPages, type PlacedListing } from './pages/make-pages.js';
import { PostVariablesIndex } from './pages/post-variables.js';
import { siteVariables } from './pages/site-variables.js';
import { sortPosts } from './pages/sort-posts.js';
import { templateLoader } from './pages/templates.js';
import type { AssembledSite, Build, RenderedPost, RenderedText } from './site.js';

/** Joins the posts into a site: their links, the listings, the assets, and a page for each. */
export async function assembleSite(
  build: Build,
  texts: RenderedText[],
  mayMovePosts = true,
): Promise<AssembledSite> {
  const { config, diagnostics } = build;
  checkDateFormat(config.dateFormat, config.file);
  const formatDate = await dateFormatter(config.site.language);
  const assets = new Assets(build);
  assets.addStatic();
  const { posts, brokenLinks } = linkPosts(build, texts, assets);
  const newestFirst = sortPosts(posts.filter(({ isStandalone }) => !isStandalone));
  const planned = await planAllListings(build, newestFirst, formatDate);

  // A listing's file is known only once its transformer has run. If it is a post's file too, both are numbered.
  const postClaims = texts.flatMap(claimsOf);
  const { paths, problems } = numberCollisions([
    ...postClaims,
    ...planned.flatMap((each) => listingClaims(config, each)),
  ]);
  const moved = withPaths(texts, paths);
  if (mayMovePosts && moved.some((text, index) => text !== texts[index]))
    return assembleSite(build, moved, false);
  const listings = place(planned, paths.slice(postClaims.length));

  const loadTemplate = templateLoader(build, posts, assets, formatDate);
  const index = new PostVariablesIndex(config, formatDate, newestFirst, tagPathFinder(listings));
  const parts = { config, loadTemplate, index, siteVariables: siteVariables(index, posts, newestFirst) };
  const pages = [await makePostPages(parts, posts)];
  // A template with no page yet is loaded too, so that its mistakes show before a post needs it.
  for (const entry of config.pages.templates) await loadTemplate(entry);
  for (const listing of listings) pages.push(await makeListingPages(parts, listing));
  diagnostics.attempt(() => addThemeAssets(config, assets));
  return {
    ...build,
    posts,
    newestFirst,
    pages: pages.flat(),
    assets: assets.sources,
    brokenLinks,
    collisions: problems,
  };
}

async function planAllListings(
  { config, diagnostics }: Build,
  newestFirst: RenderedPost[],
  formatDate: FormatDate,
): Promise<Listing[]> {
  const index = new PostVariablesIndex(config, formatDate, newestFirst);
  const listings: Listing[][] = [];
  for (const entry of config.pages.templates.filter(({ type }) => type === 'listing'))
    listings.push((await diagnostics.attemptAsync(() => planListings(entry, newestFirst, index))) ?? []);
  return listings.flat();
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
    return { ...listing, paths: paths.slice(start, taken) };
  });
}

/** A tag links to the first page that lists its posts. */
function tagPathFinder(listings: PlacedListing[]): (tag: string) => string | undefined {
  const paths = new Map<string, string | undefined>();
  for (const {
    entry,
    group,
    paths: [first],
  } of listings)
    if (entry.groupBy === 'tags' && group && !paths.has(group.slug)) paths.set(group.slug, first);
  return (tag) => paths.get(groupSlug(tag));
}

function addThemeAssets(config: Config, assets: Assets): void {
  for (const [path, source] of themeCopies(config))
    if (!assets.sources.has(path)) assets.add(path, source, { file: source });
  if (config.site.stylesheet) assets.addNamed(config.site.stylesheet, () => ({ file: config.file }));
}
