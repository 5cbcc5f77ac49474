import { LIMITS } from '../diagnostics/limits.js';
import { lineAt, TalcError } from '../diagnostics/problem.js';
import { markCodeLines } from './code-lines.js';
import { isMarkdown } from './find-sources.js';
import type { Prose } from './post.js';

const MARKER = /^\s*<(\/?)block\s+([\w-]+)\s*>\s*$/;

export interface SourceLine {
  text: string;
  file: string;
  number: number;
  /** For a line of an included file, the post's line that includes it. */
  lineInPost: number;
  isCode: boolean;
}

/** The lines of a file's body, without the blank ones at its start. */
export function bodyLines(file: string, { text, body }: Prose): SourceLine[] {
  const trimmed = body.replace(/^\n+/, '');
  const lines = trimmed.replace(/\n$/, '').split('\n');
  const isCode = isMarkdown(file) ? markCodeLines(lines) : [];
  // Templar's metadata lines may stand anywhere, so the others are found again among the file's.
  const fileLines = text.endsWith(trimmed) ? undefined : text.split('\n');
  let number = fileLines ? 0 : lineAt(text, text.length - trimmed.length) - 1;
  return lines.map((line, index) => {
    number = (fileLines && fileLines.indexOf(line, number) + 1) || number + 1;
    return { text: line, file, number, lineInPost: number, isCode: isCode[index] ?? false };
  });
}

export function errorAt({ file, number }: SourceLine, message: string, remedy: string): TalcError {
  return new TalcError({ file, line: number, message, remedy });
}

/** Takes the `<block>` lines out, and gives the lines within each pair. The first of a repeated name counts. */
export function findBlocks(all: SourceLine[]): { lines: SourceLine[]; blocks: Map<string, SourceLine[]> } {
  const lines: SourceLine[] = [];
  const blocks = new Map<string, SourceLine[]>();
  const open: { name: string; from: number; line: SourceLine }[] = [];

  for (const line of all) {
    const [, slash, name] = (line.isCode ? null : MARKER.exec(line.text)) ?? [];
    if (name === undefined) {
      lines.push(line);
    } else if (!slash) {
      if (name === 'all')
        throw errorAt(line, 'the block name "all" stands for the whole file', 'Choose another name.');
      open.push({ name, from: lines.length, line });
      if (open.length > LIMITS.nesting) {
        throw errorAt(
          line,
          `blocks are nested deeper than the limit of ${LIMITS.nesting}`,
          'Close some of them first.',
        );
      }
    } else {
      const block = open.pop();
      if (block?.name !== name) {
        const remedy = block ? `Close "${block.name}" first.` : `Add <block ${name}> above.`;
        throw errorAt(line, `</block ${name}> closes nothing`, remedy);
      }
      if (!blocks.has(name)) blocks.set(name, lines.slice(block.from));
    }
  }
  const [unclosed] = open;
  if (unclosed) {
    throw errorAt(
      unclosed.line,
      `<block ${unclosed.name}> is never closed`,
      `Add </block ${unclosed.name}>.`,
    );
  }
  return { lines, blocks };
}
