import bidiModule from 'bidi-js';
import type { Canvas, Point } from './canvas.js';
import type { Font, Shape } from './font.js';

/** Text in one font and one direction. Its bidi level is odd when it reads from right to left. */
interface Run {
  text: string;
  level: number;
  shape: Shape;
}

/** Runs that stay on one line, with any space after them. Widths are in ems. */
type Word = Run[];

export interface Line {
  /** From left to right. */
  shapes: Shape[];
  width: number;
}

// The package's types describe an ES module, but TypeScript loads it as CommonJS.
const bidi = (bidiModule as unknown as typeof bidiModule.default)();
const wordSegmenter = new Intl.Segmenter('en', { granularity: 'word' });
const graphemeSegmenter = new Intl.Segmenter('en', { granularity: 'grapheme' });

/** More than a card can hold. */
const MOST_CHARACTERS = 300;
const EMOJI = /\p{Extended_Pictographic}|\p{Regional_Indicator}|\u20e3/u;
const UNSPACED =
  /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}，：；！？]/u;

/** Text that is shaped, and can be broken into lines of any width. */
export class Paragraph {
  private constructor(
    private readonly fonts: Font[],
    private readonly words: Word[],
    readonly isRightToLeft: boolean,
  ) {}

  /** Undefined when the text is empty, or no font has one of its letters. Emoji that they lack are left out. */
  static shape(written: string, fonts: Font[]): Paragraph | undefined {
    const text = graphemes(written.normalize().slice(0, MOST_CHARACTERS * 8))
      .slice(0, MOST_CHARACTERS)
      .filter((grapheme) => !EMOJI.test(grapheme) || shapeRun(grapheme, 0, fonts).shape.isComplete)
      .join('')
      .replace(/[^\S\u00a0\u202f]+|\p{Cc}/gu, ' ')
      .replace(/ +/g, ' ')
      .trim();
    const { levels, paragraphs } = bidi.getEmbeddingLevels(text);
    const words: Word[] = [];
    for (const { segment, index } of wordSegmenter.segment(text)) {
      if (index === 0 || mayBreakBetween(text.slice(0, index), segment)) words.push([]);
      words.at(-1)?.push(...shapeSegment(segment, levels.subarray(index), fonts));
    }
    const isDrawable = text !== '' && words.flat().every(({ shape }) => shape.isComplete);
    return isDrawable ? new Paragraph(fonts, words, paragraphs[0]?.level === 1) : undefined;
  }

  get longestWord(): number {
    return Math.max(...this.words.map(visibleWidth));
  }

  /** Breaks the text into lines, and ends it with an ellipsis if it needs more than `mostLines`. */
  wrap(width: number, mostLines = Infinity): Line[] {
    const lines: Word[][] = [];
    for (const word of this.words.flatMap((each) => this.#split(each, width))) {
      const line = lines.at(-1);
      if (line && visibleWidth([...line.flat(), ...word]) <= width) line.push(word);
      else lines.push([word]);
    }
    const kept = lines.slice(0, mostLines);
    const last = kept.at(-1);
    if (last && lines.length > mostLines) {
      const ellipsis = shapeRun('…', this.isRightToLeft ? 1 : 0, this.fonts);
      while (last.length > 1 && visibleWidth(last.flat()) + ellipsis.shape.width > width) last.pop();
      kept[kept.length - 1] = [withoutLastSpace(last.flat()), [ellipsis]];
    }
    return kept.map((words) => toLine(words.flat()));
  }

  /** A word that is wider than a line may break after any letter. */
  #split(word: Word, width: number): Word[] {
    if (visibleWidth(word) <= width) return [word];
    return word.flatMap(({ text, level }) =>
      graphemes(text).map((letter) => [shapeRun(letter, level, this.fonts)]),
    );
  }
}

export function graphemes(text: string): string[] {
  return Array.from(graphemeSegmenter.segment(text), ({ segment }) => segment);
}

function mayBreakBetween(before: string, after: string): boolean {
  const last = before.slice(-1);
  if (last === ' ') return !/^[-–—:;!?»]/.test(after);
  if (/\p{Ps}|\p{Pi}/u.test(last) || !/^[\p{L}\p{N}\p{Ps}]/u.test(after)) return false;
  return /\p{L}\p{L}[-–—/]$/u.test(before) || UNSPACED.test(last + after.charAt(0));
}

function shapeSegment(segment: string, levels: Uint8Array, fonts: Font[]): Run[] {
  const runs: Run[] = [];
  let start = 0;
  for (let end = 1; end <= segment.length; end++) {
    if (end < segment.length && levels[end] === levels[start]) continue;
    runs.push(shapeRun(segment.slice(start, end), levels[start] ?? 0, fonts));
    start = end;
  }
  return runs;
}

/** In the first font that has all its characters. */
function shapeRun(text: string, level: number, fonts: Font[]): Run {
  const shapes = fonts.map((font) => font.shape(text, level % 2 === 1));
  return { text, level, shape: shapes.find(({ isComplete }) => isComplete) ?? (shapes[0] as Shape) };
}

function withoutLastSpace(runs: Run[]): Run[] {
  return runs.at(-1)?.text === ' ' ? runs.slice(0, -1) : runs;
}

function visibleWidth(runs: Run[]): number {
  return withoutLastSpace(runs).reduce((sum, { shape }) => sum + shape.width, 0);
}

/** Orders runs as they are seen: from the highest bidi level down, each stretch at or above it is reversed. */
function toLine(logical: Run[]): Line {
  const runs = [...withoutLastSpace(logical)];
  for (let level = Math.max(...runs.map((run) => run.level)); level > 0; level--) {
    let start = 0;
    for (let end = 0; end <= runs.length; end++) {
      if ((runs[end]?.level ?? 0) >= level) continue;
      runs.splice(start, end - start, ...runs.slice(start, end).reverse());
      start = end + 1;
    }
  }
  return { shapes: runs.map(({ shape }) => shape), width: visibleWidth(logical) };
}

/** Draws a line from its left end on the baseline, at a font size in pixels. */
export function drawLine(
  canvas: Canvas,
  line: Line,
  [left, baseline]: Point,
  size: number,
  opacity = 1,
): void {
  let pen = left;
  for (const { glyphs, width } of line.shapes) {
    for (const glyph of glyphs) {
      const place = ([x, y]: Point): Point => [pen + (glyph.x + x) * size, baseline + (glyph.y + y) * size];
      canvas.fill(
        glyph.contours.map((contour) => contour.map(place)),
        opacity,
      );
    }
    pen += width * size;
  }
}
