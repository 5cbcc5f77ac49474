import { posix } from 'node:path';
import { decode, encode } from '../fs/encoding.js';
import { withLineFeeds } from '../fs/read-text.js';
import { detectFormat } from './formats/detect-format.js';
import type { NewValue } from './formats/format.js';
import { editSidecar, SIDECAR } from './formats/sidecar.js';
import { canonicalKey } from './keys.js';

/** A value for each key to set, and undefined for each to remove. */
export type MetadataChanges = Record<string, NewValue | undefined>;

/** Changes the lines of those keys and no other byte. A text without metadata gets a YAML block. */
export function setMetadata(
  bytes: Buffer,
  file: string,
  changes: MetadataChanges,
  codePage?: string,
): Buffer {
  const decoded = decode(bytes, file, codePage);
  const edit = posix.basename(file) === SIDECAR ? editSidecar : editLines;
  let { text } = decoded;
  for (const [key, value] of Object.entries(changes)) {
    text = edit(text, file, key, (found) => canonicalKey(found) === key, value);
  }
  return encode({ ...decoded, text }, file);
}

function editLines(
  text: string,
  file: string,
  key: string,
  matches: (key: string) => boolean,
  value: NewValue | undefined,
): string {
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const metadata = detectFormat(withLineFeeds(text), file);
  if (!metadata) {
    return value === undefined
      ? text
      : editLines(['---', '---', '', text].join(lineEnd), file, key, matches, value);
  }
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  const entries = metadata.entries.filter((entry) => matches(entry.key));
  if (value === undefined) {
    for (const { start, end } of entries.reverse()) lines.splice(start, end - start);
    return lines.join('');
  }

  const { start, end } = entries.at(-1) ?? { start: metadata.insertAt, end: metadata.insertAt };
  const old = lines.slice(start, end);
  const indent =
    old.length > 0 ? '' : (/^[ \t]*/.exec(lines[metadata.entries[0]?.start ?? 0] ?? '')?.[0] ?? '');
  const written = metadata.format.write(
    key,
    value,
    old.map((line) => line.replace(/[\r\n]+$/, '')),
  );
  const ending = /[\r\n]*$/.exec(lines[end - 1] ?? '')?.[0] ?? '';
  // An entry added after an unterminated last line has to end that line first.
  const lead = old.length === 0 && ending === '' ? lineEnd : '';
  lines.splice(start, end - start, lead + indent + written.join(lineEnd) + ending);
  return lines.join('');
}
