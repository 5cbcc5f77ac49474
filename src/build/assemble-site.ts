import type { Config } from '../config/config.js';
import { checkDateFormat } from '../content/format-date.js';
import { themeCopies } from '../theme/theme.js';
import { claimsOf, withPaths } from './assign-routes.js';
import { numberCollisions, type Claim } from './collisions.js';
import { addIcons } from './generated/icons.js';
import { Assets } from './links/assets.js';
import { linkPosts } from './links/link-posts.js';
import { isIntro, isListed } from './pages/is-listed.js';
import { Languages } from './pages/languages.js';
import { listingKind, planListings, type Listing } from './pages/listings.js';
import { makeListingPages, makePostPages, type PlacedListing } from './pages/make-pages.js';
import { hasMath } from './pages/math-stylesheet.js';
import { PageInputs } from './pages/page-inputs.js';
import { PostVariablesIndex } from './pages/post-variables.js';
import { siteVariables } from './pages/site-variables.js';
import { sortPosts } from './pages/sort-posts.js';
import { templateLoader } from './pages/templates.js';
import { planThemeListings } from './pages/theme-listings.js';
import type { AssembledSite, Build, RenderedText } from './site.js';

export interface AssembleOptions {
  /** A text that is one of these posts is not linked again, so the assets that it needs must be among these. */
  earlier?: Pick<AssembledSite, 'posts' | 'assets'>;
  mayMovePosts?: boolean;
}

/** Joins the posts into a site: their links, the listings, the assets, and a page for each. */
export async function assembleSite(
  build: Build,
  texts: RenderedText[],
  { earlier, mayMovePosts = true }: AssembleOptions = {},
): Promise<AssembledSite> {
  const { config, diagnostics } = build;
  checkDateFormat(config.dateFormat, config.file);
  const languages = await Languages.load(config, texts);
  const { formatDate } = languages.site;
  const assets = new Assets(build);
  assets.addStatic(texts);
  for (const [path, source] of earlier?.assets ?? []) assets.sources.set(path, source);
  const { posts, brokenLinks } = await linkPosts(build, texts, assets, earlier?.posts);
  const newestFirst = sortPosts(posts.filter((post) => !post.isStandalone && isListed(post)));
  const planned = await planAllListings(
    build,
    new PostVariablesIndex(config, formatDate, newestFirst, { posts, languages }),
  );

  // A listing's file is known only once its transformer has run. If it is a post's file too, both are numbered.
  const postClaims = texts.flatMap(claimsOf);
  const { paths, problems } = numberCollisions([
    ...postClaims,
    ...planned.flatMap((each) => listingClaims(config, each)),
  ]);
  const moved = withPaths(texts, paths);
  if (mayMovePosts && moved.some((text, index) => text !== texts[index]))
    return assembleSite(build, moved, { mayMovePosts: false });
  const listings = place(planned, paths.slice(postClaims.length));

  const loadTemplate = templateLoader(build, posts, assets, formatDate);
  const termPaths = findTermPaths(listings);
  const index = new PostVariablesIndex(config, formatDate, newestFirst, { posts, languages, termPaths });
  const facts = {
    icons: addIcons(build, assets),
    hasMath: hasMath(posts),
    listings: listings.map(outlineOf),
  };
  const parts = {
    config,
    loadTemplate,
    index,
    inputs: new PageInputs(index, facts),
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
    collisions: problems,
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
