import { readFileSync } from 'node:fs';
import type * as HarfBuzz from 'harfbuzzjs';
import { importThirdParty, thirdPartyPath } from '../third-party.js';
import type { Contour, Point } from './canvas.js';
import type { SiteFont } from './card.js';

/** Shaped text at a font size of 1, from its left end on the baseline. Y points down. */
export interface Shape {
  glyphs: { x: number; y: number; contours: Contour[] }[];
  width: number;
  /** False when the font lacks a character, and would draw a box for it. */
  isComplete: boolean;
}

const BUILT_IN = '@expo-google-fonts/inter/700Bold/Inter_700Bold.ttf';
const MISSING_GLYPH = 0;
const BOLD = 700;
const LINES_PER_CURVE = 6;

export class Font {
  readonly #font: HarfBuzz.Font;
  readonly #buffer: HarfBuzz.Buffer;
  readonly #unitsPerEm: number;
  readonly #outlines = new Map<number, Contour[]>();

  constructor(
    private readonly harfBuzz: typeof HarfBuzz,
    bytes: Uint8Array,
  ) {
    const face = new harfBuzz.Face(new harfBuzz.Blob(bytes));
    this.#unitsPerEm = face.upem;
    this.#font = new harfBuzz.Font(face);
    // A font that is not variable ignores this.
    this.#font.setVariations([new harfBuzz.Variation('wght', BOLD)]);
    this.#buffer = new harfBuzz.Buffer();
  }

  shape(text: string, isRightToLeft = false): Shape {
    const { Direction, shape } = this.harfBuzz;
    this.#buffer.reset();
    this.#buffer.addText(text);
    this.#buffer.setDirection(isRightToLeft ? Direction.RTL : Direction.LTR);
    this.#buffer.guessSegmentProperties();
    shape(this.#font, this.#buffer);

    const result: Shape = { glyphs: [], width: 0, isComplete: true };
    for (const {
      codepoint,
      xAdvance = 0,
      xOffset = 0,
      yOffset = 0,
    } of this.#buffer.getGlyphInfosAndPositions()) {
      if (codepoint === MISSING_GLYPH) result.isComplete = false;
      const x = result.width + xOffset / this.#unitsPerEm;
      result.glyphs.push({ x, y: -yOffset / this.#unitsPerEm, contours: this.#outline(codepoint) });
      result.width += xAdvance / this.#unitsPerEm;
    }
    return result;
  }

  #outline(glyph: number): Contour[] {
    const contours = this.#outlines.get(glyph) ?? toContours(this.#font.glyphToJson(glyph), this.#unitsPerEm);
    this.#outlines.set(glyph, contours);
    return contours;
  }
}

/** Turns a path's curves into short lines. */
function toContours(path: HarfBuzz.SvgPathCommand[], unitsPerEm: number): Contour[] {
  const contours: Contour[] = [];
  for (const { type, values } of path) {
    const points: Point[] = [];
    for (let at = 0; at < values.length; at += 2)
      points.push([(values[at] ?? 0) / unitsPerEm, -(values[at + 1] ?? 0) / unitsPerEm]);
    if (type === 'M') contours.push([]);
    const contour = contours.at(-1) ?? [];
    const start = contour.at(-1);
    if (!start || points.length < 2) contour.push(...points);
    else
      for (let step = 1; step <= LINES_PER_CURVE; step++)
        contour.push(pointOnCurve([start, ...points], step / LINES_PER_CURVE));
  }
  return contours;
}

/** De Casteljau's method, for a Bézier curve of any degree. */
function pointOnCurve(points: Point[], share: number): Point {
  if (points.length === 1) return points[0] as Point;
  const between = points.slice(1).map(([x, y], index): Point => {
    const [fromX, fromY] = points[index] as Point;
    return [fromX + (x - fromX) * share, fromY + (y - fromY) * share];
  });
  return pointOnCurve(between, share);
}

const loaded = new Map<string, Font>();

/** The fonts to draw with, in order of choice: the site's own, then the built-in one. */
export async function loadFonts(siteFont?: SiteFont): Promise<Font[]> {
  const harfBuzz = await importThirdParty<typeof HarfBuzz>('harfbuzzjs/dist/index.mjs');
  const load = (key: string, read: () => Uint8Array): Font => {
    const font = loaded.get(key) ?? new Font(harfBuzz, read());
    loaded.set(key, font);
    return font;
  };
  const builtIn = load(BUILT_IN, () => readFileSync(thirdPartyPath(BUILT_IN)));
  return siteFont ? [load(siteFont.key, () => siteFont.bytes), builtIn] : [builtIn];
}
