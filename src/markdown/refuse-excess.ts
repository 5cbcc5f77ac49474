import { markCodeLines } from '../post/code-lines.js';
import { LIMITS } from '../report/limits.js';
import { TalcError } from '../report/problem.js';

const TOO_DEEP = new RegExp(
  `^(?: {0,3}(?:> ?|[-+*] |\\d{1,9}[.)] )){${LIMITS.nesting + 1}}(?![-* ]*$)|^(?: {${LIMITS.nesting * 4}}|\\t{${LIMITS.nesting}})\\s*[-+*\\d]`,
);

/** remark's time grows with the square of these, so they are refused before it sees them. */
export function refuseExcess(text: string): void {
  const lines = text.split('\n');
  const isCode = markCodeLines(lines);
  let markers = 0;
  for (const [index, line] of lines.entries()) {
    if (isCode[index]) continue;
    if (TOO_DEEP.test(line)) throw nestedTooDeep(index + 1);
    if (/^\s*($|[|#]|[-+*] |\d+[.)] )/.test(line)) markers = 0;
    markers += line.match(/[*~[\]]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu)?.length ?? 0;
    if (markers <= LIMITS.paragraphMarkers) continue;
    const message = `this paragraph is past the limit of ${LIMITS.paragraphMarkers} brackets and emphasis marks`;
    throw new TalcError({
      line: index + 1,
      message,
      remedy: 'Break it up with blank lines, or make it a code block.',
    });
  }
}

export function nestedTooDeep(line?: number): TalcError {
  return new TalcError({
    line,
    message: `the text is nested deeper than the limit of ${LIMITS.nesting}`,
    remedy: 'Flatten it.',
  });
}
