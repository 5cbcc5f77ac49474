import { parseTree, type Node, type ParseError } from 'jsonc-parser';
import { LIMITS } from '../diagnostics/limits.js';
import { lineAt, TalcError } from '../diagnostics/problem.js';

/** Parses a JSON object as people write it: comments and trailing commas pass. */
export function parseJson(text: string, file: string): Node {
  refuseDeepNesting(text, file);
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  if (tree?.type === 'object' && errors.length === 0) return tree;
  throw new TalcError({
    file,
    line: lineAt(text, errors[0]?.offset ?? 0),
    message: 'is not a valid JSON object',
    remedy: 'Look here for a missing comma, bracket or straight double quote.',
  });
}

function refuseDeepNesting(text: string, file: string): void {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\\n]+|\\.)*"?|[[\]{}]/g)) {
    if (token === ']' || token === '}') depth = Math.max(0, depth - 1);
    else if ((token === '[' || token === '{') && ++depth > LIMITS.nesting) {
      const message = `is nested deeper than the limit of ${LIMITS.nesting}`;
      throw new TalcError({ file, line: lineAt(text, index), message, remedy: 'Flatten it.' });
    }
  }
}
