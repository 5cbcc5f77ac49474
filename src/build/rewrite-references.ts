import { posix } from 'node:path';
import { markCodeLines } from '../content/code-lines.js';
import { applyEdits, type Edit } from '../html/read-html.js';
import { scanHtml } from '../html/scan-html.js';
import { EXTERNAL } from '../html/external-url.js';
import { decodePath, splitUrl } from './address.js';

/** Where Markdown and front matter name a file. The first group of each is the name. */
const NAMES = [
  { isUrl: false, pattern: /\]\(\s*<([^<>\n]+)>/dg },
  { isUrl: true, pattern: /\]\(\s*((?:[^\s<()]|\([^\s()]*\))+)/dg },
  { isUrl: false, pattern: /^[ >]*\[[^\]\n]+\]:\s*<([^<>\n]+)>/dgm },
  { isUrl: true, pattern: /^[ >]*\[[^\]\n]+\]:\s*([^\s<]\S*)/dgm },
  { isUrl: false, pattern: /\[\[([^[\]|#\n]+)/dg },
  {
    isUrl: false,
    pattern:
      /\b(?:cover|imageCover|image|featured_image|src|path)"?[ \t]*[:=][ \t]*["']?([^\s"',{}<>][^\r\n"',{}<>]*\.\w+)/dg,
  },
];

/**
 * A post's text, front matter included, with other names for some of the files that it links to. `renames` has
 * decoded, normalised paths as they count from the post. Code stays as it is.
 */
export function rewriteReferences(text: string, renames: ReadonlyMap<string, string>): string {
  const prose = withCodeBlanked(text);
  const edits: Edit[] = [];
  function rename(written: string, start: number, isUrl: boolean): void {
    const [path] = splitUrl(written);
    const name = EXTERNAL.test(path) ? undefined : renames.get(posix.normalize(decodePath(path)));
    if (name === undefined) return;
    const encoded = name.replace(/[\s%()"'<>&#?]/g, (character) => escapeByte(character));
    edits.push({ start, end: start + path.length, text: isUrl ? encoded : name });
  }
  for (const { start, end } of scanHtml(prose).links) rename(prose.slice(start, end), start, true);
  for (const { pattern, isUrl } of NAMES)
    for (const match of prose.matchAll(pattern)) rename(match[1] ?? '', match.indices?.[1]?.[0] ?? 0, isUrl);
  return applyEdits(text, edits);
}

function escapeByte(character: string): string {
  return Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
}

/** The same length, so that offsets hold. */
function withCodeBlanked(text: string): string {
  const lines = text.split('\n');
  const isCode = markCodeLines(lines.map((line) => line.trimEnd()));
  const blank = (code: string): string => ' '.repeat(code.length);
  return lines
    .map((line, index) => (isCode[index] ? blank(line) : line.replace(/(`{1,9})[^`].{0,999}?\1/g, blank)))
    .join('\n');
}
