import { readFileSync } from 'node:fs';
import { decode } from '../codecs.js';
import { inspectImage } from '../inspect.js';
import { thirdPartyPath } from '../third-party.js';
import { Canvas, rectangle } from './canvas.js';
import { toSiteFont } from './card.js';
import { chooseColours } from './colours.js';
import { drawCard } from './draw-card.js';
import { loadFonts } from './font.js';
import { Paragraph } from './text.js';

const CARD = { title: 'Cold-brewed tea', siteNames: ['Slow Kitchen'], dates: ['14 February 2025'] };
const draw = (changes, font) => drawCard({ ...CARD, ...changes }, font);
const looksTheSame = async (one, other) => (await draw(one)).equals(await draw(other));

describe('a card', () => {
  test('is a PNG of 1200×630', async () => {
    expect(inspectImage(await draw())).toMatchObject({ format: 'png', width: 1200, height: 630 });
  });

  test.each([
    { title: 'Tea' },
    { siteNames: ['Fast Kitchen'] },
    { dates: ['1 May 2020'] },
    { accent: 'teal' },
  ])('shows %j', async (changes) => expect(await looksTheSame({}, changes)).toBe(false));

  test.each(['Łódź', 'Tiếng Việt', 'Ελληνικά', 'Київ', '“It’s” – €5…'])('can draw %s', async (title) => {
    expect(await looksTheSame({ title }, { title: '' })).toBe(false);
  });

  test.each([
    ['a title that the font lacks', { title: '今日は雨' }, { title: '' }],
    ['a title that the font partly lacks', { title: 'Rain in 東京' }, { title: '' }],
    [
      'a site name that the font lacks',
      { siteNames: ['مدونتي', 'example.org'] },
      { siteNames: ['example.org'] },
    ],
    ['an emoji', { title: 'Launch 🚀 day 🇵🇹' }, { title: 'Launch day' }],
    ['a line break', { title: 'One\n\ttwo' }, { title: 'One two' }],
    ['a date that the font lacks', { dates: ['2025年2月14日', '2025-02-14'] }, { dates: ['2025-02-14'] }],
  ])('leaves out %s', async (_, written, drawn) => {
    expect(await looksTheSame(written, drawn)).toBe(true);
  });

  test.each([
    ['many words', { title: 'many words '.repeat(500) }],
    ['one long word', { title: 'W'.repeat(400) }],
    ['a long site name', { siteNames: ['Kitchen '.repeat(40)] }],
  ])('keeps %s inside its margins', async (_, changes) => {
    const { data } = await decode(await draw({ ...changes, accent: 'black' }), 'png');
    const redAt = (x, y) => data[(y * 1200 + x) * 4];
    const rows = Array.from({ length: 630 }, (_, y) => Math.max(redAt(76, y), redAt(1124, y)));
    const columns = Array.from({ length: 1200 }, (_, x) => Math.max(redAt(x, 60), redAt(x, 590)));
    expect(Math.max(...rows, ...columns)).toBeLessThan(128);
  });

  test("is drawn in the site's font", async () => {
    const italic = readFileSync(
      thirdPartyPath('@expo-google-fonts/inter/400Regular_Italic/Inter_400Regular_Italic.ttf'),
    );
    expect((await draw({}, toSiteFont('a.ttf', italic))).equals(await draw())).toBe(false);
  });
});

describe('lines', () => {
  /** Every character is one em wide, and a shape remembers its text. */
  const monospace = { shape: (text) => ({ text, glyphs: [], width: text.length, isComplete: true }) };
  const wrap = (text, ...limits) =>
    Paragraph.shape(text, [monospace])
      .wrap(...limits)
      .map(({ shapes }) => shapes.map((shape) => shape.text).join(''));

  test.each([
    ['at spaces', 'one two three', 7, ['one two', 'three']],
    ['after a hyphen', 'cold-brewed', 8, ['cold-', 'brewed']],
    ['not before a dash', 'one two – three', 8, ['one', 'two –', 'three']],
    ['inside a word that is too long', 'abcdefg', 4, ['abcd', 'efg']],
    ['in Japanese, but not before a full stop', '今日は雨。東京', 4, ['今日は', '雨。東京']],
  ])('break %s', (_, text, width, expected) => expect(wrap(text, width)).toEqual(expected));

  test('end with an ellipsis when there are too many', () => {
    expect(wrap('one two three four', 7, 1)).toEqual(['one…']);
  });

  test('keep English in its order inside Hebrew', () => {
    expect(wrap('אב Talc CLI גד', 20)).toEqual(['גד Talc CLI אב']);
  });

  test('take a word that the first font lacks from the second', async () => {
    const lacksAll = { shape: () => ({ glyphs: [], width: 0, isComplete: false }) };
    expect(Paragraph.shape('Tea', [lacksAll, ...(await loadFonts())]).longestWord).toBeGreaterThan(1);
  });
});

test.each([
  ['#0a7d55', [10, 125, 85], 255],
  ['#00f', [0, 0, 255], 255],
  ['RebeccaPurple', [102, 51, 153], 255],
  ['hsl(0 100% 25%)', [128, 0, 0], 255],
  ['oklch(0 0 0)', [0, 0, 0], 255],
  ['gold', [255, 215, 0], 0x22],
  ['currentcolor', [0xa4, 0x40, 0x1d], 255],
])('the accent %s gives a background and an ink that can be read on it', (accent, background, inkRed) => {
  expect(chooseColours(accent)).toEqual({
    background,
    ink: [inkRed, expect.any(Number), expect.any(Number)],
  });
});

test('a shape covers each pixel by its share of the area, less its holes', async () => {
  const canvas = new Canvas(5, 1);
  canvas.fill([rectangle(0.5, -1, 9, 3), rectangle(2, 0, 1.25, 1).reverse()]);
  const { data } = await decode(canvas.toPng({ background: [0, 0, 0], ink: [255, 255, 255] }), 'png');
  expect([...data.filter((_, at) => at % 4 === 0)]).toEqual([128, 255, 0, 191, 255]);
});

test.each([
  [undefined, 'a.ttf: does not exist'],
  [Buffer.from('wOF2'), 'a.ttf: is a WOFF font'],
  [Buffer.from('<html>'), 'a.ttf: is not a font'],
])('a font that cannot be used is refused', (bytes, message) => {
  expect(() => toSiteFont('a.ttf', bytes)).toThrow(message);
});
