import type { Root } from 'mdast';
import { leavesOf, walkTextBlocks, type Leaf } from '../walk.js';

/** The opening and closing marks of a quotation, then of one within it, and the languages that use them. */
const QUOTES: Record<string, string> = {
  '„“‚‘': 'de cs sk sl bg lt et is ka mk',
  '„”‚’': 'hr sr bs',
  '„”«»': 'pl ro',
  '„”»«': 'hu',
  '«»“”': 'fr es it ca el gl eu pt-pt sq hy',
  '«»„“': 'ru uk be kk',
  '«»‘’': 'no nb nn',
  '«»‹›': 'de-ch de-li fa ar',
  '»«›‹': 'da',
  '””’’': 'sv fi he',
  '「」『』': 'ja zh-tw zh-hk zh-mo zh-hant',
};
const ENGLISH = '“”‘’';
const NARROW_SPACE = '\u202f';

/** `--flag` is no dash, and neither is `-->` or a longer rule. */
const SIGN = /["']|(?<![-<]|<!)(?:---|(?<=\S)--|--(?![a-zA-Z]))(?![->])|(?<![./])\.\.\.(?![./])/g;
const ELISION = /^(?:\d\d(?:s|\b(?!'))|(?:tis|twas|til|em|cause|n|t)\b)/i;
const BEFORE_OPENING = /^$|[\s([{<—–\-/"'¿¡]/;
const AFTER_CLOSING = /^$|[\s)\]}.,;:!?]/;

function quotesFor(language: string): string {
  const parts = language.toLowerCase().split(/[-_]/);
  for (const tag of [parts.slice(0, 2).join('-'), parts[0] ?? '']) {
    const found = Object.keys(QUOTES).find((marks) => QUOTES[marks]?.split(' ').includes(tag));
    if (found) return found;
  }
  return ENGLISH;
}

/** Curly quotes as the language has them, dashes for `--` and `---`, and an ellipsis for `...`. */
export function applyTypography(tree: Root, language: string): void {
  const quotes = [...quotesFor(language)];
  if (/^fr\b/i.test(language)) quotes.splice(0, 2, `«${NARROW_SPACE}`, `${NARROW_SPACE}»`);
  walkTextBlocks(tree, (block) => setBlock(leavesOf(block), quotes));
}

function setBlock(leaves: Leaf[], quotes: string[]): void {
  const open = { '"': false, "'": false };
  for (const [index, leaf] of leaves.entries()) {
    const { node } = leaf;
    if (node.type !== 'text' || node.isEscaped || leaf.isInCode || isAddress(leaf)) continue;
    const { value } = node;
    const set = value.replace(SIGN, (sign, at: number) => {
      if (sign !== '"' && sign !== "'") return sign === '...' ? '…' : sign === '--' ? '–' : '—';
      const before = value.charAt(at - 1) || neighbour(leaves, index, -1).slice(-1);
      const after = value.slice(at + 1, at + 8) || neighbour(leaves, index, 1).slice(0, 8);
      // The mark just before is still straight here, so only the state tells which way it faced.
      const followsClosing = (before === '"' || before === "'") && !open[before];
      const role = roleOf(sign, followsClosing ? 'x' : before, after, open[sign]);
      if (role === 'measure') return sign;
      if (role === 'apostrophe') return '’';
      open[sign] = role === 'opening';
      return quotes[(sign === '"' ? 0 : 2) + (role === 'opening' ? 0 : 1)] as string;
    });
    // French writers may have typed the spaces themselves.
    node.value = set.includes(NARROW_SPACE) ? set.replace(/(?<=«\u202f) | (?=\u202f»)/g, '') : set;
  }
}

function isAddress({ node, parent }: Leaf): boolean {
  return parent.type === 'link' && node.type === 'text' && parent.url.endsWith(node.value);
}

/** The nearest text on one side. Tags are looked through; code, images and formulas count as a word. */
function neighbour(leaves: Leaf[], index: number, step: 1 | -1): string {
  for (let at = index + step; at >= 0 && at < leaves.length; at += step) {
    const { node } = leaves[at] as Leaf;
    if (node.type === 'text' && node.value !== '') return node.value;
    if (node.type === 'break') return ' ';
    if (node.type === 'footnoteReference') return step === 1 ? ' ' : '.';
    if (node.type !== 'html' && node.type !== 'text') return 'x';
  }
  return '';
}

function roleOf(
  sign: '"' | "'",
  before: string,
  after: string,
  isOpen: boolean,
): 'opening' | 'closing' | 'apostrophe' | 'measure' {
  const mayOpen = BEFORE_OPENING.test(before) || /[“‘«„「]/.test(before);
  const mayClose = AFTER_CLOSING.test(after.charAt(0));
  if (/\d/.test(before) && !isOpen && !/^\p{L}/u.test(after)) return 'measure';
  if (sign === '"') {
    if (mayOpen !== mayClose && (mayClose || !isOpen || /^$|\s/.test(before)))
      return mayOpen ? 'opening' : 'closing';
    return isOpen ? 'closing' : 'opening';
  }
  if (mayOpen && !mayClose && !(isOpen && /\S/.test(before)))
    return ELISION.test(after) ? 'apostrophe' : 'opening';
  const isInWord = /^[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}]/u.test(after) && /[\p{L}\d]/u.test(before);
  if (isOpen && !isInWord) return 'closing';
  return /^[\u2e80-\uffef]{2}/.test(before + after) ? 'opening' : 'apostrophe';
}
