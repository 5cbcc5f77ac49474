import { hasSignature } from './bytes.js';
import { toRgbProfile } from './icc.js';
import type { ImageInfo, Size } from './image-info.js';
import { Tiff } from './tiff.js';

const HEADER_LENGTH = 12;
const FLAGS = { animation: 0x02, alpha: 0x10, profile: 0x20 };
/** Sizes take 14 bits. */
export const LONGEST_WEBP_SIDE = 0x3fff;

export function inspectWebp(bytes: Buffer): ImageInfo {
  const chunks = readChunks(bytes);
  const exif = chunks.get('EXIF');
  const info: ImageInfo = {
    format: 'webp',
    ...readSize(chunks),
    orientation: exif ? new Tiff(exif.subarray(hasSignature(exif, 'Exif') ? 6 : 0)).orientation() : 1,
    profile: toRgbProfile(chunks.get('ICCP') ?? Buffer.alloc(0)),
  };
  if (bytes.length < 8 + bytes.readUInt32LE(4)) return { ...info, obstacle: 'damaged' };
  return (chunks.get('VP8X')?.[0] ?? 0) & FLAGS.animation ? { ...info, obstacle: 'animated' } : info;
}

/** By type, in the file's order. Only the frames of an animation repeat a type. */
function readChunks(bytes: Buffer): Map<string, Buffer> {
  const chunks = new Map<string, Buffer>();
  for (let at = HEADER_LENGTH; at + 8 <= bytes.length;) {
    const length = bytes.readUInt32LE(at + 4);
    chunks.set(bytes.toString('latin1', at, at + 4), bytes.subarray(at + 8, at + 8 + length));
    at += 8 + length + (length % 2);
  }
  return chunks;
}

function readSize(chunks: Map<string, Buffer>): Size {
  const extended = chunks.get('VP8X');
  if (extended && extended.length >= 10)
    return { width: extended.readUIntLE(4, 3) + 1, height: extended.readUIntLE(7, 3) + 1 };
  const lossy = chunks.get('VP8 ');
  if (lossy && lossy.length >= 10)
    return {
      width: lossy.readUInt16LE(6) & LONGEST_WEBP_SIDE,
      height: lossy.readUInt16LE(8) & LONGEST_WEBP_SIDE,
    };
  const lossless = chunks.get('VP8L');
  if (!lossless || lossless.length < 5) return { width: 0, height: 0 };
  const bits = lossless.readUInt32LE(1);
  return { width: (bits & LONGEST_WEBP_SIDE) + 1, height: ((bits >> 14) & LONGEST_WEBP_SIDE) + 1 };
}

/** Puts a profile into a WebP that has none. That takes the extended header, which repeats size and alpha. */
export function addWebpProfile(webp: Buffer, profile: Buffer): Buffer {
  const chunks = readChunks(webp);
  const { width, height } = readSize(chunks);
  const hasAlpha = chunks.has('ALPH') || ((chunks.get('VP8L')?.[4] ?? 0) & 0x10) !== 0;
  const extended = Buffer.alloc(10);
  extended[0] = FLAGS.profile | (hasAlpha ? FLAGS.alpha : 0);
  extended.writeUIntLE(width - 1, 4, 3);
  extended.writeUIntLE(height - 1, 7, 3);
  chunks.delete('VP8X');
  const pixels = [...chunks].map(([type, data]) => makeChunk(type, data));
  const body = [Buffer.from('WEBP'), makeChunk('VP8X', extended), makeChunk('ICCP', profile), ...pixels];
  return makeChunk('RIFF', Buffer.concat(body));
}

function makeChunk(type: string, data: Buffer): Buffer {
  const chunk = Buffer.alloc(8 + data.length + (data.length % 2));
  chunk.write(type, 'latin1');
  chunk.writeUInt32LE(data.length, 4);
  data.copy(chunk, 8);
  return chunk;
}
