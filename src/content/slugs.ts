import { posix } from 'node:path';
import type { SlugStyle } from '../config/config.js';
import { textOf, type Post, type PostSource } from './post.js';

// Leaves room for a suffix within a file system's 255 bytes, and for a folder within Windows' 260 characters.
const MAX_SLUG_BYTES = 100;

/** Lower-case words of any script, joined by hyphens: safe as a file name, a ref and a URL. It may be empty. */
export function cleanSlug(text: string): string {
  const words = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/['’\p{Variation_Selector}\p{Cf}]/gu, '')
    .match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu);
  let slug = '';
  for (const character of words?.join('-') ?? '') {
    if (Buffer.byteLength(slug + character) > MAX_SLUG_BYTES) break;
    slug += character;
  }
  return slug.replace(/-$/, '').replace(/^(con|prn|aux|nul|com\d|lpt\d)$/, '$1-post');
}

const CLASSIC_NAMES: Record<string, string> = { '&': '-amp-', '"': '-quot-', $: '-d', '¨': '-t' };

function classicSlug(title: string): string {
  return title
    .replace(/[&"$¨]/g, (character) => CLASSIC_NAMES[character] ?? '')
    .toLowerCase()
    .replace(/[^0-9a-z]+/g, '-');
}

/** The name of a post's file or own folder, without its extension. */
export function stemOf({ path, folder }: PostSource): string {
  return folder ? posix.basename(folder) : posix.parse(path).name;
}

export function slugOf(post: Post, style: SlugStyle): string {
  const own = textOf(post, 'slug');
  // Windows cannot have these in a name, and a link would end at some of them.
  if (own) return own.normalize().replace(/[<>:"|?*#]+/g, '-');
  const stem = stemOf(post).replace(/^\d{4}-\d\d?-\d\d?-(?=.)/, '');
  const styled = inStyle(post, stem, style);
  const isUsable = /[\p{L}\p{N}]/u.test(styled) && Buffer.byteLength(styled) <= 250;
  return isUsable
    ? styled
    : cleanSlug(post.typedTitle) || cleanSlug(stem) || Buffer.from(stem).toString('hex').slice(0, 32);
}

function inStyle(post: Post, stem: string, style: SlugStyle): string {
  switch (style) {
    case 'classic':
      // A pair of quotes is not yet a letter of the title.
      return /[0-9a-z]/.test(classicSlug(post.typedTitle)) ? classicSlug(post.classicTitle) : '';
    case 'publisher':
      return post.typedTitle
        .toLowerCase()
        .replace(/[^\w\s]/g, '')
        .replace(/\s/g, '-');
    case 'filename':
      return stem.normalize().replace(/[\s<>:"\\|?*]+/g, '-');
    case 'unicode':
      return '';
  }
}

const SYMBOL_NAMES: Record<string, string> = {
  '+': 'plus',
  '#': 'sharp',
  '.': 'dot',
  '&': 'and',
  '/': 'slash',
};

/** Depends on the name alone, so a new tag never moves another's page, and tells C, C++ and C# apart. */
export function groupSlug(name: string): string {
  const spelled = name.replace(
    /[^\p{L}\p{N}\p{M}\s'’-]/gu,
    (symbol) => ` ${SYMBOL_NAMES[symbol] ?? `u${symbol.codePointAt(0)?.toString(16)}`} `,
  );
  return cleanSlug(spelled) || '-';
}
