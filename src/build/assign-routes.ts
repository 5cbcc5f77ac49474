import type { Config, TemplateEntry } from '../config/config.js';
import type { Post } from '../content/post.js';
import { slugOf } from '../content/slugs.js';
import type { Dialect } from '../dialects/dialect.js';
import { addressKey, outputPath, urlOf, wantedPath } from './address.js';
import { numberCollisions, type Claim } from './collisions.js';
import { isStandalone } from './load-posts.js';
import type { LoadedPost, Project, Route } from './site.js';

/** A draft that has no date yet still needs somewhere to be previewed. */
const NO_DATE = { instant: 0, offset: 0 };

/** Gives each post its file in the site. A post whose address is wrong is reported, and left out. */
export function assignRoutes(project: Project, posts: LoadedPost[]): Route[] {
  const { diagnostics, dialect } = project;
  const routes = dialect
    ? keepOldAddresses(project, dialect, posts)
    : posts.flatMap((loaded) => diagnostics.attempt(() => routeAt(project.config, loaded)) ?? []);
  return withPaths(routes, numberCollisions(routes.flatMap(claimsOf)).paths);
}

function routeAt(config: Config, loaded: LoadedPost, wanted = ownPath(config, loaded)): Route {
  const paths = templatesFor(config, loaded).map(() => wanted);
  return { slug: slugOf(loaded.post, config.slugs), wanted, path: wanted, paths, ...loaded };
}

function ownPath(config: Config, { post, state, dates, isStandalone }: LoadedPost): string {
  return wantedPath(
    config,
    post,
    dates.publish_date ?? (state === 'draft' ? NO_DATE : undefined),
    isStandalone,
  );
}

/** The file that a live post asks for, by Talc's rules or its dialect's. `post` is as the dialect reads it. */
export function pathOfPost({ config, files, dialect }: Omit<Project, 'diagnostics'>, post: Post): string {
  const isPage = isStandalone(config, post);
  return dialect && !followsPermalink(config, post, isPage)
    ? dialect.route(post, files).path
    : wantedPath(config, post, undefined, isPage);
}

/** A `permalink` in an adopted site's config moves the posts, but not the pages, nor a post that names its address. */
function followsPermalink(config: Config, post: Post, isPage: boolean): boolean {
  return config.permalink !== undefined && !isPage && addressKey(post) === undefined;
}

function keepOldAddresses(project: Project, dialect: Dialect, posts: LoadedPost[]): Route[] {
  const { config, files, diagnostics } = project;
  const lists = diagnostics.attempt(() => listPaths(project, dialect, posts)) ?? new Set();
  const routeOf = (loaded: LoadedPost): Route[] => {
    const { post, dates, isStandalone } = loaded;
    const { path, isListTemplate, ...old } = dialect.route({ ...post, dates }, files);
    const place = { file: post.metadataPath, line: 1 };
    const oldPath = outputPath(path, place);
    for (const alias of old.aliases) outputPath(alias, place);
    if (old.redirectTo === undefined && followsPermalink(config, post, isStandalone)) {
      const feedId = old.feedId ?? urlOf(oldPath);
      return [{ ...routeAt(config, loaded), ...old, feedId, aliases: [oldPath, ...old.aliases] }];
    }
    const route = { ...routeAt(config, loaded, oldPath), ...old };
    const isAtList = isStandalone && lists.has(oldPath);
    if (isAtList && isListTemplate) return [];
    return isAtList || old.redirectTo ? [{ ...route, isStandalone: true, paths: [] }] : [route];
  };
  return keepFirstAtEachPath(
    project,
    posts.flatMap((loaded) => diagnostics.attempt(() => routeOf(loaded)) ?? []),
  );
}

/** Where the theme puts a list. A page of the old site at such an address becomes the text above that list. */
function listPaths({ config, files }: Project, dialect: Dialect, posts: LoadedPost[]): Set<string> {
  if (config.theme === undefined) return new Set();
  const old = dialect.listings(
    posts.map(({ post }) => post),
    files,
  );
  return new Set([
    ...config.pages.templates.flatMap(({ filename }) => filename ?? []),
    ...old.map(({ path }) => path),
  ]);
}

/** The old tools let one page overwrite another. Numbering both, as Talc does otherwise, would lose the address. */
function keepFirstAtEachPath({ diagnostics }: Project, routes: Route[]): Route[] {
  const holders = new Map<string, Route>();
  return routes.map((route) => {
    if (route.paths.length === 0) return route;
    let wanted = route.wanted;
    const holder = holders.get(wanted.toLowerCase());
    for (let number = 2; holders.has(wanted.toLowerCase()); number++)
      wanted = route.wanted.replace(/(?=\/index\.html$)|(?=\.[^./]*$)|$/, `.${number}`);
    holders.set(wanted.toLowerCase(), route);
    if (!holder) return route;
    diagnostics.warn({
      file: route.post.metadataPath,
      line: 1,
      message: `its address ${route.wanted} is also that of ${holder.post.path}, so it is at ${wanted}`,
      remedy: 'Give one of them another slug.',
    });
    return { ...route, wanted, path: wanted, paths: route.paths.map(() => wanted) };
  });
}

/** A post has a page for each of these. Undefined stands for no template: the post's bare HTML. */
export function templatesFor(
  config: Config,
  { isStandalone }: Pick<LoadedPost, 'isStandalone'>,
): (TemplateEntry | undefined)[] {
  const entries = config.pages.templates.filter(
    ({ type = 'post' }) => type === (isStandalone ? 'page' : 'post'),
  );
  return entries.length > 0 ? entries : [undefined];
}

export function claimsOf({ post, state, wanted, paths }: Route): Claim[] {
  return paths.map(() => ({ wanted, source: post.path, post, isDraft: state === 'draft' }));
}

/** The routes with other paths, given in the order of their claims. A route that keeps its paths is the same object. */
export function withPaths<T extends Route>(routes: T[], all: string[]): T[] {
  let taken = 0;
  return routes.map((route) => {
    const paths = all.slice(taken, taken + route.paths.length);
    taken += paths.length;
    const isSame = paths.every((path, index) => path === route.paths[index]);
    return isSame ? route : { ...route, path: paths[0] ?? route.path, paths };
  });
}
