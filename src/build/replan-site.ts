// Most saves in a preview change the words of one post and nothing else. The other posts then keep their routes,
// bodies and links, which take more than half of the time of planning a large site.
import { isDeepStrictEqual } from 'node:util';
import type { Config } from '../config/config.js';
import type { ProjectFiles } from '../fs/project-files.js';
import { assembleSite } from './assemble-site.js';
import { listOutputs } from './list-outputs.js';
import { loadPosts } from './load-posts.js';
import { openProject } from './open-project.js';
import { expandTexts } from './render/expand-text.js';
import { renderBodies } from './render/render-bodies.js';
import type { Build, RenderedText, Route, Site } from './site.js';

/**
 * The site that `planSite` would give when only the files at `edited` have changed since `previous`, except that
 * its warnings keep their old lines. Undefined unless those files are posts with the metadata, links and headings
 * that they had.
 */
export async function replanSite(
  config: Config,
  files: ProjectFiles,
  previous: Site,
  edited: ReadonlySet<string>,
): Promise<Site | undefined> {
  const isEdited = ({ post }: Route): boolean => edited.has(post.path);
  if (previous.routes.filter(isEdited).length !== edited.size || !mayBeReused(previous)) return undefined;
  const { dialect, cache, workers, reporter, publicRoot } = previous;
  const build: Build = { dialect, cache, workers, reporter, publicRoot, ...openProject(config, files) };

  const changed = new Map<Route, Route>();
  for (const route of previous.routes.filter(isEdited)) {
    const next = await withNewText(build, route);
    if (!next) return undefined;
    changed.set(route, next);
  }
  const routes = previous.routes.map((route) => changed.get(route) ?? route);
  const expanded = await expandTexts(build, routes);
  // An expanded text may include an edited post.
  const stale = routes.filter((route) => isEdited(route) || expanded.has(route));
  const rendered = new Map((await renderBodies(build, stale, expanded)).map((text) => [text.post, text]));
  const texts = previous.posts.map((old, index) => rendered.get((routes[index] as Route).post) ?? old);
  const hasSameLinks = previous.posts.every((old, index) => linksAlike(old, texts[index] as RenderedText));
  if (!hasSameLinks || build.diagnostics.errors.length > 0) return undefined;

  for (const warning of previous.diagnostics.warnings) build.diagnostics.warn(warning);
  const site = await assembleSite(build, texts, { earlier: previous });
  return { ...site, routes, brokenLinks: previous.brokenLinks, outputs: await listOutputs(site) };
}

function mayBeReused({ config, diagnostics, routes, posts }: Site): boolean {
  // A rule is an author's code, which may read any file.
  if (config.rules.length > 0 || diagnostics.errors.length > 0) return false;
  // A collision with a listing moves a post after it has been routed.
  return routes.every(({ paths }, index) => paths === posts[index]?.paths);
}

/** Undefined if more than its text has changed. */
async function withNewText(build: Build, route: Route): Promise<Route | undefined> {
  const { post: old, state, revisions } = route;
  const source = { path: old.path, metadataPath: old.metadataPath, name: old.name, folder: old.folder };
  const options = { drafts: true, revisionsOf: revisions && (() => revisions) };
  const post = (await loadPosts(build, [{ source, state }], options)).posts[0]?.post;
  return post && isDeepStrictEqual({ ...post, prose: old.prose }, old) ? { ...route, post } : undefined;
}

function linksAlike(old: RenderedText, text: RenderedText): boolean {
  return old === text || isDeepStrictEqual(linksAndAnchors(old), linksAndAnchors(text));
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
