import { markCodeLines } from '../content/code-lines.js';
import { LIMITS } from '../diagnostics/limits.js';
import { TalcError } from '../diagnostics/problem.js';

const TOO_DEEP = new RegExp(
  `^(?: {0,3}(?:> ?|[-+*] |\\d{1,9}[.)] )){${LIMITS.nesting + 1}}(?![-* ]*$)|^(?: {${LIMITS.nesting * 4}}|\\t{${LIMITS.nesting}})\\s*[-+*\\d]`,
);

const MARKER = /[*~`[\]]|<(?=\S)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;

/** remark's time grows with the square of these, so they are refused before it sees them. */
export function refuseExcess(text: string): void {
  const lines = text.split('\n');
  const isCode = markCodeLines(lines);
  let [markers, columns, pieces] = [0, 0, 0];
  for (const [index, line] of lines.entries()) {
    if (isCode[index]) continue;
    if (TOO_DEEP.test(line)) throw nestedTooDeep(index + 1);
    if (/^\s*($|[|#]|[-+*] |\d+[.)] )/.test(line)) markers = 0;
    const found = line.match(MARKER)?.length ?? 0;
    // A table's short rows are filled up to the width of its head.
    columns = line.trim() === '' ? 0 : Math.max(columns, line.split('|').length);
    markers += found;
    pieces += found + columns;
    const [what, limit] =
      markers > LIMITS.paragraphMarkers
        ? ['paragraph', LIMITS.paragraphMarkers]
        : ['text', LIMITS.markdownPieces];
    if (markers <= LIMITS.paragraphMarkers && pieces <= LIMITS.markdownPieces) continue;
    const message = `this ${what} is past the limit of ${limit} marks of Markdown`;
    throw new TalcError({ line: index + 1, message, remedy: 'Break it up, or make it a code block.' });
  }
}

export function nestedTooDeep(line?: number): TalcError {
  return new TalcError({
    line,
    message: `the text is nested deeper than the limit of ${LIMITS.nesting}`,
    remedy: 'Flatten it.',
  });
}
