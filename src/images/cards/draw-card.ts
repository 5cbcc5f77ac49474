import type { Task } from '../../threads/task.js';
import { Canvas, circle, rectangle } from './canvas.js';
import { CARD_SIZE, type Card, type SiteFont } from './card.js';
import { chooseColours } from './colours.js';
import { loadFonts } from './font.js';
import { drawLine, Paragraph, type Line } from './text.js';

const MARGIN = 84;
const TEXT_WIDTH = CARD_SIZE.width - 2 * MARGIN;
/** The title is centred between these, above the rule. */
const TITLE_TOP = 64;
const TITLE_BOTTOM = 468;
const TITLE_SIZES = [104, 92, 80, 72, 64, 56, 50];
const LINE_HEIGHT = 1.18;
/** How far the baseline is below the middle of a line, in ems. */
const BASELINE = 0.36;
const RULE_TOP = 492;
const FOOTER_BASELINE = 562;
const FOOTER_SIZE = 36;
const FOOTER_GAP = 56;

/** A PNG of a post's title, site and date. The site's name takes the place of a title that cannot be drawn. */
export async function drawCard(card: Card, siteFont?: SiteFont): Promise<Buffer> {
  const fonts = await loadFonts(siteFont);
  const shape = (text: string): Paragraph | undefined => Paragraph.shape(text, fonts);
  const title = shape(card.title);
  const site = card.siteNames.map(shape).find(Boolean);
  const heading = title ?? site;
  const isRightToLeft = heading?.isRightToLeft ?? false;
  const canvas = new Canvas(CARD_SIZE.width, CARD_SIZE.height);
  /** The left end of a line that touches the margin where reading starts, or the other one. */
  const leftOf = (line: Line, size: number, side: 'start' | 'end'): number =>
    (side === 'start') === isRightToLeft ? canvas.width - MARGIN - line.width * size : MARGIN;

  for (const radius of [420, 260])
    canvas.fill([circle(isRightToLeft ? 40 : canvas.width - 40, 0, radius)], 0.05);
  canvas.fill([rectangle(MARGIN, RULE_TOP, TEXT_WIDTH, 2)], 0.3);

  if (heading) {
    const { lines, size } = fitHeading(heading);
    const top = (TITLE_TOP + TITLE_BOTTOM - lines.length * LINE_HEIGHT * size) / 2;
    for (const [index, line] of lines.entries()) {
      const baseline = Math.round(top + ((index + 0.5) * LINE_HEIGHT + BASELINE) * size);
      drawLine(canvas, line, [leftOf(line, size, 'start'), baseline], size);
    }
  }

  const [date] =
    card.dates
      .map(shape)
      .find(Boolean)
      ?.wrap(TEXT_WIDTH / 2 / FOOTER_SIZE, 1) ?? [];
  const roomForName = (TEXT_WIDTH - FOOTER_GAP) / FOOTER_SIZE - (date?.width ?? 0);
  const [name] = (title && site?.wrap(roomForName, 1)) ?? [];
  if (name) drawLine(canvas, name, [leftOf(name, FOOTER_SIZE, 'start'), FOOTER_BASELINE], FOOTER_SIZE);
  if (date) {
    const left = leftOf(date, FOOTER_SIZE, name ? 'end' : 'start');
    drawLine(canvas, date, [left, FOOTER_BASELINE], FOOTER_SIZE, 0.82);
  }
  return canvas.toPng(chooseColours(card.accent));
}

/** The largest size at which the heading fits with its words whole. At the smallest, it is cut short. */
function fitHeading(heading: Paragraph): { lines: Line[]; size: number } {
  const mostLines = (size: number): number =>
    Math.floor((TITLE_BOTTOM - TITLE_TOP - 48) / (size * LINE_HEIGHT));
  const size = TITLE_SIZES.find(
    (each) =>
      heading.longestWord * each <= TEXT_WIDTH && heading.wrap(TEXT_WIDTH / each).length <= mostLines(each),
  );
  if (size) return { lines: balance(heading, TEXT_WIDTH / size), size };
  const smallest = Math.min(...TITLE_SIZES);
  return { lines: heading.wrap(TEXT_WIDTH / smallest, mostLines(smallest)), size: smallest };
}

/** Narrows the lines while that needs no more of them, so that the last is not one lone word. */
function balance(paragraph: Paragraph, width: number): Line[] {
  let lines = paragraph.wrap(width);
  for (let narrower = width - 0.5; narrower >= paragraph.longestWord; narrower -= 0.5) {
    const tried = paragraph.wrap(narrower);
    if (tried.length > lines.length) break;
    lines = tried;
  }
  return lines;
}

export const cardTask: Task<{ card: Card; font?: SiteFont }, Uint8Array> = {
  name: 'card',
  run: ({ card, font }) => drawCard(card, font),
};
