// remark's time grows with the square of these counts. The block parser checks them before either path goes on,
// so a text that one path accepts is accepted by the other.
import type { Nodes } from 'mdast';
import { LIMITS } from '../diagnostics/limits.js';
import { TalcError } from '../diagnostics/problem.js';

const MARKER = /[*~`[\]]|<(?=\S)|:\/\/|(?<!\/)[wW]{3}\.|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;

/** For the text of a paragraph, a heading or a table cell that begins on `line`. */
export function refuseTooManyMarkers(source: string, line: number): void {
  if (source.length <= LIMITS.paragraphMarkers) return;
  let markers = 0;
  for (MARKER.lastIndex = 0; MARKER.test(source);) {
    if (++markers <= LIMITS.paragraphMarkers) continue;
    throw new TalcError({
      line,
      message: `this paragraph is past the limit of ${LIMITS.paragraphMarkers} marks of Markdown`,
      remedy: 'Break it up, or make it a code block.',
    });
  }
}

/** For emphasis and images within each other, in a block that begins on `line`. */
export function refuseDeepInlines(node: Nodes, line: number | undefined, depth = 0): void {
  if (!('children' in node)) return;
  if (depth > LIMITS.nesting) throw nestedTooDeep(line);
  for (const child of node.children) refuseDeepInlines(child, line, depth + 1);
}

/** Each use of a reference repeats its URL and title, so a short text could make any amount of HTML. */
export function tooMuchRepeated(line: number | undefined): TalcError {
  return new TalcError({
    line,
    message: `the links that use a definition are past the limit of ${LIMITS.repeatedCharacters} characters`,
    remedy: 'Put what the definition holds in a file, and link to that.',
  });
}

export function tooManyMissingCells(line: number): TalcError {
  return new TalcError({
    line,
    message: `the tables of this text are past the limit of ${LIMITS.missingCells} missing cells`,
    remedy: 'Give each row as many cells as the head, or end the table with a blank line.',
  });
}

export function nestedTooDeep(line?: number): TalcError {
  return new TalcError({
    line,
    message: `the text is nested deeper than the limit of ${LIMITS.nesting}`,
    remedy: 'Flatten it.',
  });
}
