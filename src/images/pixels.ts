import type { Size } from './formats/image-info.js';
import { turnSize } from './inspect.js';

/** Four bytes for each pixel (red, green, blue, alpha), row by row. */
export interface Pixels extends Size {
  data: Uint8ClampedArray;
}

const FLATNESS_SAMPLES = 100_003;

/** One number for each pixel, with alpha in the top byte. */
function asWords({ data }: Pixels): Uint32Array {
  return new Uint32Array(data.buffer, data.byteOffset, data.length / 4);
}

function blank({ width, height }: Size): Pixels {
  return { width, height, data: new Uint8ClampedArray(width * height * 4) };
}

export function isOpaque({ data }: Pixels): boolean {
  for (let at = 3; at < data.length; at += 4) if (data[at] !== 255) return false;
  return true;
}

/** Whether most pixels repeat their neighbour, as in a screenshot or a diagram and hardly ever in a photo. */
export function isFlat(pixels: Pixels): boolean {
  const words = asWords(pixels);
  const step = Math.ceil(words.length / FLATNESS_SAMPLES);
  let repeats = 0;
  for (let at = 1; at < words.length; at += step) if (words[at] === words[at - 1]) repeats++;
  return repeats * step > words.length * 0.6;
}

/** Averages each square of four pixels. An odd last row or column is counted twice. */
export function halve(pixels: Pixels, hasAlpha: boolean): Pixels {
  const { width, height } = pixels;
  const result = blank({ width: Math.ceil(width / 2), height: Math.ceil(height / 2) });
  const source = asWords(pixels);
  const target = asWords(result);
  const average = hasAlpha ? averageByAlpha : averageOpaque;
  let at = 0;
  for (let y = 0; y < height; y += 2) {
    const top = y * width;
    const bottom = Math.min(y + 1, height - 1) * width;
    for (let x = 0; x < width; x += 2) {
      const right = Math.min(x + 1, width - 1);
      target[at++] = average(
        source[top + x] ?? 0,
        source[top + right] ?? 0,
        source[bottom + x] ?? 0,
        source[bottom + right] ?? 0,
      );
    }
  }
  return result;
}

/** Red and blue are summed in one number, since the byte between them leaves room for the carry. */
function averageOpaque(a: number, b: number, c: number, d: number): number {
  const redAndBlue = (a & 0xff00ff) + (b & 0xff00ff) + (c & 0xff00ff) + (d & 0xff00ff) + 0x020002;
  const green = (a & 0xff00) + (b & 0xff00) + (c & 0xff00) + (d & 0xff00) + 0x0200;
  return 0xff000000 | ((redAndBlue >> 2) & 0xff00ff) | ((green >> 2) & 0xff00);
}

/** Weighted, so that the colour of a transparent pixel does not tint an edge. */
function averageByAlpha(a: number, b: number, c: number, d: number): number {
  const alpha = (a >>> 24) + (b >>> 24) + (c >>> 24) + (d >>> 24);
  let result = ((alpha + 2) >> 2) << 24;
  for (let shift = 0; shift < 24 && alpha > 0; shift += 8) {
    const sum = weigh(a, shift) + weigh(b, shift) + weigh(c, shift) + weigh(d, shift);
    result |= Math.round(sum / alpha) << shift;
  }
  return result;
}

function weigh(pixel: number, shift: number): number {
  return ((pixel >>> shift) & 0xff) * (pixel >>> 24);
}

/** Applies an EXIF orientation. */
export function turnUpright(pixels: Pixels, orientation: number): Pixels {
  if (orientation === 1) return pixels;
  const { width, height } = pixels;
  const fromRight = [2, 3, 7, 8].includes(orientation);
  const fromBottom = [3, 4, 6, 7].includes(orientation);
  const first = (fromRight ? width - 1 : 0) + (fromBottom ? (height - 1) * width : 0);
  const alongRow = fromRight ? -1 : 1;
  const alongColumn = fromBottom ? -width : width;
  const stepX = orientation >= 5 ? alongColumn : alongRow;
  const stepY = orientation >= 5 ? alongRow : alongColumn;

  const result = blank(turnSize(pixels, orientation));
  const source = asWords(pixels);
  const target = asWords(result);
  for (let y = 0; y < result.height; y++)
    for (let x = 0; x < result.width; x++)
      target[y * result.width + x] = source[first + y * stepY + x * stepX] ?? 0;
  return result;
}

/** The image on a white background, for JPEG, which has no alpha. */
export function onWhite(pixels: Pixels): Pixels {
  const data = pixels.data.map((value, at, all) => 255 - ((255 - value) * (all[at | 3] ?? 0)) / 255);
  return { width: pixels.width, height: pixels.height, data };
}
