import { slug } from 'github-slugger';
import { writeDirective } from '../../../markdown/directives.js';
import { maskCode } from '../../../shortcodes/mask-code.js';
import type { Replacement, SourceText } from '../../../shortcodes/source-text.js';

/** `^id` at the end of a paragraph or list item, or on a line of its own after any other block. */
const BLOCK_ID = /(?:^|[ \t])\^([a-z\d-]+)[ \t]*$/gim;
const HEADING = /^(#{1,6})[ \t]/;
const LIST_ITEM = /^[ \t]*(?:[-+*]|\d{1,9}[.)])[ \t]+/;

/** Turns each block id into the id of its element. In an embedded copy it is dropped, as the note's own page has it. */
export function replaceBlockIds(source: SourceText, keepsIds: boolean): SourceText {
  if (!source.text.includes('^')) return source;
  const { text } = source;
  const replacements = [...maskCode(text).matchAll(BLOCK_ID)].map(
    ({ 0: whole, 1: id = '', index }): Replacement => {
      const isOwnLine = /^[\s>]*$/.test(text.slice(text.lastIndexOf('\n', index) + 1, index));
      const target = isOwnLine ? 'previous' : 'parent';
      const directive = keepsIds ? writeDirective({ type: 'attributes', target, attributes: { id } }) : '';
      return { start: index, end: index + whole.length, text: directive };
    },
  );
  return source.replace(replacements);
}

/** What a link's fragment names: the block with that `^id`, or a heading and all below it. */
export function findPart(text: string, fragment: string): string | undefined {
  const lines = text.split('\n');
  const masked = maskCode(text).split('\n');
  const range = fragment.startsWith('^') ? findBlock(masked, fragment) : findSection(lines, masked, fragment);
  if (!range) return undefined;
  const part = lines.slice(range.start, range.end);
  const indent = part[0]?.search(/\S/) ?? 0;
  return part.map((line) => line.slice(Math.min(indent, Math.max(0, line.search(/\S/))))).join('\n');
}

function findSection(
  lines: string[],
  masked: string[],
  title: string,
): { start: number; end: number } | undefined {
  const levels = masked.map((line) => HEADING.exec(line)?.[1]?.length ?? Infinity);
  const start = lines.findIndex(
    (line, index) => levels[index] !== Infinity && slug(line.replace(HEADING, '').trim()) === slug(title),
  );
  if (start === -1) return undefined;
  const end = levels.findIndex((level, index) => index > start && level <= (levels[start] ?? 0));
  return { start, end: end === -1 ? lines.length : end };
}

function findBlock(lines: string[], id: string): { start: number; end: number } | undefined {
  const last = lines.findIndex((line) => line.trim() === id || line.trimEnd().endsWith(` ${id}`));
  if (last === -1) return undefined;
  const isOwnLine = lines[last]?.trim() === id;
  let start = isOwnLine && lines[last - 1]?.trim() === '' ? Math.max(0, last - 2) : last;
  const startsBlock = (index: number): boolean =>
    !lines[index - 1]?.trim() ||
    HEADING.test(lines[index - 1] ?? '') ||
    (!isOwnLine && LIST_ITEM.test(lines[index] ?? ''));
  while (!startsBlock(start)) start--;
  return { start, end: last + 1 };
}
