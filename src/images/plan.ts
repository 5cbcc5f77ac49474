import { TalcError, type Problem } from '../diagnostics/problem.js';
import type { ImageInfo, Obstacle, Size } from './formats/image-info.js';
import { LONGEST_WEBP_SIDE } from './formats/webp.js';
import { inspectImage, isHeic, turnSize } from './inspect.js';

/** Above the 108 of large phone sensors. docs/photos.md states it. */
export const MOST_MEGAPIXELS = 120;
/** What social networks ask for, and light enough for chat apps, which skip a heavy picture. */
const JPEG_WIDTH = 1200;

/** One resized copy of an image. Its size is the upright one. */
export interface Variant extends Size {
  format: 'webp' | 'jpeg';
}

export interface ImagePlan {
  format?: ImageInfo['format'];
  /** The WebP copies, narrowest first. Empty when the image is served as it is. */
  webp: Variant[];
  /** A copy for where WebP cannot be shown. */
  jpeg?: Variant;
  /** Of the original, for a budget of memory. */
  pixels: number;
  warning?: Problem;
}

export const DAMAGED: Problem = {
  message: 'is damaged or incomplete, so it is served as it is',
  remedy: 'Copy or export it again.',
};

/** An animation, or a PNG with colours of its own, is fine as it is and needs no warning. */
const WARNINGS: Partial<Record<Obstacle, Problem>> = {
  cmyk: {
    message: 'is a CMYK image, so it is served at full size and its colours may differ between browsers',
    remedy: 'Export it again in RGB.',
  },
  damaged: DAMAGED,
};

/** Decides which copies to make of an image, from its headers alone. */
export function planImage(file: string, bytes: Buffer, widths: number[]): ImagePlan {
  if (isHeic(bytes)) throw new TalcError(heicProblem(file));
  const info = inspectImage(bytes);
  // A failed download leaves an empty file, or an error page, under the image's name.
  const isNoImage = bytes.length === 0 || /^\s*<(!doctype )?html/i.test(bytes.toString('latin1', 0, 64));
  if (!info) return { webp: [], pixels: 0, warning: isNoImage ? DAMAGED : undefined };
  const pixels = info.width * info.height;
  if (pixels > MOST_MEGAPIXELS * 1e6) throw new TalcError(tooLargeProblem(file, info));
  const asItIs = { format: info.format, webp: [], pixels };
  if (info.obstacle) return { ...asItIs, warning: WARNINGS[info.obstacle] };

  const size = turnSize(info, info.orientation);
  const webp = chooseWidths(size.width, widths).map((width) => scale(size, width, 'webp'));
  if (webp.length === 0 || webp.some(({ width, height }) => Math.max(width, height) > LONGEST_WEBP_SIDE))
    return asItIs;
  return { ...asItIs, webp, jpeg: scale(size, Math.min(size.width, JPEG_WIDTH), 'jpeg') };
}

/** The wanted widths, with the image's own in place of those that would enlarge it. */
export function chooseWidths(ownWidth: number, wanted: number[]): number[] {
  const widths = wanted.filter((width) => width > 0).map((width) => Math.min(width, ownWidth));
  return [...new Set(widths)].sort((a, b) => a - b);
}

function scale(size: Size, width: number, format: Variant['format']): Variant {
  return { format, width, height: Math.max(1, Math.round((size.height * width) / size.width)) };
}

function heicProblem(file: string): Problem {
  return {
    file,
    message: 'is a HEIC photo, which most browsers cannot show',
    remedy:
      'Export it as JPEG: in Photos or Preview on a Mac with File > Export, in Photos on Windows with Save as.\n' +
      'An iPhone takes JPEG photos with Settings > Camera > Formats > Most Compatible.',
  };
}

function tooLargeProblem(file: string, { width, height }: Size): Problem {
  return {
    file,
    message: `is ${width}×${height} pixels, which is over the limit of ${MOST_MEGAPIXELS} megapixels`,
    remedy: 'Export it at a smaller size, or link to it instead of showing it.',
  };
}
