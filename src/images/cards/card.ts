import { TalcError } from '../../diagnostics/problem.js';
import { digest } from '../../fs/digest.js';
import { hasSignature } from '../formats/bytes.js';

export const CARD_SIZE = { width: 1200, height: 630 };

/** What a social card shows. */
export interface Card {
  title: string;
  /** Ways to name the site, and to write the date. The first of each that the fonts can draw is used. */
  siteNames: string[];
  dates: string[];
  /** A CSS colour. */
  accent?: string;
}

/** TrueType, Apple's TrueType, OpenType with PostScript outlines, and a collection. */
const FONT_SIGNATURES = ['\0\x01\0\0', 'true', 'OTTO', 'ttcf'];

export interface SiteFont {
  key: string;
  /** In shared memory, because a font for Chinese or Japanese is too large to copy for each card. */
  bytes: Uint8Array;
}

export function toSiteFont(file: string, bytes: Buffer | undefined): SiteFont {
  if (!bytes)
    throw new TalcError({
      file,
      message: 'does not exist',
      remedy: 'Add the font, or correct socialCards.font.',
    });
  if (!FONT_SIGNATURES.some((signature) => hasSignature(bytes, signature)))
    throw new TalcError({
      file,
      message: hasSignature(bytes, 'wOF') ? 'is a WOFF font, which social cards cannot use' : 'is not a font',
      remedy: 'Name a .ttf or .otf file in socialCards.font.',
    });
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  return { key: digest(bytes), bytes: shared };
}
