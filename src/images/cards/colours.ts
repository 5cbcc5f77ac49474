import 'culori/css';
import { converter, wcagContrast, type Rgb } from 'culori/fn';

/** Red, green and blue, from 0 to 255. */
export type Colour = [number, number, number];

export interface Colours {
  background: Colour;
  ink: Colour;
}

/** The theme's own accent and text colours. */
const DEFAULT_ACCENT: Colour = [0xa4, 0x40, 0x1d];
const DARK: Colour = [0x22, 0x1f, 0x1b];
const WHITE: Colour = [255, 255, 255];
/** WCAG's least contrast for large text, with room for the fainter date. */
const ENOUGH_CONTRAST = 3.5;

/** The accent as the background, with white ink unless the accent is too light for that. */
export function chooseColours(accent: string | undefined): Colours {
  const background = parseColour(accent ?? '') ?? DEFAULT_ACCENT;
  return { background, ink: wcagContrast(toRgb(background), toRgb(WHITE)) >= ENOUGH_CONTRAST ? WHITE : DARK };
}

function parseColour(css: string): Colour | undefined {
  const rgb = converter('rgb')(css.toLowerCase());
  const toByte = (value = 0): number => Math.round(Math.max(0, Math.min(1, value)) * 255);
  return rgb && [toByte(rgb.r), toByte(rgb.g), toByte(rgb.b)];
}

function toRgb([red, green, blue]: Colour): Rgb {
  return { mode: 'rgb', r: red / 255, g: green / 255, b: blue / 255 };
}
