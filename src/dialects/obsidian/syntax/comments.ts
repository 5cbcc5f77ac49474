import type { Edit } from '../../../html/read-html.js';
import { MASK, maskCode } from '../../../shortcodes/mask-code.js';

/** Each takes a pass over the text. Past this many, code is searched too, which errs towards keeping things private. */
const MAX_REMASKS = 100;

/**
 * The edits that take out each `%% comment %%` outside code. As in Obsidian, one that is never closed runs to
 * the end of the text; a caller that cannot be sure of a note's origin may leave that one out.
 */
export function findComments(text: string): (Edit & { isClosed: boolean })[] {
  if (!text.includes('%%')) return [];
  const comments = [];
  let remasks = 0;
  let masked = maskCode(text);
  for (let start = masked.indexOf('%%'); start !== -1;) {
    const closer = text.indexOf('%%', start + 2);
    const end = closer === -1 ? text.length : closer + 2;
    // A comment on lines of its own takes its line break along, so that it does not split a paragraph or a table.
    const hasOwnLines = (start === 0 || text[start - 1] === '\n') && text[end] === '\n';
    comments.push({ start, end: hasOwnLines ? end + 1 : end, text: '', isClosed: closer !== -1 });
    // A backtick or a fence in a comment opens no code, so what follows has to be masked again.
    if (masked[end - 1] === MASK) {
      remasks++;
      masked = remasks > MAX_REMASKS ? text : masked.slice(0, end) + maskCode(`x${text.slice(end)}`).slice(1);
    }
    start = masked.indexOf('%%', end);
  }
  return comments;
}
