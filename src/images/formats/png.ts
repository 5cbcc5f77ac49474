import { deflateSync, inflateSync } from 'node:zlib';
import { hasSignature } from './bytes.js';
import { gammaProfile, toRgbProfile } from './icc.js';
import type { ImageInfo, Size } from './image-info.js';
import { hasRightChecksum, joinPngChunks, makePngChunk, readPngChunks } from './png-chunks.js';
import { Tiff } from './tiff.js';

const LONGEST_PROFILE = 4 * 1024 * 1024;
/** PNG stores fractions as whole numbers, times this. */
const FRACTION = 100_000;
/** The white point, red, green and blue of sRGB, each as x and y. */
const SRGB_CHROMATICITIES = [0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06];
/** The code points of sRGB's primaries and transfer function. */
const SRGB_CODE_POINTS = '\x01\x0d';

type FindChunk = (type: string) => Buffer | undefined;

export function inspectPng(bytes: Buffer): ImageInfo {
  const { chunks } = readPngChunks(bytes);
  const find: FindChunk = (type) => chunks.find((chunk) => chunk.type === type)?.data;
  const hasHeader = hasSignature(bytes, 'IHDR', 12) && bytes.length >= 24;
  const exif = find('eXIf');
  const info: ImageInfo = {
    format: 'png',
    width: hasHeader ? bytes.readUInt32BE(16) : 0,
    height: hasHeader ? bytes.readUInt32BE(20) : 0,
    orientation: exif ? new Tiff(exif).orientation() : 1,
  };
  // Browsers skip an optional chunk with a wrong checksum. The types of the others start with a capital.
  const isIntact = chunks.every((chunk) => /^[a-z]/.test(chunk.type) || hasRightChecksum(chunk));
  if (!hasHeader || !isIntact || !find('IDAT') || !find('IEND')) return { ...info, obstacle: 'damaged' };
  return find('acTL') ? { ...info, obstacle: 'animated' } : { ...info, ...readColours(find) };
}

/** PNG has four ways to state its colours, and WebP has only the profile. */
function readColours(find: FindChunk): Pick<ImageInfo, 'profile' | 'obstacle'> {
  const compressed = find('iCCP');
  if (compressed) return readProfile(compressed);
  const codePoints = find('cICP');
  if (codePoints) return hasSignature(codePoints, SRGB_CODE_POINTS) ? {} : { obstacle: 'colour-space' };
  const storedGamma = find('gAMA');
  if (find('sRGB') || storedGamma?.length !== 4 || storedGamma.readUInt32BE() === 0) return {};
  const chromaticities = find('cHRM');
  if (chromaticities?.length === 32 && !isSrgb(chromaticities)) return { obstacle: 'colour-space' };
  const gamma = FRACTION / storedGamma.readUInt32BE();
  return Math.abs(gamma - 2.2) < 0.1 ? {} : { profile: gammaProfile(gamma) };
}

function readProfile(chunk: Buffer): Pick<ImageInfo, 'profile' | 'obstacle'> {
  try {
    const profile = inflateSync(chunk.subarray(chunk.indexOf(0) + 2), { maxOutputLength: LONGEST_PROFILE });
    return { profile: toRgbProfile(profile) };
  } catch {
    return { obstacle: 'damaged' };
  }
}

function isSrgb(chromaticities: Buffer): boolean {
  return SRGB_CHROMATICITIES.every(
    (expected, index) => Math.abs(chromaticities.readUInt32BE(index * 4) / FRACTION - expected) < 0.01,
  );
}

/** The chunks that hold pixels. The decoder refuses a whole file for a flaw in any other. */
export function keepPixelChunks(bytes: Buffer): Buffer {
  const kept = readPngChunks(bytes).chunks.filter(({ type }) => /^[A-Z]|tRNS/.test(type));
  return joinPngChunks(kept.map(({ raw }) => raw));
}

/** A PNG of one byte for each pixel, which is an index into a palette of red, green and blue bytes. */
export function writePalettePng({ width, height }: Size, indexes: Uint8Array, palette: Uint8Array): Buffer {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 3, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  // Each row opens with the number of its filter, where 0 is none.
  const rows = Buffer.alloc((width + 1) * height);
  for (let y = 0; y < height; y++)
    rows.set(indexes.subarray(y * width, (y + 1) * width), y * (width + 1) + 1);
  return joinPngChunks([
    makePngChunk('IHDR', header),
    makePngChunk('PLTE', palette),
    makePngChunk('IDAT', deflateSync(rows, { level: 4 })),
    makePngChunk('IEND', Buffer.alloc(0)),
  ]);
}
