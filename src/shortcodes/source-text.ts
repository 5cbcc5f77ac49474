import type { Edit } from '../html/read-html.js';

/** A line of text, and the line of the post's file that it came from. */
export interface Line {
  text: string;
  number: number;
}

export interface Replacement extends Edit {
  /** The source line of each line of `text`. Left out, they are found by comparing it with what it replaces. */
  lineNumbers?: number[];
}

/** Text that knows, through any number of replacements, which line of its file each of its lines came from. */
export class SourceText {
  #lineStarts?: number[];

  constructor(
    readonly text: string,
    readonly lineNumbers: number[],
  ) {}

  static from(text: string, firstLine = 1): SourceText {
    return new SourceText(
      text,
      text.split('\n').map((_, index) => firstLine + index),
    );
  }

  static fromLines(lines: Line[]): SourceText {
    return new SourceText(
      lines.map(({ text }) => text).join('\n'),
      lines.map(({ number }) => number),
    );
  }

  get lines(): Line[] {
    return this.text.split('\n').map((text, index) => ({ text, number: this.lineNumbers[index] ?? 1 }));
  }

  /** The source line of an offset. */
  lineAt(offset: number): number {
    return this.lineNumbers[this.#indexAt(offset)] ?? 1;
  }

  slice(start: number, end: number): SourceText {
    const lineNumbers = this.lineNumbers.slice(this.#indexAt(start), this.#indexAt(end) + 1);
    return new SourceText(this.text.slice(start, end), lineNumbers);
  }

  /** A replacement that overlaps an earlier one is left out. */
  replace(replacements: Replacement[]): SourceText {
    if (replacements.length === 0) return this;
    const pieces: SourceText[] = [];
    let offset = 0;
    for (const { start, end, text, lineNumbers } of replacements.toSorted((a, b) => a.start - b.start)) {
      if (start < offset) continue;
      pieces.push(this.slice(offset, start));
      pieces.push(new SourceText(text, lineNumbers ?? matchLines(text, this.slice(start, end))));
      offset = end;
    }
    pieces.push(this.slice(offset, this.text.length));
    return joinTexts(pieces);
  }

  #indexAt(offset: number): number {
    const starts = (this.#lineStarts ??= [
      0,
      ...Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1),
    ]);
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

/** A line that is made of several pieces takes its number from the first piece that is not blank. */
export function joinTexts(pieces: SourceText[]): SourceText {
  const lineNumbers = [pieces[0]?.lineNumbers[0] ?? 1];
  let isLineBlank = true;
  for (const piece of pieces) {
    for (const [index, { text, number }] of piece.lines.entries()) {
      if (index > 0) lineNumbers.push(number);
      else if (isLineBlank && text !== '') lineNumbers[lineNumbers.length - 1] = number;
      isLineBlank = (index > 0 || isLineBlank) && text.trim() === '';
    }
  }
  return new SourceText(pieces.map(({ text }) => text).join(''), lineNumbers);
}

/** A line that the original has too keeps its number. Any other takes the number of the line before it. */
function matchLines(text: string, original: SourceText): number[] {
  const lines = text.split('\n');
  if (lines.length === original.lineNumbers.length) return original.lineNumbers;
  const numbers = new Map(original.lines.reverse().map((line) => [line.text.trim(), line.number]));
  numbers.delete('');
  let number = original.lineNumbers[0] ?? 1;
  return lines.map((line) => {
    number = numbers.get(line.trim()) ?? number;
    return number;
  });
}
