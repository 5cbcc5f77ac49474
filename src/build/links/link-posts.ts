import { posix } from 'node:path';
import type { Problem } from '../../diagnostics/problem.js';
import { escapeHtml } from '../../html/escape-html.js';
import { findPlaceholders, hasPlaceholders, replaceAssets } from '../../html/placeholders.js';
import type { Span } from '../../html/read-html.js';
import type { HtmlImage } from '../../html/scan-html.js';
import type { PageContext } from '../../template/values.js';
import { EXTERNAL } from '../../html/external-url.js';
import { encodePath } from '../address.js';
import { findCoverFile, IMAGE, namedCover } from '../find-file.js';
import { BodyHtml } from '../pages/deferred-page.js';
import type { ImageFile } from '../pictures/resized-images.js';
import type { Body, Summary } from '../render/body.js';
import { resolvesLinks } from '../render/text-settings.js';
import type { Build, Content, PostLink, RenderedPost, RenderedText } from '../site.js';
import type { Assets } from './assets.js';
import { findLine } from './find-line.js';
import type { ImageTags } from './image-tags.js';
import { LinkTargets } from './link-targets.js';
import { loadPictureMakers, PostPictures, type CoverFile, type PictureMakers } from './post-pictures.js';

const HEIC = /\.hei[cf]$/i;

/** A part of a post's HTML whose text depends on the page that shows it. */
interface Rewrite extends Span {
  write: (page: PageContext) => string;
}

/** What was found for a part of a body. */
interface Linked {
  rewrites: Rewrite[];
  links: PostLink[];
}

interface SiteLinker {
  build: Build;
  assets: Assets;
  targets: LinkTargets;
}

/** For one post. */
interface Linker extends SiteLinker {
  tags: ImageTags;
  pictures: PostPictures;
}

export interface LinkedPosts {
  posts: RenderedPost[];
  assets: Assets;
  brokenLinks: Problem[];
}

/**
 * Resolves the links of each text, adds the files that they name to the assets, and plans its pictures. A link may
 * lead to any of `all`.
 */
export async function linkPosts(
  build: Build,
  texts: RenderedText[],
  assets: Assets,
  all = texts,
): Promise<LinkedPosts> {
  const site = { build, assets, targets: new LinkTargets(build, all, assets) };
  const makers = await loadPictureMakers(build, texts);
  const posts = texts.flatMap((text) => build.diagnostics.attempt(() => linkPost(site, makers, text)) ?? []);
  return { posts, assets, brokenLinks: site.targets.broken };
}

function linkPost(site: SiteLinker, makers: PictureMakers, text: RenderedText): RenderedPost {
  const pictures = new PostPictures(site.build, makers, text, findCover(site, text));
  const linker = { tags: makers.tags, pictures, ...site };
  const { rewrites, links } = linkBody(linker, text.body, text);
  const blockContents = text.blocks.map(([name, body]): [string, Content] => [
    name,
    contentOf(body, linkBody(linker, body, text).rewrites),
  ]);
  addAssetsInMetadata(linker, text);
  const { cover, sharePicture, outputs } = pictures;
  const content = contentOf(text.body, rewrites);
  return { content, blockContents, links, cover, sharePicture, pictures: outputs, ...text };
}

function contentOf(body: Body, rewrites: Rewrite[]): Content {
  // In the order of the text, since the first image that is written is the one that loads at once.
  const ordered = rewrites.toSorted((a, b) => a.start - b.start);
  return (page) => {
    const edits = ordered.map(({ start, end, write }) => ({ start, end, text: write(page) }));
    return new BodyHtml(body, edits);
  };
}

function linkBody(linker: Linker, { summary }: Body, from: RenderedText): Linked {
  const linked: Linked = { rewrites: [], links: [] };
  for (const placeholder of summary.placeholders) {
    const { start, end, kind } = placeholder;
    const write =
      kind === 'asset'
        ? assetWriter(linker, placeholder, from)
        : wikilinkWriter(linker, placeholder, from, linked);
    linked.rewrites.push({ start, end, write });
  }

  const isResolved = resolvesLinks(linker.build.config, from.post);
  const files = new Map<string, ImageFile>();
  for (const link of summary.links) {
    const { url, line, start, end } = link;
    if (hasPlaceholders(url)) continue;
    const target = isResolved ? linker.targets.ofUrl(link, from) : undefined;
    if (target === 'broken') continue;
    if (!target?.isMissing) linked.links.push({ written: url, line, href: target?.href ?? (() => url) });
    if (!target) continue;
    if (target.file) files.set(url, target.file);
    const escape = link.attribute === '' ? String : escapeHtml;
    linked.rewrites.push({ start, end, write: (page) => escape(target.href(page)) });
  }
  for (const image of isResolved ? summary.images : []) {
    const src = image.attributes.src?.trim();
    if (!src) continue;
    const shown = linker.pictures.image(image, files.get(src) ?? namedAsset(linker, image), src);
    const write: Rewrite['write'] = (page) => linker.tags.attributesFor(shown, page);
    linked.rewrites.push({ start: image.attributesEnd, end: image.attributesEnd, write });
    if (shown.feedPath) useInFeeds(shown.feedPath, image, summary.links, linked.rewrites);
  }
  return linked;
}

/** Changes the rewrite of an image's `src`, so that feeds get another file. */
function useInFeeds(path: string, image: Span, links: Summary['links'], rewrites: Rewrite[]): void {
  const src = links.find(
    ({ attribute, start }) => attribute === 'src' && start >= image.start && start < image.end,
  );
  const rewrite = rewrites.find(({ start }) => start === src?.start);
  if (rewrite) rewrite.write = exceptInFeeds(rewrite.write, path);
}

/** Writes an image's address, but in a feed that of its copy for feeds, if it has one. */
function exceptInFeeds(write: Rewrite['write'], feedPath: string | undefined): Rewrite['write'] {
  return (page) => (feedPath && page.path === undefined ? escapeHtml(page.linkTo(feedPath)) : write(page));
}

/** The file of an image whose address is a `%talc:asset:…%`. */
function namedAsset({ assets }: Linker, { attributes }: HtmlImage): ImageFile | undefined {
  const [placeholder] = findPlaceholders(attributes.src ?? '');
  const path = placeholder && posix.normalize(placeholder.target);
  const source = path && assets.sources.get(path);
  return source ? { source, path } : undefined;
}

type Placeholder = Summary['placeholders'][number];

function assetWriter(
  { assets }: Linker,
  { target, followsSlash }: Placeholder,
  { post }: RenderedText,
): Rewrite['write'] {
  const place = (): Pick<Problem, 'file' | 'line'> => ({
    file: post.path,
    line: findLine(post, `talc:asset:${target}`),
  });
  const path = encodePath(assets.addNamed(target, place));
  return (page) => (followsSlash ? '' : escapeHtml(page.root)) + path;
}

function wikilinkWriter(
  { build, targets, tags, pictures }: Linker,
  { kind, target: written }: Placeholder,
  from: RenderedText,
  { links }: Linked,
): Rewrite['write'] {
  const [name = '', label] = written.split('|').map((part) => part.trim());
  const target = targets.ofWikiName(name, from);
  if (!target || target === 'broken') return () => escapeHtml(`${kind === 'embed' ? '!' : ''}[[${written}]]`);
  links.push({ written: name, href: target.href });
  const { file } = target;
  // A HEIC photo counts as an image where it can be refused, with advice.
  const isImage = (source: string): boolean =>
    IMAGE.test(source) || (build.config.images.resize && HEIC.test(source));
  if (kind === 'wiki' || !file || !isImage(file.source))
    return (page) => `<a href="${escapeHtml(target.href(page))}">${escapeHtml(label ?? name)}</a>`;
  // After the bar Obsidian has either a width or the alternative text.
  const width = Number(/^(\d+)(x\d+)?$/.exec(label ?? '')?.[1]);
  const alt = escapeHtml(label && !width ? label : posix.parse(name).name);
  const shown = { ...pictures.image({ attributes: {}, isInPicture: false }, file, name), shownWidth: width };
  const src = exceptInFeeds((page) => escapeHtml(target.href(page)), shown.feedPath);
  return (page) => `<img src="${src(page)}" alt="${alt}"${tags.attributesFor(shown, page)}>`;
}

/** A file, or an address on another host. */
function findCover(
  { build, assets, targets }: SiteLinker,
  from: RenderedText,
): CoverFile | string | undefined {
  const beside = findCoverFile(build, from.post);
  if (beside) {
    // Pages that share a folder would share its assets/cover.png, so there the name says whose it is.
    const { dir, name } = posix.parse(from.path);
    const path = posix.join(dir, 'assets', name === 'index' ? '' : name, posix.basename(beside));
    return { source: beside, path: assets.addWhereFree(path, beside), written: posix.basename(beside) };
  }
  const url = build.config.links ? namedCover(from.post) : undefined;
  if (!url) return undefined;
  const target = targets.ofUrl({ url, tag: 'img' }, from);
  const file = target === 'broken' ? undefined : target?.file;
  if (file) return { ...file, written: url };
  return EXTERNAL.test(url) && /^(https?:)?\/\//i.test(url) ? url : undefined;
}

function addAssetsInMetadata({ assets }: Linker, { post }: RenderedText): void {
  for (const [key, value] of Object.entries(post.metadata)) {
    if (typeof value !== 'string' || !value.includes('%talc:asset:')) continue;
    replaceAssets(value, (name) =>
      assets.addNamed(name, () => ({ file: post.metadataPath, line: post.lines[key] })),
    );
  }
}
