// Most changes in a preview concern one file. The other posts then keep their routes, bodies and links, which take
// more than half of the time of planning a large site.
import { isDeepStrictEqual } from 'node:util';
import type { Config } from '../../config/config.js';
import type { Post } from '../../content/post.js';
import type { ProjectFiles } from '../../fs/project-files.js';
import { addPages, layOut } from '../assemble-site.js';
import { assignRoutes, withPaths } from '../assign-routes.js';
import { listOutputs } from '../list-outputs.js';
import { listPosts, loadPosts, reportSkipped } from '../load-posts.js';
import { openProject } from '../open-project.js';
import { expandTexts, includedFiles } from '../render/expand-text.js';
import type { Build, Route, Site } from '../site.js';
import { relink } from './relink.js';

const WITH_DRAFTS = { drafts: true };

interface Rerouted {
  routes: Route[];
  skipped: string[];
  /** Whether nothing has changed but the bodies of some posts. */
  isTextOnly: boolean;
}

/**
 * The site, with drafts, that `planSite` would give when the paths in `changed` have changed since `previous` and
 * the config has not. It also keeps the old warnings about other files. Undefined if it takes a whole plan to tell.
 */
export async function replanSite(
  config: Config,
  files: ProjectFiles,
  previous: Site,
  changed: ReadonlySet<string>,
): Promise<Site | undefined> {
  // A rule is an author's code, which may read any file.
  if (config.rules.length > 0) return undefined;
  const { dialect, cache, workers, reporter, publicRoot } = previous;
  const build: Build = { dialect, cache, workers, reporter, publicRoot, ...openProject(config, files) };
  const rerouted = reloadEditedTexts(build, previous, changed) ?? reloadAll(build, previous, changed);
  if (!rerouted) return undefined;
  const { routes, skipped, isTextOnly } = rerouted;
  const expanded = await expandTexts(build, routes);
  reportSkipped(build, skipped, includedFiles(expanded));
  const linked = await relink(build, previous, routes, expanded, isTextOnly);
  if (build.diagnostics.errors.length > 0) return undefined;

  const layout = await layOut(build, routes, linked);
  // A post that moves in a collision changes the links of others.
  if (withPaths(routes, layout.postPaths).some((route, index) => route !== routes[index])) return undefined;
  for (const warning of previous.diagnostics.warnings)
    if (!changed.has(warning.file ?? '')) build.diagnostics.warn(warning);
  const site = await addPages(build, layout);
  return { ...site, routes, outputs: await listOutputs(site) };
}

/** Undefined unless the changed files are posts, whose metadata is as it was. */
function reloadEditedTexts(build: Build, previous: Site, changed: ReadonlySet<string>): Rerouted | undefined {
  const edited = previous.routes.filter(({ post }) => changed.has(post.path));
  if (edited.length !== changed.size) return undefined;
  const reloaded = new Map<Route, Route>();
  for (const route of edited) {
    const { post, state, revisions } = route;
    const { path, metadataPath, name, folder } = post;
    if (build.files.size(path) === undefined) return undefined;
    const listed = { source: { path, metadataPath, name, folder }, state };
    const [loaded] = loadPosts(build, [listed], {
      ...WITH_DRAFTS,
      revisionsOf: revisions && (() => revisions),
    }).posts;
    if (!loaded || !hasSameMetadata(post, loaded.post)) return undefined;
    reloaded.set(route, { ...route, post: loaded.post });
  }
  return {
    routes: previous.routes.map((route) => reloaded.get(route) ?? route),
    skipped: [],
    isTextOnly: true,
  };
}

function hasSameMetadata(old: Post, post: Post): boolean {
  return isDeepStrictEqual({ ...post, prose: old.prose }, old);
}

/** The cache gives the same post for a file that has not changed, and such a post keeps its route. */
function reloadAll(build: Build, previous: Site, changed: ReadonlySet<string>): Rerouted | undefined {
  const { config, dialect } = build;
  // An old tool's addresses depend on the files around a post, dates on git's history, and every card on its font.
  if (dialect || config.git.dates || changed.has(config.socialCards?.font ?? '')) return undefined;
  const { posts, skipped } = loadPosts(build, listPosts(build, WITH_DRAFTS), WITH_DRAFTS);
  const byPost = new Map(previous.routes.map((route) => [route.post, route]));
  const unrouted = posts.filter(({ post }) => !byPost.has(post));
  for (const route of assignRoutes(build, unrouted)) byPost.set(route.post, route);
  return { routes: posts.flatMap(({ post }) => byPost.get(post) ?? []), skipped, isTextOnly: false };
}
