import { isDeepStrictEqual } from 'node:util';
import { decodePath, isHtml, splitUrl } from '../address.js';
import { namedCover } from '../find-file.js';
import { Assets } from '../links/assets.js';
import { linkPosts, type LinkedPosts } from '../links/link-posts.js';
import { bodyHas, MARKERS } from '../post-files/encoded-prose.js';
import type { ExpandedTexts } from '../render/expand-text.js';
import { renderBodies } from '../render/render-bodies.js';
import type { Build, RenderedPost, RenderedText, Route, Site } from '../site.js';

/** Renders and links the posts that may differ from those of `previous`, and takes the others from there. */
export async function relink(
  build: Build,
  previous: Site,
  routes: Route[],
  expanded: ExpandedTexts,
  isTextOnly: boolean,
): Promise<LinkedPosts> {
  const linked = new Map(previous.posts.map((each) => [each.post.path, each]));
  function isStale(route: Route): boolean {
    const { post, paths } = route;
    const old = linked.get(post.path);
    // A text with tags may draw on any other file.
    const hasTags = expanded.has(route) || MARKERS.some((marker) => bodyHas(post.prose, marker));
    return old?.post !== post || old.paths !== paths || hasTags;
  }
  const stale = isTextOnly ? await renderBodies(build, routes.filter(isStale), expanded) : undefined;
  const affectsOthers = !stale?.every((text) => linksAlike(linked.get(text.post.path), text));
  const mayDiffer = (route: Route): boolean => isStale(route) || namesFiles(linked.get(route.post.path));
  const texts =
    stale && !affectsOthers ? stale : await renderBodies(build, routes.filter(mayDiffer), expanded);

  const assets = new Assets(build);
  assets.addStatic(routes);
  if (!affectsOthers) for (const [path, source] of previous.assets) assets.sources.set(path, source);
  const rendered = new Map(texts.map((text) => [text.post, text]));
  const all = routes.flatMap(({ post }) => rendered.get(post) ?? linked.get(post.path) ?? []);
  const { posts, brokenLinks } = await linkPosts(build, texts, assets, all);
  for (const each of posts) linked.set(each.post.path, each);
  return {
    posts: routes.flatMap(({ post }) => linked.get(post.path) ?? []),
    assets,
    brokenLinks: affectsOthers ? brokenLinks : previous.brokenLinks,
  };
}

function linksAlike(old: RenderedText | undefined, text: RenderedText): boolean {
  return old !== undefined && isDeepStrictEqual(linksAndAnchors(old), linksAndAnchors(text));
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

/** Whether linking a post may look for a file or another post. A post's own folder may hold its cover. */
function namesFiles(rendered: RenderedPost | undefined): boolean {
  if (!rendered) return true;
  const known = knownToNameFiles.get(rendered);
  if (known !== undefined) return known;
  const { post, body } = rendered;
  const { links, placeholders } = body.summary;
  const answer =
    (post.folder ?? namedCover(post)) !== undefined ||
    placeholders.length > 0 ||
    links.some(({ tag, url }) => tag !== 'a' || isFileName(decodePath(splitUrl(url)[0]))) ||
    Object.values(post.metadata).some((value) => typeof value === 'string' && value.includes('%talc:asset:'));
  knownToNameFiles.set(rendered, answer);
  return answer;
}

function isFileName(path: string): boolean {
  return /\.\w+$/.test(path) && !isHtml(path);
}
