import type { PhrasingContent } from 'mdast';
import {
  classifyCharacter,
  classifyPrecedingCharacter,
  isCjk,
  isCjkOrIvs,
} from 'micromark-extension-cjk-friendly-util';
import { bailOut } from './bail-out.js';

/** A run of `*`, `_` or `~` that may yet become emphasis. */
export interface Run {
  type: 'run';
  marker: string;
  /** As written, and what is left of that. */
  fullLength: number;
  length: number;
  opens: boolean;
  closes: boolean;
}

export type Piece = PhrasingContent | Run;

type CharacterClass = 'space' | 'punctuation' | 'word';

const FIRST_CJK = 0x1100;

/** Zero stands for either end of the text. */
function classify(code: number): CharacterClass {
  if (code >= 97 && code <= 122) return 'word';
  if (code === 0 || code === 32) return 'space';
  const character = String.fromCodePoint(code);
  if (/\s/.test(character)) return 'space';
  return /[\p{P}\p{S}]/u.test(character) ? 'punctuation' : 'word';
}

function codePointBefore(source: string, at: number): number {
  const pair = at > 1 ? (source.codePointAt(at - 2) ?? 0) : 0;
  return pair > 0xffff ? pair : at > 0 ? source.charCodeAt(at - 1) : 0;
}

function isCjkBefore(source: string, at: number, code: number): boolean {
  if (code < FIRST_CJK) return false;
  // A variation selector takes the class of the character that it follows.
  const base = (): number => codePointBefore(source, at - 1);
  return isCjkOrIvs(classifyPrecedingCharacter(classifyCharacter(code), base, code));
}

/**
 * Undefined for a run that is only text. CommonMark wants a space outside a run that has punctuation inside it.
 * With `cjk`, a character of a script that has no spaces, on either side, does as well.
 */
export function toRun(source: string, start: number, end: number, cjk: boolean): Run | undefined {
  const marker = source.charAt(start);
  const length = end - start;
  if (marker === '~' && length > 2) return undefined;
  const previous = codePointBefore(source, start);
  const next = source.codePointAt(end) ?? 0;
  const followsSelector = cjk && previous >= 0xfe00 && previous <= 0xfe0e;
  const before = classify(followsSelector ? codePointBefore(source, start - 1) : previous);
  const after = classify(next);
  const isBesideCjk =
    cjk && (isCjkBefore(source, start, previous) || (next >= FIRST_CJK && isCjk(classifyCharacter(next))));

  // GitHub looks through a tilde, so that `a*~~b~~*` is emphasis.
  const left =
    after === 'word' ||
    (after === 'punctuation' && (before !== 'word' || isBesideCjk)) ||
    source[end] === '~';
  const right =
    before === 'word' ||
    (before === 'punctuation' && (after !== 'word' || isBesideCjk)) ||
    (source[start - 1] === '~' && marker !== '~');
  const opens = marker === '_' ? left && (before !== 'word' || !right) : left;
  const closes = marker === '_' ? right && (after !== 'word' || !left) : right;
  return opens || closes ? { type: 'run', marker, fullLength: length, length, opens, closes } : undefined;
}

function pairs(opener: Run, closer: Run): boolean {
  if (opener.marker !== closer.marker) return false;
  if (closer.marker === '~') return opener.length === closer.length;
  // CommonMark's rule of three.
  return !(
    (opener.closes || closer.opens) &&
    closer.fullLength % 3 !== 0 &&
    (opener.fullLength + closer.fullLength) % 3 === 0
  );
}

/** Pairs up the runs, and joins what remains of them to the text around. */
export function resolveEmphasis(pieces: Piece[]): PhrasingContent[] {
  if (!pieces.some(isRun)) return joinText(pieces);
  const done: Piece[] = [];
  /** The places in `done` of the runs that may still open. */
  const openers: number[] = [];
  const crossed: Run[] = [];
  for (const piece of pieces) {
    if (piece.type !== 'run') {
      done.push(piece);
      continue;
    }
    while (piece.closes && piece.length > 0) {
      // The specs do not say whether emphasis or a strikethrough wins when the two cross.
      if (crossed.some((run) => pairs(run, piece))) bailOut();
      let depth = openers.length - 1;
      while (depth >= 0 && !pairs(done[openers[depth] as number] as Run, piece)) depth--;
      if (depth < 0) break;
      while (openers.length > depth + 1) {
        const run = done[openers.pop() as number] as Run;
        if ((run.marker === '~') !== (piece.marker === '~')) crossed.push(run);
      }

      const at = openers[depth] as number;
      const opener = done[at] as Run;
      const used = Math.min(opener.length, piece.length, 2);
      const children = joinText(done.splice(at + 1));
      opener.length -= used;
      piece.length -= used;
      if (opener.length === 0) {
        done.pop();
        openers.pop();
      }
      done.push({ type: piece.marker === '~' ? 'delete' : used === 2 ? 'strong' : 'emphasis', children });
    }
    if (piece.length === 0) continue;
    if (piece.opens) openers.push(done.length);
    done.push(piece);
  }
  return joinText(done);
}

function isRun(piece: Piece): boolean {
  return piece.type === 'run';
}

function joinText(pieces: Piece[]): PhrasingContent[] {
  const nodes: PhrasingContent[] = [];
  let last: PhrasingContent | undefined;
  for (const piece of pieces) {
    const node: PhrasingContent =
      piece.type === 'run' ? { type: 'text', value: piece.marker.repeat(piece.length) } : piece;
    if (node.type === 'text' && last?.type === 'text') {
      last.value += node.value;
    } else {
      nodes.push(node);
      last = node;
    }
  }
  return nodes;
}
