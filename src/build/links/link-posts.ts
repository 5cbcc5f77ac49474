import { posix } from 'node:path';
import type { Problem } from '../../diagnostics/problem.js';
import { escapeHtml } from '../../html/escape-html.js';
import { findPlaceholders, hasPlaceholders, replaceAssets } from '../../html/placeholders.js';
import { applyEdits, type Span } from '../../html/read-html.js';
import type { HtmlImage } from '../../html/scan-html.js';
import { Html, type PageContext } from '../../template/values.js';
import { encodePath, EXTERNAL } from '../address.js';
import { findCoverFile, IMAGE, namedCover } from '../find-file.js';
import type { Body, Summary } from '../render/body.js';
import { resolvesLinks } from '../render/convert-texts.js';
import type { Build, Content, Cover, PostLink, RenderedPost, RenderedText } from '../site.js';
import type { Assets } from './assets.js';
import { findLine } from './find-line.js';
import { ImageTags, type ImageFile } from './image-tags.js';
import { LinkTargets } from './link-targets.js';

/** A part of a post's HTML whose text depends on the page that shows it. */
interface Rewrite extends Span {
  write: (page: PageContext) => string;
}

/** What was found for a part of a body. */
interface Linked {
  rewrites: Rewrite[];
  links: PostLink[];
}

interface Linker {
  build: Build;
  assets: Assets;
  targets: LinkTargets;
  images: ImageTags;
}

/** Resolves the links of each post, and adds the files that they name to the assets. */
export function linkPosts(
  build: Build,
  texts: RenderedText[],
  assets: Assets,
): { posts: RenderedPost[]; brokenLinks: Problem[] } {
  const linker = {
    build,
    assets,
    targets: new LinkTargets(build, texts, assets),
    images: new ImageTags(build),
  };
  const posts = texts.flatMap((text) => build.diagnostics.attempt(() => linkPost(linker, text)) ?? []);
  return { posts, brokenLinks: linker.targets.broken };
}

function linkPost(linker: Linker, text: RenderedText): RenderedPost {
  const { rewrites, links } = linkBody(linker, text.body, text);
  const blockContents = text.blocks.map(([name, body]): [string, Content] => [
    name,
    contentOf(body, linkBody(linker, body, text).rewrites),
  ]);
  const cover = findCover(linker, text);
  addAssetsInMetadata(linker, text);
  return { ...text, content: contentOf(text.body, rewrites), blockContents, links, cover };
}

function contentOf(body: Body, rewrites: Rewrite[]): Content {
  return (page) => {
    const edits = rewrites.map(({ start, end, write }) => ({ start, end, text: write(page) }));
    return new Html(applyEdits(body.html, edits));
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
    if (!image.attributes.src) continue;
    const file = files.get(image.attributes.src.trim()) ?? namedAsset(linker, image);
    const write = linker.images.attributesFor(image, file);
    linked.rewrites.push({ start: image.attributesEnd, end: image.attributesEnd, write });
  }
  return linked;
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
  { targets, images }: Linker,
  { kind, target: written }: Placeholder,
  from: RenderedText,
  { links }: Linked,
): Rewrite['write'] {
  const [name = '', label] = written.split('|').map((part) => part.trim());
  const target = targets.ofWikiName(name, from);
  if (!target || target === 'broken') return () => escapeHtml(`${kind === 'embed' ? '!' : ''}[[${written}]]`);
  links.push({ written: name, href: target.href });
  const { file } = target;
  if (kind === 'wiki' || !file || !IMAGE.test(file.source))
    return (page) => `<a href="${escapeHtml(target.href(page))}">${escapeHtml(label ?? name)}</a>`;
  // After the bar Obsidian has either a width or the alternative text.
  const width = Number(/^(\d+)(x\d+)?$/.exec(label ?? '')?.[1]);
  const alt = escapeHtml(label && !width ? label : posix.parse(name).name);
  const attributes = images.attributesFor({ attributes: {} }, file, width);
  return (page) => `<img src="${escapeHtml(target.href(page))}" alt="${alt}"${attributes(page)}>`;
}

function findCover({ build, assets, targets, images }: Linker, from: RenderedText): Cover | undefined {
  const beside = findCoverFile(build, from.post);
  if (beside) {
    // Pages that share a folder would share its assets/cover.png, so there the name says whose it is.
    const { dir, name } = posix.parse(from.path);
    const path = posix.join(dir, 'assets', name === 'index' ? '' : name, posix.basename(beside));
    return { path: assets.addWhereFree(path, beside), isExternal: false, size: () => images.sizeOf(beside) };
  }
  const url = build.config.links ? namedCover(from.post) : undefined;
  if (!url) return undefined;
  const target = targets.ofUrl({ url, tag: 'img' }, from);
  const file = target === 'broken' ? undefined : target?.file;
  if (file) return { path: file.path, isExternal: false, size: () => images.sizeOf(file.source) };
  const isOnWeb = EXTERNAL.test(url) && /^(https?:)?\/\//i.test(url);
  return isOnWeb ? { path: url, isExternal: true, size: () => undefined } : undefined;
}

function addAssetsInMetadata({ assets }: Linker, { post }: RenderedText): void {
  for (const [key, value] of Object.entries(post.metadata)) {
    if (typeof value !== 'string' || !value.includes('%talc:asset:')) continue;
    replaceAssets(value, (name) =>
      assets.addNamed(name, () => ({ file: post.metadataPath, line: post.lines[key] })),
    );
  }
}
