import { LIMITS } from '../../diagnostics/limits.js';
import { TalcError } from '../../diagnostics/problem.js';

/** Every scalar is text, so that `1.10` and `0x1F` print as typed. */
export type MetadataValue = string | MetadataValue[] | { [key: string]: MetadataValue };

export interface Field {
  key: string;
  value: MetadataValue;
  /** The lines it takes up, counted from 0; `end` is the first line past it. */
  start: number;
  end: number;
  /** A quoted one-line value, with its quotes. */
  quoted?: string;
}

export interface Metadata {
  entries: Field[];
  body: string;
}

export interface LineMetadata extends Metadata {
  /** The line before which a new entry goes. */
  insertAt: number;
}

export type NewValue = string | string[];

/** A way to write metadata inside a post, one entry to a line or a run of lines. */
export interface LineFormat {
  name: 'yaml' | 'toml' | 'params' | 'tilde';
  /** Undefined when the text is not in this format. */
  read(text: string, file: string): LineMetadata | undefined;
  /** The lines of an entry. `old` holds the lines it replaces, whose style it keeps. */
  write(key: string, value: NewValue, old: string[]): string[];
}

export interface Fenced {
  lines: string[];
  /** The line number, from 0, of `lines[0]`. */
  first: number;
  body: string;
}

/** The lines between an opening fence at the top of the text and the next closing one. */
export function readFenced(
  text: string,
  file: string,
  open: RegExp,
  close: RegExp,
  closer: string,
): Fenced | undefined {
  const opening = open.exec(text)?.[0];
  if (opening === undefined) return undefined;
  const first = opening.split('\n').length - (opening.endsWith('\n') ? 1 : 0);
  const rest = text.slice(opening.length);
  const closing = close.exec(rest);
  if (!closing) {
    const remedy = `Add a line with ${closer} below the last key.`;
    throw new TalcError({ file, line: first, message: 'the metadata is never closed', remedy });
  }
  if (closing.index > LIMITS.metadataCharacters) throw tooMuchMetadata(file, first);
  const lines = rest.slice(0, closing.index).split('\n').slice(0, -1);
  return { lines, first, body: rest.slice(closing.index + closing[0].length + 1) };
}

export function tooMuchMetadata(file: string, line: number): TalcError {
  return new TalcError({
    file,
    line,
    message: 'the metadata is past the limits on its size, nesting or aliases',
    remedy: 'Move the data out of the post; docs/posts.md states the limits.',
  });
}

/** A parser's result as metadata. It counts as it goes, since YAML aliases can multiply without end. */
export function toMetadataValue(
  parsed: unknown,
  file: string,
  line: number,
  clean: (text: string) => string = String,
): MetadataValue {
  let values = 0;
  function convert(value: unknown, depth: number): MetadataValue {
    if (++values > LIMITS.metadataValues || depth > LIMITS.nesting) throw tooMuchMetadata(file, line);
    if (typeof value === 'string') return clean(value);
    if (typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint')
      return String(value);
    if (value instanceof Date) return value.toISOString();
    if (Array.isArray(value)) return value.map((item) => convert(item, depth + 1));
    if (typeof value !== 'object' || !value) return '';
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [clean(key), convert(item, depth + 1)]),
    );
  }
  return convert(parsed, 0);
}

/** For the formats whose values are all one line of text. */
export function asOneLine(value: NewValue): string {
  return [value].flat().join(', ');
}

export function notAField(file: string, index: number, closer: string): TalcError {
  return new TalcError({
    file,
    line: index + 1,
    message: 'this line of the metadata is not "key: value"',
    remedy: `Write it as key: value, or close the metadata with ${closer} above it.`,
  });
}
