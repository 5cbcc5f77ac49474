/** Bytes to write over a file's own. Its length never changes, so the offsets stored in it stay right. */
export interface Edit {
  at: number;
  bytes: Buffer;
}

export function zeros(at: number, length: number): Edit {
  return { at, bytes: Buffer.alloc(length) };
}

/** Edits that were found in a part of a file, as edits of the whole file. */
export function moveEdits(edits: Edit[], offset: number): Edit[] {
  return edits.map(({ at, bytes }) => ({ at: at + offset, bytes }));
}

/** A changed copy, or the same buffer when there are no edits. */
export function applyEdits(original: Buffer, edits: Edit[]): Buffer {
  if (edits.length === 0) return original;
  const copy = Buffer.from(original);
  for (const { at, bytes } of edits) bytes.copy(copy, at);
  return copy;
}
