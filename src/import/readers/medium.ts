import { posix } from 'node:path';
import type { Element } from 'hast';
import { toHtml } from 'hast-util-to-html';
import {
  attribute,
  find,
  findAll,
  hasClass,
  parseHtml,
  plainText,
  replaceElements,
} from '../convert/tree.js';
import type { ExportedBlog, ExportedCover, ExportedPost } from '../exported-blog.js';
import type { ExportFile } from '../source/open-export.js';
import { readDocument, refuseLargeDocuments } from '../source/read-document.js';
import { lastSegment, parseWebUrl } from '../urls.js';
import { authorNames, distinct, oneLine, readDate } from './fields.js';

/** Of the archive's folders only `posts` is opened. The others hold the account's address, sessions and contacts. */
export function mayBeMediumPost({ name }: ExportFile): boolean {
  return /(^|(^|\/)posts\/)[^/]+\.html$/.test(name);
}

/** Undefined if no file is a Medium story. */
export async function readMedium(files: ExportFile[]): Promise<ExportedBlog | undefined> {
  refuseLargeDocuments(files);
  const posts: ExportedPost[] = [];
  for (const file of files) {
    const post = readStory(posix.basename(file.name, '.html'), await readDocument(file));
    if (post) posts.push(post);
  }
  return posts.length > 0
    ? { platform: 'Medium', url: 'https://medium.com/', posts, skipped: new Map() }
    : undefined;
}

function readStory(name: string, html: string): ExportedPost | undefined {
  const page = parseHtml(html);
  const body = find(page, (node) => hasClass(node, 'e-content') && attribute(node, 'dataField') === 'body');
  if (!body) return undefined;
  const textIn = (className: string): string => oneLine(plainText(find(page, `.${className}`)));
  const footer = findAll(page, 'footer').at(-1);
  const links = findAll(footer, 'a').map((link) => attribute(link, 'href'));
  const canonical = parseWebUrl(attribute(find(footer, '.p-canonical'), 'href'));
  const shortLink = links.find((link) => link.startsWith('https://medium.com/p/'));
  const date = readDate(attribute(find(footer, '.dt-published'), 'dateTime'));
  const [title, description] = [textIn('p-name'), textIn('p-summary')];
  // Medium exports a reply to another story as a story, and only its bare form tells it apart.
  const isReply = !description && !find(body, ({ tagName }) => /^(h\d|figure|pre)$/.test(tagName));
  const withoutId = (text: string): string => text.replace(/(^|-+)[\da-f]{10,14}$/, '');

  removeRepeats(body, title, description);
  const cover = takeCover(body);
  return {
    id: shortLink ?? canonical?.href ?? `medium:${name}`,
    title,
    slug: withoutId(lastSegment(canonical)),
    status: name.startsWith('draft_') || !(canonical ?? date) ? 'draft' : isReply ? 'reply' : 'published',
    isPage: false,
    html: toHtml(body.children),
    url: canonical?.href,
    date,
    authors: authorNames([textIn('p-author')]),
    tags: distinct(findAll(footer, '.p-tag').map((tag) => oneLine(plainText(tag)))),
    categories: [],
    description,
    cover,
    losses: [],
  };
}

/** The body opens with a rule, the title and the subtitle, which the page's own heading replaces. */
function removeRepeats(body: Element, title: string, description: string): void {
  const letters = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, '');
  const rule = find(body, '.section-divider');
  const heading = find(body, '.graf--title') ?? find(body, ({ tagName }) => /^h\d$/.test(tagName));
  const subtitle = find(body, '.graf--subtitle');
  replaceElements(body, (node) => {
    const repeated = node === heading ? title : node === subtitle ? description : undefined;
    const isRepeat = repeated !== undefined && letters(plainText(node)) === letters(repeated);
    return node === rule || isRepeat ? [] : undefined;
  });
}

/** An image above all the text becomes the cover. */
function takeCover(body: Element): ExportedCover | undefined {
  const first = find(body, '.graf');
  const image = first?.tagName === 'figure' && !hasClass(first, 'is-partialWidth') && find(first, 'img');
  if (!image || find(first, '.graf-imageAnchor')) return undefined;
  replaceElements(body, (node) => (node === first ? [] : undefined));
  const caption = toHtml(find(first, 'figcaption')?.children ?? []);
  return { url: attribute(image, 'src'), alt: attribute(image, 'alt'), caption };
}
