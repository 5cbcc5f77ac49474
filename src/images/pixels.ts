import type { Size } from './formats/image-info.js';
import { turnSize } from './inspect.js';

/** Four bytes for each pixel (red, green, blue, alpha), row by row. */
export interface Pixels extends Size {
  data: Uint8ClampedArray;
}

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
  let repeats = 0;
  for (let at = 1; at < words.length; at++) if (words[at] === words[at - 1]) repeats++;
  return repeats > words.length * 0.6;
}

/** Averages each square of four pixels, weighted by alpha so that hidden colours do not tint an edge. */
export function halve({ data, width, height }: Pixels): Pixels {
  const result = blank({ width: Math.ceil(width / 2), height: Math.ceil(height / 2) });
  const byte = (at: number): number => data[at] ?? 0;
  let target = 0;
  for (let y = 0; y < height; y += 2) {
    const down = y + 1 < height ? width * 4 : 0;
    for (let x = 0; x < width; x += 2, target += 4) {
      const topLeft = (y * width + x) * 4;
      const topRight = x + 1 < width ? topLeft + 4 : topLeft;
      const a = byte(topLeft + 3);
      const b = byte(topRight + 3);
      const c = byte(topLeft + down + 3);
      const d = byte(topRight + down + 3);
      const weight = 1 / (a + b + c + d || 1);
      for (let channel = 0; channel < 3; channel++) {
        const top = byte(topLeft + channel) * a + byte(topRight + channel) * b;
        const bottom = byte(topLeft + down + channel) * c + byte(topRight + down + channel) * d;
        result.data[target + channel] = (top + bottom) * weight;
      }
      result.data[target + 3] = (a + b + c + d) / 4;
    }
  }
  return result;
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
