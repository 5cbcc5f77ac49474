import { markCodeLines } from './code-lines.js';

/** The line at which an unsettled git conflict begins. One that a post shows as code does not count. */
export function findConflictMarker(text: string): number | undefined {
  if (!text.includes('<<<<<<<')) return undefined;
  const lines = text.split(/\r\n?|\n/);
  const isCode = markCodeLines(lines);
  const start = lines.findIndex((line, index) => /^<{7}( |$)/.test(line) && !isCode[index]);
  // The closing marker may seem to be code, since each side of a conflict can open a fence.
  const isClosed = start !== -1 && lines.slice(start).some((line) => /^>{7}( |$)/.test(line));
  return isClosed ? start + 1 : undefined;
}
