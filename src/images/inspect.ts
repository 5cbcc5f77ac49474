import { hasSignature, PNG_SIGNATURE } from './formats/bytes.js';
import type { ImageInfo, Size } from './formats/image-info.js';
import { inspectJpeg } from './formats/jpeg.js';
import { inspectPng } from './formats/png.js';
import { inspectWebp } from './formats/webp.js';

/** Reads an image's structure without decoding it. Undefined unless the bytes are JPEG, PNG or WebP. */
export function inspectImage(bytes: Buffer): ImageInfo | undefined {
  const info = inspectFormat(bytes);
  return info && info.width * info.height === 0 ? { ...info, obstacle: 'damaged' } : info;
}

function inspectFormat(bytes: Buffer): ImageInfo | undefined {
  if (hasSignature(bytes, '\xff\xd8\xff')) return inspectJpeg(bytes);
  if (hasSignature(bytes, PNG_SIGNATURE)) return inspectPng(bytes);
  if (hasSignature(bytes, 'RIFF') && hasSignature(bytes, 'WEBP', 8)) return inspectWebp(bytes);
  return undefined;
}

/** By content, because a HEIC photo that is renamed to .jpg is still one. */
export function isHeic(bytes: Buffer): boolean {
  if (!hasSignature(bytes, 'ftyp', 4)) return false;
  const brands = bytes.toString('latin1', 8, Math.min(bytes.readUInt32BE(0), 128));
  return /hei[cxms]|hev[cxms]/.test(brands) && !/avi[fs]/.test(brands);
}

/** Orientations 5 to 8 are quarter turns, which swap the sides. */
export function turnSize({ width, height }: Size, orientation: number): Size {
  return orientation >= 5 ? { width: height, height: width } : { width, height };
}
