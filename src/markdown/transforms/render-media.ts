import { posix } from 'node:path';
import type { Image, Paragraph, Root } from 'mdast';
import { findPlaceholders } from '../../html/placeholders.js';
import { encodeUrl, escapeText, writeAttributes } from '../markup.js';
import { lineOf } from '../nodes.js';
import { walk, walkBlocks } from '../walk.js';

const VIDEO = ['mp4', 'm4v', 'webm', 'mov', 'ogv'];
const AUDIO = ['mp3', 'm4a', 'aac', 'wav', 'ogg', 'oga', 'opus', 'flac'];
export const MAY_NAME_MEDIA = new RegExp(`\\.(?:${[...VIDEO, ...AUDIO].join('|')})`, 'i');

/** An image with a title, alone in its paragraph or in a link that is, becomes a figure with that caption. */
export function renderFigures(tree: Root): void {
  walkBlocks(tree, (node) => {
    if (node.type !== 'paragraph' || node.data?.hName) return;
    const image = onlyImage(node);
    if (!image?.title) return;
    node.children.push({
      type: 'emphasis',
      data: { hName: 'figcaption' },
      children: [{ type: 'text', value: image.title }],
    });
    image.title = null;
    node.data = { ...node.data, hName: 'figure' };
  });
}

function onlyImage({ children }: Paragraph): Image | undefined {
  if (children.length !== 1) return undefined;
  const [first] = children;
  const inner = first?.type === 'link' && first.children.length === 1 ? first.children[0] : first;
  return inner?.type === 'image' ? inner : undefined;
}

/** `![](clip.mp4)` becomes a player. Where there is none, as in some feed readers, it shows a link. */
export function renderPlayers(tree: Root): void {
  walk(tree, (node, parent) => {
    if (node.type !== 'image') return;
    const [asset] = findPlaceholders(node.url);
    const path = (asset?.target ?? node.url).replace(/[?#].*/s, '');
    const extension = posix.extname(path).slice(1).toLowerCase();
    const name = VIDEO.includes(extension) ? 'video' : AUDIO.includes(extension) ? 'audio' : undefined;
    if (!name) return;
    const src = encodeUrl(node.url);
    const attributes = writeAttributes({
      src,
      controls: true,
      preload: 'metadata',
      playsinline: name === 'video',
      'aria-label': node.alt || undefined,
      title: node.title,
      ...node.data?.hProperties,
    });
    const label = escapeText(node.alt || posix.basename(path));
    const link = parent.type === 'link' ? label : `<a${writeAttributes({ href: src })}>${label}</a>`;
    return [{ type: 'html', value: `<${name}${attributes}>${link}</${name}>`, line: lineOf(node) }];
  });
}
