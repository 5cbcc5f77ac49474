import type { PhrasingContent } from 'mdast';
import { unsure } from './unsure.js';

/** A run of `*`, `_` or `~` that may yet become emphasis. */
export interface Run {
  type: 'run';
  marker: string;
  length: number;
  opens: boolean;
  closes: boolean;
}

export type Piece = PhrasingContent | Run;

const [WORD, SPACE, PUNCTUATION] = [0, 1, 2];

function classify(character: string): number {
  if (character === '' || character === ' ') return SPACE;
  if (character >= 'a' && character <= 'z') return WORD;
  return /\s/.test(character) ? SPACE : /[\p{P}\p{S}]/u.test(character) ? PUNCTUATION : WORD;
}

/** Undefined for a run that is only text. */
export function toRun(marker: string, length: number, previous: string, next: string): Run | undefined {
  const [before, after] = [classify(previous), classify(next)];
  const left = after === WORD || (after === PUNCTUATION && before !== WORD) || next === '~';
  const right =
    before === WORD || (before === PUNCTUATION && after !== WORD) || (previous === '~' && marker !== '~');
  const opens = marker === '_' ? left && (before !== WORD || !right) : left;
  const closes = marker === '_' ? right && (after !== WORD || !left) : right;
  return (opens || closes) && (marker !== '~' || length < 3)
    ? { type: 'run', marker, length, opens, closes }
    : undefined;
}

function pairs(opener: Run, closer: Run): boolean {
  if (!opener.opens || opener.marker !== closer.marker) return false;
  if (closer.marker === '~') return opener.length === closer.length;
  // CommonMark's rule of three. remark applies it to what is left of each run.
  return !(
    (opener.closes || closer.opens) &&
    closer.length % 3 !== 0 &&
    (opener.length + closer.length) % 3 === 0
  );
}

/** Pairs up the runs, and joins what remains of them to the text around. */
export function resolveEmphasis(pieces: Piece[]): PhrasingContent[] {
  const done: Piece[] = [];
  const waiting: number[] = [];
  for (const piece of pieces) {
    if (piece.type !== 'run') {
      done.push(piece);
      continue;
    }
    while (piece.closes && piece.length > 0) {
      let depth = waiting.length - 1;
      while (depth >= 0 && !pairs(done[waiting[depth] as number] as Run, piece)) depth--;
      if (depth < 0) break;
      // Which of two crossing spans wins depends on the order of remark's passes.
      const crossed = waiting.splice(depth + 1).map((at) => done[at] as Run);
      if (crossed.length > 1 || (crossed[0] && (crossed[0].marker === '~') !== (piece.marker === '~')))
        unsure();

      const at = waiting[depth] as number;
      const opener = done[at] as Run;
      const used = Math.min(opener.length, piece.length, 2);
      const children = joinText(done.splice(at + 1));
      opener.length -= used;
      piece.length -= used;
      if (opener.length === 0) {
        done.pop();
        waiting.pop();
      }
      done.push({ type: piece.marker === '~' ? 'delete' : used === 2 ? 'strong' : 'emphasis', children });
    }
    if (piece.length > 0 && waiting.push(done.push(piece) - 1) > 32) unsure();
  }
  return joinText(done);
}

function joinText(pieces: Piece[]): PhrasingContent[] {
  const nodes: PhrasingContent[] = [];
  let last: PhrasingContent | undefined;
  for (const piece of pieces) {
    const node: PhrasingContent =
      piece.type === 'run' ? { type: 'text', value: piece.marker.repeat(piece.length) } : piece;
    if (node.type === 'text' && last?.type === 'text') last.value += node.value;
    else nodes.push((last = node));
  }
  return nodes;
}
