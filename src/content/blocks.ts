import { LIMITS } from '../diagnostics/limits.js';
import { TalcError } from '../diagnostics/problem.js';
import { markCodeLines } from './code-lines.js';
import { isMarkdown } from './find-sources.js';
import type { Prose } from './post.js';

const MARKER = /^\s*<(\/?)block\s+([\w-]+)\s*>\s*$/;

export interface SourceLine {
  text: string;
  file: string;
  isCode: boolean;
  /** Worked out only for an error. */
  number(): number;
}

export function sourceLines(file: string, { text, body }: Prose): SourceLine[] {
  const lines = body.replace(/^\n+|\n$/g, '').split('\n');
  const isCode = isMarkdown(file) ? markCodeLines(lines) : [];
  // The body has lost its metadata lines, so a line is found again by its text and its count.
  const number = (index: number): number => {
    let repeats = lines.slice(0, index).filter((line) => line === lines[index]).length;
    return text.split('\n').findIndex((line) => line === lines[index] && repeats-- === 0) + 1;
  };
  return lines.map((line, index) => ({
    text: line,
    file,
    isCode: isCode[index] ?? false,
    number: () => number(index),
  }));
}

/** Takes the `<block>` lines out, and gives the lines within each pair. The first of a repeated name counts. */
export function findBlocks(all: SourceLine[]): { lines: SourceLine[]; blocks: Map<string, SourceLine[]> } {
  const lines: SourceLine[] = [];
  const blocks = new Map<string, SourceLine[]>();
  const open: { name: string; from: number; line: SourceLine }[] = [];
  const refuse = (line: SourceLine, message: string, remedy: string): TalcError =>
    new TalcError({ file: line.file, line: line.number(), message, remedy });

  for (const line of all) {
    const [, slash, name] = (line.isCode ? null : MARKER.exec(line.text)) ?? [];
    if (name === undefined) {
      lines.push(line);
    } else if (!slash) {
      if (name === 'all')
        throw refuse(line, 'the block name "all" stands for the whole file', 'Choose another name.');
      if (open.push({ name, from: lines.length, line }) > LIMITS.nesting) {
        throw refuse(
          line,
          `blocks are nested deeper than the limit of ${LIMITS.nesting}`,
          'Close some of them first.',
        );
      }
    } else {
      const block = open.pop();
      if (block?.name !== name) {
        throw refuse(
          line,
          `</block ${name}> closes nothing`,
          block ? `Close "${block.name}" first.` : `Add <block ${name}> above.`,
        );
      }
      if (!blocks.has(name)) blocks.set(name, lines.slice(block.from));
    }
  }
  const [unclosed] = open;
  if (unclosed)
    throw refuse(unclosed.line, `<block ${unclosed.name}> is never closed`, `Add </block ${unclosed.name}>.`);
  return { lines, blocks };
}
