import MarkdownIt, { type StateBlock } from 'markdown-it';
import { leanState } from './lean-state.js';
import { unsure } from './unsure.js';

/** markdown-it, set to leave URLs as written and to know the simplest footnotes. */
export const tokenizer = new MarkdownIt({ html: true, maxNesting: 100 });
tokenizer.block.State = leanState(tokenizer.block.State);
tokenizer.normalizeLink = (url) => url;
tokenizer.validateLink = () => true;
tokenizer.block.ruler.before('table', 'footnote', footnote, {
  alt: ['paragraph', 'reference', 'blockquote'],
});

function lineText(state: StateBlock, line: number): string {
  return state.src.slice(state.bMarks[line], state.eMarks[line]);
}

/** Takes a top-level footnote of one paragraph, and leaves every other to remark. */
function footnote(state: StateBlock, start: number, end: number, isInterrupting: boolean): boolean {
  if (!state.src.startsWith('[^', (state.bMarks[start] ?? 0) + (state.tShift[start] ?? 0))) return false;
  if (!lineText(state, start).includes(']:')) return false;
  const match = /^\[\^([\w-]{1,99})\]: +((?:[\p{L}"“(]|\[[^^\]]+\]\(|[*_]+\p{L}|`\w|<https?:).*)$/su.exec(
    lineText(state, start),
  );
  if (!match || isInterrupting || state.level > 0) unsure();

  let next = start + 1;
  const lines = [match[2]];
  while (next < end && /^ *\p{L}[^|]*$/u.test(lineText(state, next))) lines.push(lineText(state, next++));
  const following = state.skipEmptyLines(next);
  if (following < end && !(following === next ? /^\[\^[\w-]+\]: / : /^\S/).test(lineText(state, following)))
    unsure();

  const token = state.push('footnote', '', 0);
  token.info = (match[1] ?? '').toLowerCase();
  token.content = lines.join('\n').replace(/[ \t]+$/, '');
  token.map = [start, next];
  state.line = next;
  return true;
}
