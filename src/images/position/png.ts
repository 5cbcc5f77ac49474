import { constants, inflateSync } from 'node:zlib';
import { joinPngChunks, makePngChunk, readPngChunks, type PngChunk } from '../formats/png-chunks.js';

/** Returns the same buffer when the bytes hold no position. */
type Stripper = (bytes: Buffer) => Buffer;

const PIXEL_CHUNKS = ['IDAT', 'fdAT'];
const TEXT_CHUNKS = ['tEXt', 'zTXt', 'iTXt'];
const LONGEST_TEXT = 64 * 1024 * 1024;

/** PNG needs its own pass, because its chunks have checksums and its text may be compressed. */
export function stripPngPosition(bytes: Buffer, strip: Stripper): Buffer {
  const { chunks, rest } = readPngChunks(bytes);
  const before = [...chunks.map(({ raw }) => raw), rest];
  const after = [...chunks.map((chunk) => stripChunk(chunk, strip)), strip(rest)];
  return after.every((part, index) => part === before[index]) ? bytes : joinPngChunks(after);
}

function stripChunk(chunk: PngChunk, strip: Stripper): Buffer {
  if (PIXEL_CHUNKS.includes(chunk.type)) return chunk.raw;
  const stripped = strip(chunk.data);
  if (stripped !== chunk.data) return makePngChunk(chunk.type, stripped);
  return TEXT_CHUNKS.includes(chunk.type) && textHoldsPosition(chunk, strip) ? Buffer.alloc(0) : chunk.raw;
}

/** ImageMagick, GIMP and others keep EXIF in text chunks: one for each tag, or all of it in hexadecimal. */
function textHoldsPosition(chunk: PngChunk, strip: Stripper): boolean {
  const keyword = chunk.data.toString('latin1', 0, chunk.data.indexOf(0));
  if (/^exif:(\w+:)?GPS/i.test(keyword)) return true;
  if (!/^(Raw profile type|XML:com\.adobe\.xmp)/.test(keyword)) return false;
  const text = readText(chunk, keyword.length + 1);
  // Metadata that cannot be checked is not safe to serve.
  if (!text) return true;
  const metadata = keyword.startsWith('Raw') ? decodeRawProfile(text) : text;
  return strip(metadata) !== metadata;
}

/** Undefined when the text cannot be decompressed. */
function readText({ type, data }: PngChunk, afterKeyword: number): Buffer | undefined {
  if (type === 'tEXt') return data.subarray(afterKeyword);
  // iTXt has two bytes about compression, then a language and a translated keyword.
  const start =
    type === 'zTXt' ? afterKeyword + 1 : data.indexOf(0, data.indexOf(0, afterKeyword + 2) + 1) + 1;
  if (type === 'iTXt' && data[afterKeyword] === 0) return data.subarray(start);
  try {
    return inflateSync(data.subarray(start), {
      finishFlush: constants.Z_SYNC_FLUSH,
      maxOutputLength: LONGEST_TEXT,
    });
  } catch {
    return undefined;
  }
}

/** A raw profile is an empty line, a name, a length, and lines of hexadecimal. */
function decodeRawProfile(text: Buffer): Buffer {
  return Buffer.from(text.toString('latin1').split('\n').slice(3).join(''), 'hex');
}
