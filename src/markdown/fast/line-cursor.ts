const TAB = 9;
const SPACE = 32;

/** A place in a text that is read line by line, counted in columns too: a tab goes to the next multiple of four. */
export class LineCursor {
  /** From 1. */
  line = 0;
  at = 0;
  /** The offset of the line's end. */
  end = -1;
  /** The offset of the first character from `at` on that is no space or tab. */
  textStart = 0;
  /** Whether some of the columns of the tab at `at` are already taken. */
  isInTab = false;
  private column = 0;
  private textColumn = 0;

  constructor(readonly text: string) {}

  /** False at the end of the text. */
  nextLine(): boolean {
    const start = this.end + 1;
    if (start >= this.text.length) return false;
    const end = this.text.indexOf('\n', start);
    this.end = end === -1 ? this.text.length : end;
    this.line++;
    this.at = start;
    this.column = 0;
    this.isInTab = false;
    this.findText();
    return true;
  }

  /** The columns of white space ahead. */
  get indent(): number {
    return this.textColumn - this.column;
  }

  get isBlank(): boolean {
    return this.textStart === this.end;
  }

  /** Takes up to so many columns of white space. */
  skipIndent(columns: number): void {
    const target = Math.min(this.column + columns, this.textColumn);
    while (this.column < target) {
      const next = this.text.charCodeAt(this.at) === TAB ? nextTabStop(this.column) : this.column + 1;
      this.isInTab = next > target;
      this.column = Math.min(next, target);
      if (!this.isInTab) this.at++;
    }
  }

  /** Takes the white space, and a marker of that length after it. */
  skipMarker(length: number): void {
    this.at = this.textStart + length;
    this.column = this.textColumn + length;
    this.isInTab = false;
    this.findText();
  }

  /** What is left of the line. What is left of a tab becomes spaces. */
  rest(): string {
    if (!this.isInTab) return this.text.slice(this.at, this.end);
    return ' '.repeat(nextTabStop(this.column) - this.column) + this.text.slice(this.at + 1, this.end);
  }

  /** What is left of the line, less its indent. */
  restOfText(): string {
    return this.text.slice(this.textStart, this.end);
  }

  private findText(): void {
    let { at, column } = this;
    for (; at < this.end; at++) {
      const code = this.text.charCodeAt(at);
      if (code === SPACE) column++;
      else if (code === TAB) column = nextTabStop(column);
      else break;
    }
    this.textStart = at;
    this.textColumn = column;
  }
}

function nextTabStop(column: number): number {
  return column + 4 - (column % 4);
}

/** The lines of one block. Those that follow each other in the source stay one slice of it, and are never copied. */
export class Lines {
  count = 0;
  private before = '';
  private start = 0;
  private end = 0;

  constructor(private readonly source: string) {}

  add(start: number, end: number, prefix = ''): void {
    if (this.count === 0 || start !== this.end + 1 || prefix !== '') {
      this.before = this.count === 0 ? prefix : `${this.join()}\n${prefix}`;
      this.start = start;
    }
    this.end = end;
    this.count++;
  }

  /** Adds what is left of the cursor's line. */
  addRest(cursor: LineCursor): void {
    if (cursor.isInTab) this.add(cursor.end, cursor.end, cursor.rest());
    else this.add(cursor.at, cursor.end);
  }

  join(): string {
    return this.before + this.source.slice(this.start, this.end);
  }

  /** Gives the lines, and starts afresh. */
  take(): string {
    const text = this.count === 0 ? '' : this.join();
    this.count = 0;
    return text;
  }
}

/** Unlike `trimEnd`, this leaves a no-break or ideographic space. */
export function trimSpaceEnd(text: string): string {
  let end = text.length;
  while (end > 0 && isSpace(text.charCodeAt(end - 1))) end--;
  return end === text.length ? text : text.slice(0, end);
}

export function trimSpace(text: string): string {
  let start = 0;
  while (start < text.length && isSpace(text.charCodeAt(start))) start++;
  return trimSpaceEnd(text.slice(start));
}

export function isSpace(code: number): boolean {
  return code === SPACE || code === TAB;
}
