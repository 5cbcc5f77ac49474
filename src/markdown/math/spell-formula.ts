import type { MathNode } from './math-node.js';

const INVISIBLE = /[\u2061-\u2064\u200b]|\p{Variation_Selector}/gu;

/** A formula as one would type it on a line, such as `(a+b)/2`: for descriptions, contents and search. */
export function spellFormula(node: MathNode): string {
  return spell(node)
    .replace(/[\u{1d400}-\u{1d7ff}]/gu, (letter) => letter.normalize('NFKC'))
    .replace(/\s+/g, ' ')
    .trim();
}

function spell(node: MathNode): string {
  if (node.text !== undefined) return node.text.replace(INVISIBLE, '');
  const parts = (node.children ?? []).map(spell);
  const [base = '', second = '', third = ''] = parts;
  switch (node.type) {
    case 'mfrac':
      return node.attributes?.linethickness === '0px'
        ? `${base} ${second}`
        : `${group(base)}/${group(second)}`;
    case 'msup':
      return base + script('^', second);
    case 'msub':
      return base + script('_', second);
    case 'munder':
      return isAccent(second) ? base : `${base}${script('_', second)} `;
    case 'mover':
      return isAccent(second) ? base : base + script('^', second);
    case 'msubsup':
    case 'munderover':
      return `${base}${script('_', second)}${script('^', third)} `;
    case 'msqrt':
      return `√${group(parts.join(''))}`;
    case 'mroot':
      return `${group(base)}^(1/${second})`;
    case 'mtable':
      return parts.map((row) => row.trim()).join('; ');
    case 'mtr':
      return parts.join(' ');
    case 'mspace':
      return ' ';
    case 'mphantom':
      return '';
    default:
      // `1\frac{1}{2}` is not eleven halves.
      return parts
        .map((part, index) => (/^\d+\//.test(part) && /\d$/.test(parts[index - 1] ?? '') ? ` ${part}` : part))
        .join('');
  }
}

function isAccent(text: string): boolean {
  return !/[\p{Lu}\p{Ll}\p{Lo}\p{N}]/u.test(text);
}

function script(sign: string, text: string): string {
  return /^[′″‴]*$/.test(text) ? text : sign + group(text);
}

function group(text: string): string {
  const inner = text.trim();
  return /^(?:[\d.]+|\p{L}+|\([^()]*\)|.)$/u.test(inner) ? inner : `(${inner})`;
}
