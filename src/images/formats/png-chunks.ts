import { crc32 } from 'node:zlib';
import { PNG_SIGNATURE } from './bytes.js';

export interface PngChunk {
  type: string;
  data: Buffer;
  /** The whole chunk, with its length, type and checksum. */
  raw: Buffer;
}

/** The complete chunks of a PNG, and the bytes that follow them. */
export function readPngChunks(bytes: Buffer): { chunks: PngChunk[]; rest: Buffer } {
  const chunks: PngChunk[] = [];
  let at = PNG_SIGNATURE.length;
  while (at + 12 <= bytes.length && chunks.at(-1)?.type !== 'IEND') {
    const end = at + 12 + bytes.readUInt32BE(at);
    const type = bytes.toString('latin1', at + 4, at + 8);
    if (end > bytes.length || !/^[a-z]{4}$/i.test(type)) break;
    chunks.push({ type, data: bytes.subarray(at + 8, end - 4), raw: bytes.subarray(at, end) });
    at = end;
  }
  return { chunks, rest: bytes.subarray(at) };
}

export function hasRightChecksum({ raw }: PngChunk): boolean {
  return crc32(raw.subarray(4, -4)) === raw.readUInt32BE(raw.length - 4);
}

export function makePngChunk(type: string, data: Uint8Array): Buffer {
  const chunk = Buffer.alloc(data.length + 12);
  chunk.writeUInt32BE(data.length);
  chunk.write(type, 4, 'latin1');
  chunk.set(data, 8);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

export function joinPngChunks(chunks: Buffer[]): Buffer {
  return Buffer.concat([Buffer.from(PNG_SIGNATURE, 'latin1'), ...chunks]);
}
