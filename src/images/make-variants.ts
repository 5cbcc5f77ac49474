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

/** All that it takes to encode one variant, so that any thread can do it. */
export interface Decoded extends Pick<ImageInfo, 'format' | 'orientation'> {
  variant: Variant;
  /** The stored pixels, halved for as long as they stay larger than the variant. */
  pixels: Pixels;
  profile?: Uint8Array;
  hasAlpha: boolean;
  /** A screenshot or a diagram, and not a photo. */
  isGraphic: boolean;
}

/** Decodes an image once for all its variants. Undefined when it turns out to be damaged. */
export async function decodeForVariants(bytes: Buffer, variants: Variant[]): Promise<Decoded[] | undefined> {
  const info = inspectImage(bytes);
  const original = info && (await decode(bytes, info.format));
  if (!info || !original) return undefined;
  const { format, orientation, profile } = info;
  const hasAlpha = format !== 'jpeg' && !isOpaque(original);
  const isGraphic = isFlat(original);
  const halves = [original];
  return variants.map((variant) => {
    const pixels = nearestHalf(halves, turnSize(variant, orientation), hasAlpha);
    return { variant, pixels, format, orientation, profile, hasAlpha, isGraphic };
  });
}

/** Upright, with the original's profile and no other metadata. */
async function encodeVariant(decoded: Decoded): Promise<Buffer> {
  const { variant, format, orientation, hasAlpha, isGraphic } = decoded;
  const profile = decoded.profile && asBuffer(decoded.profile);
  const resized = await resize(decoded.pixels, turnSize(variant, orientation), decoded);
  const pixels = turnUpright(resized, orientation);
  if (variant.format === 'jpeg') {
    const jpeg = await encodeJpeg(hasAlpha ? onWhite(pixels) : pixels, JPEG_QUALITY);
    return profile ? addJpegProfile(jpeg, profile) : jpeg;
  }
  const isResized = resized !== decoded.pixels;
  const webp = await (isGraphic ? encodeGraphic(pixels, format, isResized) : encodeWebp(pixels, PHOTO));
  return profile ? addWebpProfile(webp, profile) : webp;
}

/** Each variant of an image, or undefined when it turns out to be damaged. */
export async function makeVariants(bytes: Buffer, variants: Variant[]): Promise<Buffer[] | undefined> {
  const decoded = await decodeForVariants(bytes, variants);
  if (!decoded) return undefined;
  const files: Buffer[] = [];
  for (const each of decoded) files.push(await encodeVariant(each));
  return files;
}

/**
 * The smallest of the original, its half, its quarter and so on that leaves the final filter a fifth to do.
 * Halving takes a fraction of that filter's time and memory. `halves` keeps the steps for the next variant.
 */
function nearestHalf(halves: Pixels[], { width, height }: Size, hasAlpha: boolean): Pixels {
  for (let level = 0; ; level++) {
    const pixels = halves[level] as Pixels;
    if (pixels.width / 2 < width * 1.2 || pixels.height / 2 < height) return pixels;
    halves[level + 1] ??= halve(pixels, hasAlpha);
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

export const oneVariantTask: Task<Decoded, Uint8Array> = { name: 'oneVariant', run: encodeVariant };
