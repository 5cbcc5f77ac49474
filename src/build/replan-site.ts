// Most saves in a preview change one post and nothing else. The other posts then keep their routes, bodies and
// links, which take more than half of the time of planning a large site.
import { isDeepStrictEqual } from 'node:util';
import type { Config } from '../config/config.js';
import type { ProjectFiles } from '../fs/project-files.js';
import { decodePath, isHtml, splitUrl } from './address.js';
import { assembleSite } from './assemble-site.js';
import { assignRoutes } from './assign-routes.js';
import { namedCover } from './find-file.js';
import { listOutputs } from './list-outputs.js';
import { loadPosts } from './load-posts.js';
import { openProject } from './open-project.js';
import { expandTexts } from './render/expand-text.js';
import { renderBodies } from './render/render-bodies.js';
import type { Build, RenderedPost, RenderedText, Route, Site } from './site.js';

/**
 * The site that `planSite` would give when only the files at `edited` have changed since `previous`, except that
 * it keeps the old warnings too. Undefined unless those files were posts, and still are.
 */
export async function replanSite(
  config: Config,
  files: ProjectFiles,
  previous: Site,
  edited: ReadonlySet<string>,
): Promise<Site | undefined> {
  const before = previous.routes.filter(({ post }) => edited.has(post.path));
  // A rule is an author's code, which may read any file.
  if (before.length !== edited.size || config.rules.length > 0 || !isAsRouted(previous)) return undefined;
  const { dialect, cache, workers, reporter, publicRoot } = previous;
  const build: Build = { dialect, cache, workers, reporter, publicRoot, ...openProject(config, files) };

  const after = new Map<Route, Route>();
  for (const route of before) {
    const next = await reload(build, route);
    if (!next) return undefined;
    after.set(route, next);
  }
  const routes = previous.routes.map((route) => after.get(route) ?? route);
  const expanded = await expandTexts(build, routes);
  /** The texts of all posts, where the others are the linked posts of `previous`. */
  async function render(
    texts: RenderedText[],
    isStale: (route: Route, index: number) => boolean,
  ): Promise<RenderedText[]> {
    const fresh = await renderBodies(build, routes.filter(isStale), expanded);
    const byPost = new Map(fresh.map((text) => [text.post, text]));
    return texts.map((old, index) => byPost.get((routes[index] as Route).post) ?? old);
  }

  // An expanded text may include an edited post.
  let texts = await render(previous.posts, (route) => edited.has(route.post.path) || expanded.has(route));
  const affectsOthers = previous.posts.some((old, index) => !linksAlike(old, texts[index] as RenderedText));
  if (affectsOthers)
    texts = await render(texts, (_, index) => namesFiles(previous.posts[index] as RenderedPost));
  if (build.diagnostics.errors.length > 0) return undefined;

  for (const warning of previous.diagnostics.warnings) build.diagnostics.warn(warning);
  const earlier = { posts: previous.posts, assets: affectsOthers ? new Map() : previous.assets };
  const assembled = await assembleSite(build, texts, { earlier });
  const brokenLinks = affectsOthers ? assembled.brokenLinks : previous.brokenLinks;
  const site = { ...assembled, routes, brokenLinks, outputs: await listOutputs(assembled) };
  return isAsRouted(site) ? site : undefined;
}

/** A collision moves a post after it has been routed, and an error leaves one out. */
function isAsRouted({ diagnostics, routes, posts }: Site): boolean {
  return diagnostics.errors.length === 0 && routes.every(({ paths }, index) => paths === posts[index]?.paths);
}

/** Undefined if the post cannot be routed apart from the others. */
async function reload(build: Build, route: Route): Promise<Route | undefined> {
  const { post: old, state, revisions } = route;
  const source = { path: old.path, metadataPath: old.metadataPath, name: old.name, folder: old.folder };
  const options = { drafts: true, revisionsOf: revisions && (() => revisions) };
  const [loaded] = (await loadPosts(build, [{ source, state }], options)).posts;
  if (!loaded || loaded.post.isHidden !== old.isHidden) return undefined;
  if (hasSameMetadata(route, loaded)) return { ...route, post: loaded.post };
  return build.dialect ? undefined : assignRoutes(build, [loaded])[0];
}

function hasSameMetadata(old: Pick<Route, 'post'>, { post }: Pick<Route, 'post'>): boolean {
  return isDeepStrictEqual({ ...post, prose: old.post.prose }, old.post);
}

function linksAlike(old: RenderedText, text: RenderedText): boolean {
  if (old === text) return true;
  return hasSameMetadata(old, text) && isDeepStrictEqual(linksAndAnchors(old), linksAndAnchors(text));
}

/** All of a text that can add an asset, break a link, or change where another post's link leads. */
function linksAndAnchors({ body, blocks }: RenderedText): unknown {
  return [body, ...blocks.map(([, block]) => block)].map(({ summary, outline }) => [
    summary.links.map(({ tag, url }) => [tag, url]),
    summary.placeholders.map(({ kind, target }) => [kind, target]),
    outline.ids,
    outline.headings,
  ]);
}

const knownToNameFiles = new WeakMap<RenderedPost, boolean>();

/** Whether linking a post may add an asset or look up another post. */
function namesFiles(rendered: RenderedPost): boolean {
  const known = knownToNameFiles.get(rendered);
  if (known !== undefined) return known;
  const { post, cover, body } = rendered;
  const { links, placeholders } = body.summary;
  const answer =
    (cover ?? namedCover(post)) !== undefined ||
    placeholders.length > 0 ||
    links.some(({ tag, url }) => tag !== 'a' || isFileName(decodePath(splitUrl(url)[0]))) ||
    Object.values(post.metadata).some((value) => typeof value === 'string' && value.includes('%talc:asset:'));
  knownToNameFiles.set(rendered, answer);
  return answer;
}

function isFileName(path: string): boolean {
  return /\.\w+$/.test(path) && !isHtml(path);
}
