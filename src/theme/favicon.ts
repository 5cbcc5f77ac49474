import { escapeHtml } from '../html/escape-html.js';

/** The same as `--accent` in talc.css. */
const DEFAULT_ACCENT = '#a4401d';
/** A letter or digit with its accents, a flag, or an emoji with all that is joined to it. */
const INITIAL =
  /[\p{L}\p{N}]\p{M}*|\p{RI}{2}|\p{Extended_Pictographic}(?:\p{M}|\p{Emoji_Modifier}|\u200d\p{Extended_Pictographic})*/u;

/** The title's initial on the accent colour. The reader's own fonts draw it, so it works in every script. */
export function faviconSvg(title: string, accent = DEFAULT_ACCENT): string {
  const initial = INITIAL.exec(title)?.[0];
  // Upper case would make two letters of some, such as ß.
  const letter = initial?.toUpperCase().length === initial?.length ? initial?.toUpperCase() : initial;
  const mark = letter
    ? `<text x="32" y="32" dy=".35em" text-anchor="middle" font-family="Charter, Georgia, serif" font-size="44" font-weight="700" fill="#fff">${letter}</text>`
    : '<circle cx="32" cy="32" r="13" fill="#fff"/>';
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 64 64"><rect width="64" height="64" rx="14" fill="${escapeHtml(accent)}"/>${mark}</svg>\n`;
}
