import type { AlignType } from 'mdast';
import { trimSpace } from './line-cursor.js';

/** The source of each cell of a row. An escaped bar stays in its cell, with the backslash. */
export function splitRow(line: string): string[] {
  const row = trimSpace(line);
  const cells: string[] = [];
  let start = row.startsWith('|') ? 1 : 0;
  for (let bar = row.indexOf('|', start); bar !== -1; bar = row.indexOf('|', bar + 1)) {
    if (isEscaped(row, bar)) continue;
    cells.push(trimSpace(row.slice(start, bar)));
    start = bar + 1;
  }
  if (start < row.length) cells.push(trimSpace(row.slice(start)));
  return cells;
}

function isEscaped(row: string, at: number): boolean {
  let start = at;
  while (row[start - 1] === '\\') start--;
  return (at - start) % 2 === 1;
}

/** The alignment of each column, if the line is the rule under a table's head. */
export function readAlignments(line: string): AlignType[] | undefined {
  if (!/^[-:| \t]+$/.test(line) || !/[:|]/.test(line)) return undefined;
  const cells = splitRow(line);
  if (cells.length === 0 || !cells.every((cell) => /^:?-+:?$/.test(cell))) return undefined;
  return cells.map((cell) => {
    if (cell.endsWith(':')) return cell.startsWith(':') ? 'center' : 'right';
    return cell.startsWith(':') ? 'left' : null;
  });
}
