import { asBuffer, type Task } from '../threads/task.js';
import { decode, encodeJpeg, encodeWebp, resize } from './codecs.js';
import type { ImageInfo, Size } from './formats/image-info.js';
import { addJpegProfile } from './formats/jpeg.js';
import { addWebpProfile } from './formats/webp.js';
import { inspectImage, turnSize } from './inspect.js';
import { halve, isFlat, isOpaque, onWhite, turnUpright, type Pixels } from './pixels.js';
import type { Variant } from './plan.js';

const JPEG_QUALITY = 80;
/** The slower methods take half as long again, to save a twentieth of the bytes. */
const PHOTO = { quality: 78, method: 2 };
/** For lossless WebP, `quality` is effort. */
const LOSSLESS = { lossless: 1, quality: 25, method: 2 };
/** Resizing adds many shades around text. Rounding them by 4 of 255 saves a third of the bytes. */
const NEAR_LOSSLESS = { ...LOSSLESS, near_lossless: 40 };
/** For text over a photo, and screenshots saved as JPEG. Sharp YUV keeps coloured text from bleeding. */
const CRISP = { quality: 90, method: 3, use_sharp_yuv: 1 };
/** A screenshot that takes more than this without loss is mostly a photo. */
const MOST_LOSSLESS_BYTES_PER_PIXEL = 0.5;

/**
 * Decodes an image once, and encodes each variant of it: upright, with its profile and no other metadata.
 * Undefined when the image turns out to be damaged.
 */
export async function makeVariants(bytes: Buffer, variants: Variant[]): Promise<Buffer[] | undefined> {
  const info = inspectImage(bytes);
  const original = info && (await decode(bytes, info.format));
  if (!info || !original) return undefined;
  const { format, orientation, profile } = info;
  const hasAlpha = format !== 'jpeg' && !isOpaque(original);
  const isGraphic = isFlat(original);
  const halves = [original];

  const files: Buffer[] = [];
  for (const variant of variants) {
    const size = turnSize(variant, orientation);
    const pixels = turnUpright(await resize(nearestHalf(halves, size), size, hasAlpha), orientation);
    if (variant.format === 'jpeg') {
      const jpeg = await encodeJpeg(hasAlpha ? onWhite(pixels) : pixels, JPEG_QUALITY);
      files.push(profile ? addJpegProfile(jpeg, profile) : jpeg);
    } else {
      const isResized = size.width !== original.width;
      const webp = await (isGraphic ? encodeGraphic(pixels, format, isResized) : encodeWebp(pixels, PHOTO));
      files.push(profile ? addWebpProfile(webp, profile) : webp);
    }
  }
  return files;
}

/**
 * The smallest of the original, its half, its quarter and so on that leaves the final filter a fifth to do.
 * Halving takes a fraction of that filter's time and memory. `halves` keeps the steps for the next variant.
 */
function nearestHalf(halves: Pixels[], { width, height }: Size): Pixels {
  for (let level = 0; ; level++) {
    const pixels = halves[level] as Pixels;
    if (pixels.width / 2 < width * 1.2 || pixels.height / 2 < height) return pixels;
    halves[level + 1] ??= halve(pixels);
  }
}

async function encodeGraphic(
  pixels: Pixels,
  format: ImageInfo['format'],
  isResized: boolean,
): Promise<Buffer> {
  if (format === 'jpeg') return encodeWebp(pixels, CRISP);
  const lossless = await encodeWebp(pixels, isResized ? NEAR_LOSSLESS : LOSSLESS);
  if (lossless.length <= pixels.width * pixels.height * MOST_LOSSLESS_BYTES_PER_PIXEL) return lossless;
  // Dense text is heavy either way, and then sharpness wins.
  const crisp = await encodeWebp(pixels, CRISP);
  return lossless.length < crisp.length * 2 ? lossless : crisp;
}

export const variantsTask: Task<{ bytes: Uint8Array; variants: Variant[] }, Uint8Array[] | undefined> = {
  name: 'variants',
  run: ({ bytes, variants }) => makeVariants(asBuffer(bytes), variants),
};
