export const PNG_SIGNATURE = '\x89PNG\r\n\x1a\n';

/** Whether `signature`, read as Latin-1, stands at `offset`. */
export function hasSignature(bytes: Buffer, signature: string, offset = 0): boolean {
  return offset >= 0 && bytes.toString('latin1', offset, offset + signature.length) === signature;
}

/** Every offset at which `signature`, read as Latin-1, stands. */
export function findSignatures(bytes: Buffer, signature: string): number[] {
  const needle = Buffer.from(signature, 'latin1');
  const offsets: number[] = [];
  for (let at = bytes.indexOf(needle); at !== -1; at = bytes.indexOf(needle, at + 1)) offsets.push(at);
  return offsets;
}
