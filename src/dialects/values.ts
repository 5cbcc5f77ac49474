import type { MetadataValue } from '../content/formats/format.js';
import type { Post } from '../content/post.js';

export type Table = Record<string, unknown>;

export function isTable(value: unknown): value is Table {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

export function asTable(value: unknown): Table {
  return isTable(value) ? value : {};
}

/** Undefined for anything but text that is not blank, or a number. */
export function asText(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'number'
    ? String(value).trim() || undefined
    : undefined;
}

/** A list's items as text. A single value is a list of one. */
export function asTexts(value: unknown): string[] {
  return [value].flat(2).flatMap((item) => asText(item) ?? []);
}

/** A one-line value as YAML reads it. Talc keeps such a value as typed, with any comment. */
export function scalar(value: unknown): string | undefined {
  const text = asText(asText(value)?.replace(/(^|\s)#(\s.*)?$/, ''));
  return text === 'null' || text === '~' ? undefined : text;
}

export function isTrue(value: unknown): boolean {
  return value === true || /^(true|yes)$/i.test(scalar(value) ?? '');
}

export function isFalse(value: unknown): boolean {
  return value === false || /^(false|no)$/i.test(scalar(value) ?? '');
}

export function withLowerKeys<T>(table: Record<string, T>): Record<string, T> {
  return Object.fromEntries(Object.entries(table).map(([key, value]) => [key.toLowerCase(), value]));
}

/** The table without its undefined values and its empty lists and tables. */
export function withoutEmpty<T extends object>(table: T): Partial<T> {
  const isEmpty = (value: unknown): boolean =>
    value === undefined || (typeof value === 'object' && value !== null && Object.keys(value).length === 0);
  return Object.fromEntries(Object.entries(table).filter(([, value]) => !isEmpty(value))) as Partial<T>;
}

/** Later layers win, and an undefined value removes its key. As a post's metadata must, the result inherits nothing. */
export function mergeMetadata(...layers: Record<string, MetadataValue | undefined>[]): Post['metadata'] {
  const merged = Object.create(null) as Post['metadata'];
  for (const [key, value] of layers.flatMap((layer) => Object.entries(layer))) {
    if (value === undefined) delete merged[key];
    else merged[key] = value;
  }
  return merged;
}

/** The keys of a nested table of metadata, such as Zola's `[extra]`, that a post may have at its top. */
export function nestedMetadata(value: MetadataValue | undefined): Record<string, MetadataValue> {
  const entries = typeof value === 'object' && !Array.isArray(value) ? Object.entries(value) : [];
  const reserved = /^(content|files|filename|url|path|slug|permalink|aliases|draft|published|type)$/;
  return Object.fromEntries(entries.filter(([key]) => !reserved.test(key)));
}

/** One or several authors, each a name or a table with a `name`, as one line. */
export function authorNames(value: unknown): string | undefined {
  return asText(
    [value]
      .flat()
      .flatMap((author) => asText(isTable(author) ? author.name : author) ?? [])
      .join(', '),
  );
}
