import { writeDirective, type Attributes } from '../../../markdown/directives.js';
import { MASK, maskCode } from '../../../shortcodes/mask-code.js';
import type { Replacement, SourceText } from '../../../shortcodes/source-text.js';

/** `{: .a #b c="d"}`, or with a name and a colon in front, the definition of a list that others refer to. */
const ATTRIBUTE_LIST = /(?<!\\)\{:(?![:/])(?:(\w[\w-]*):)?((?:[^{}\\\n]|\\.|\n(?!\n))+)\}/g;
const ATTRIBUTE =
  /\s*(?:([a-z_][\w:-]*)=(?:"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|([^\s"']+))|([.#]?)([^\s.#="',:]+))\s*/giy;
const ABBREVIATION = /^ {0,3}\*\[([^\]\n]+)\]:(.*)$/gm;
const EXTENSION = /\{::(\w+)[^{}\n]*?(?:\/\}|\}((?:(?!\{::)[^])*?)\{:\/\1?\})/dg;
const END_OF_BLOCK = /^\^[ \t]*$/gm;
const LIST_MARKER = /^[\s>]*(?:[-+*]|\d{1,9}\.)[ \t]+$/;

/** How far to look around a list. It keeps a text with many lists linear. */
const REACH = 2000;

interface AttributeList {
  attributes: Attributes;
  /** The bare words: `toc`, or the names of definitions. */
  references: string[];
}

/** Turns kramdown's attribute lists, abbreviations and extensions into directives for the Markdown tree. */
export function replaceAttributeLists(source: SourceText): SourceText {
  const { text } = source;
  if (!/\{:|\*\[|^\^/m.test(text)) return source;
  const masked = maskCode(text);
  const replace = (match: RegExpExecArray, replacement: string): Replacement => ({
    start: match.index,
    end: match.index + match[0].length,
    text: replacement,
  });

  const extensions = [...masked.matchAll(EXTENSION)].map((match) =>
    replace(match, match[1] === 'nomarkdown' ? text.slice(...(match.indices?.[2] ?? [0, 0])) : ''),
  );
  const abbreviations = [...masked.matchAll(ABBREVIATION)].map((match) => {
    const title = text
      .slice(match.index + match[0].length - (match[2]?.length ?? 0), match.index + match[0].length)
      .trim();
    return replace(match, writeDirective({ type: 'abbreviation', text: match[1] ?? '', title }));
  });
  const blockEnds = [...masked.matchAll(END_OF_BLOCK)].map((match) => replace(match, '<!---->'));
  return source.replace([...extensions, ...abbreviations, ...blockEnds, ...findAttributeLists(text, masked)]);
}

function findAttributeLists(text: string, masked: string): Replacement[] {
  const matches = [...masked.matchAll(ATTRIBUTE_LIST)];
  const definitions = new Map(
    matches.flatMap(([, name, inner = '']) => (name ? [[name, parseList(inner)] as const] : [])),
  );
  // With the lists blanked, a line that holds several of them is seen to hold nothing else.
  const blanked = masked.replace(ATTRIBUTE_LIST, (list) => '\0'.repeat(list.length));

  return matches.flatMap(({ 0: typed, 1: name, 2: inner = '', index: start }): Replacement[] => {
    const list = parseList(inner);
    if (!list) return [];
    const end = start + typed.length;
    const reachStart = Math.max(0, start - REACH);
    const lineStart = reachStart + blanked.slice(reachStart, start).lastIndexOf('\n') + 1;
    const lineEnd = end + blanked.slice(end, end + REACH).search(/\n|$/);
    const before = blanked.slice(lineStart, start).replaceAll('\0', '');
    const after = blanked.slice(end, lineEnd).replaceAll('\0', '');
    const isOwnLine = /^[\s>]*$/.test(before) && after.trim() === '';
    if (name) return isOwnLine ? [{ start, end, text: '' }] : [];
    const attributes = [
      ...list.references.map((each) => definitions.get(each)?.attributes ?? {}),
      list.attributes,
    ].reduce(merge);

    if (isOwnLine && list.references.includes('toc')) {
      return [{ start, end, text: writeDirective({ type: 'contents', attributes }) }];
    }
    if (isOwnLine) {
      const target = followsBlock(blanked, lineStart) ? 'previous' : 'next';
      return [{ start, end, text: writeDirective({ type: 'attributes', target, attributes }) }];
    }
    if (LIST_MARKER.test(before)) {
      // At the start of the item, the comment would make its whole line raw HTML.
      const directive = writeDirective({ type: 'attributes', target: 'parent', attributes });
      return [
        { start, end: end + Math.max(0, after.search(/\S/)), text: '' },
        { start: lineEnd, end: lineEnd, text: directive },
      ];
    }
    if (!/[)\]*_~>]$/.test(before) && !before.endsWith(MASK)) return [];
    return [
      {
        start,
        end,
        text: writeDirective({ type: 'attributes', target: 'previous', attributes, fallback: typed }),
      },
    ];
  });
}

/** Whether a line has text right above it, with only other attribute lists between. */
function followsBlock(blanked: string, lineStart: number): boolean {
  const above = blanked
    .slice(Math.max(0, lineStart - REACH), lineStart)
    .split('\n')
    .slice(0, -1);
  const line = above.findLast((each) => !each.includes('\0') || /[^\s>\0]/.test(each));
  return /[^\s>]/.test(line ?? '');
}

/** Undefined for text that only looks like a list, such as Ruby's `{:id => 1}`. */
function parseList(inner: string): AttributeList | undefined {
  let attributes: Attributes = {};
  const references: string[] = [];
  let length = 0;
  for (const [whole, key, double, single, bare, sign, word = ''] of inner.matchAll(ATTRIBUTE)) {
    length += whole.length;
    if (key)
      attributes = merge(attributes, { [key]: (double ?? single ?? bare ?? '').replace(/\\(["'}])/g, '$1') });
    else if (sign) attributes = merge(attributes, sign === '.' ? { class: word } : { id: word });
    else references.push(word);
  }
  return length === inner.length ? { attributes, references } : undefined;
}

function merge(first: Attributes, second: Attributes): Attributes {
  const merged = { ...first, ...second };
  if (first.class && second.class) merged.class = `${first.class} ${second.class}`;
  return merged;
}
