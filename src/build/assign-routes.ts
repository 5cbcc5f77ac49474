import type { Config, TemplateEntry } from '../config/config.js';
import { slugOf } from '../content/slugs.js';
import { wantedPath } from './address.js';
import { numberCollisions, type Claim } from './collisions.js';
import type { LoadedPost, Project, Route } from './site.js';

/** A draft that has no date yet still needs somewhere to be previewed. */
const NO_DATE = { instant: 0, offset: 0 };

/** Gives each post its file in the site. A post whose address is wrong is reported, and left out. */
export function assignRoutes({ config, diagnostics }: Project, posts: LoadedPost[]): Route[] {
  const routes = posts.flatMap((loaded) => diagnostics.attempt(() => routeOf(config, loaded)) ?? []);
  return withPaths(routes, numberCollisions(routes.flatMap(claimsOf)).paths);
}

function routeOf(config: Config, loaded: LoadedPost): Route {
  const { post, state, dates, isStandalone } = loaded;
  const date = dates.publish_date ?? (state === 'draft' ? NO_DATE : undefined);
  const wanted = wantedPath(config, post, date, isStandalone);
  const paths = templatesFor(config, loaded).map(() => wanted);
  return { ...loaded, slug: slugOf(post, config.slugs), wanted, path: wanted, paths };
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
