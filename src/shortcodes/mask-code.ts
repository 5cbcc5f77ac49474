import { markCodeLines } from '../content/code-lines.js';
import { applyEdits, type Edit } from '../html/read-html.js';

/** Stands for each character of code, so that a search of the masked text finds only prose, at its true offsets. */
export const MASK = '\uFDD2';

/** Markdown with its code blocks and code spans masked. */
export function maskCode(text: string): string {
  const lines = text.split('\n');
  return maskSpans(maskLines(lines, markCodeLines(lines)));
}

/** As `maskCode`, but indented code and `<pre>` elements stay. Inside HTML, indentation does not mean code. */
export function maskFencesAndSpans(text: string): string {
  const lines = text.split('\n');
  const onlyFences = lines.map((line) =>
    line.includes('```') || line.includes('~~~') ? line.trimStart() : '',
  );
  return maskSpans(maskLines(lines, markCodeLines(onlyFences)));
}

function maskLines(lines: string[], isCode: boolean[]): string {
  return lines.map((line, index) => (isCode[index] ? MASK.repeat(line.length) : line)).join('\n');
}

function maskSpans(text: string): string {
  if (!text.includes('`')) return text;
  // A span ends with its paragraph or list item at the latest.
  return text
    .split(/(?=\n[ \t>]*(?:\n|[-+*] |\d{1,9}[.)] |#{1,6} ))/)
    .map(maskSpansOfParagraph)
    .join('');
}

function maskSpansOfParagraph(text: string): string {
  const runs = [...text.matchAll(/`+/g)];
  const lastOfLength = new Map(runs.map((run) => [run[0].length, run.index]));
  const edits: Edit[] = [];
  let opener: { start: number; length: number } | undefined;
  for (const { 0: run, index } of runs) {
    if (opener?.length === run.length) {
      const end = index + run.length;
      edits.push({ start: opener.start, end, text: text.slice(opener.start, end).replace(/[^\n]/g, MASK) });
      opener = undefined;
    } else if (!opener && text[index - 1] !== '\\' && lastOfLength.get(run.length) !== index) {
      opener = { start: index, length: run.length };
    }
  }
  return applyEdits(text, edits);
}
