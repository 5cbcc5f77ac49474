import {
  box,
  HEIC,
  join,
  number,
  paint,
  PLAIN_JPEG,
  pngChunk,
  riff,
  toPng,
  withExif,
} from '../../test/support/images.js';
import { chooseWidths, planImage } from './plan.js';

const WIDTHS = [480, 800, 1200, 1600];
const plan = (bytes) => planImage('a.jpg', bytes, WIDTHS);
const png = (...chunks) =>
  toPng(
    paint(4, 2, () => [1, 2, 3]),
    ...chunks,
  );

/** A JPEG whose frame header claims another size or number of colours. */
function jpeg(width, height, colours = 3) {
  const bytes = Buffer.from(PLAIN_JPEG);
  join(number(height, 2), number(width, 2), [colours]).copy(
    bytes,
    bytes.indexOf('\xff\xc0', 0, 'latin1') + 5,
  );
  return bytes;
}

test.each([
  [4032, WIDTHS, [480, 800, 1200, 1600]],
  [1000, WIDTHS, [480, 800, 1000]],
  [800, WIDTHS, [480, 800]],
  [16, WIDTHS, [16]],
  [4032, [900, 300, 900], [300, 900]],
])('an image %i wide, with the widths %j, gets %j', (ownWidth, wanted, expected) => {
  expect(chooseWidths(ownWidth, wanted)).toEqual(expected);
});

test('a photo that was taken sideways is planned at its upright size', () => {
  const { webp } = plan(withExif(jpeg(4000, 3000), { orientation: 6 }));
  expect(webp[0]).toEqual({ format: 'webp', width: 480, height: 640 });
});

test('a thin strip keeps one row', () => {
  expect(plan(jpeg(5000, 1)).webp[0].height).toBe(1);
});

describe.each([
  ['a CMYK JPEG', jpeg(16, 8, 4), 'CMYK'],
  ['a truncated JPEG', PLAIN_JPEG.subarray(0, -6), 'damaged'],
  [
    'a truncated JPEG with a whole thumbnail',
    join('\xff\xd8\xff\xe1', number(PLAIN_JPEG.length + 2, 2), PLAIN_JPEG, PLAIN_JPEG.subarray(2, -6)),
    'damaged',
  ],
  ['a truncated PNG', png().subarray(0, -14), 'damaged'],
  ['a PNG with a changed byte', png().fill(7, 44, 45), 'damaged'],
  ['a truncated WebP', riff(['VP8L', '/\x03\x40\0\0pixels']).subarray(0, -4), 'damaged'],
  ['an error page', join('<!DOCTYPE HTML><title>404</title>'), 'damaged'],
  ['an animated PNG', png(pngChunk('acTL', number(2), number(0))), undefined],
  ['an animated WebP', riff(['VP8X', '\x02\0\0\0\x09\0\0\x09\0\0']), undefined],
  ['an HDR PNG', png(pngChunk('cICP', '\x09\x10\0\x01')), undefined],
  ['an image too tall for WebP', jpeg(1000, 20_000), undefined],
  ['an AVIF', box('ftyp', 'avif\0\0\0\0mif1miaf'), undefined],
  ['a GIF', join('GIF89a'), undefined],
])('%s', (_, bytes, warning) => {
  test('is served as it is', () => expect(plan(bytes).webp).toEqual([]));
  test(warning ? 'gets a warning' : 'gets no warning', () => {
    expect(plan(bytes).warning?.message).toEqual(warning && expect.stringContaining(warning));
  });
});

test('an image past the pixel limit is refused from its header', () => {
  expect(() => plan(jpeg(20_000, 10_000))).toThrow(
    'a.jpg: is 20000×10000 pixels, which is over the limit of 120 megapixels',
  );
});

test('a HEIC photo is refused, whatever its name, with how to export it', () => {
  expect(() => plan(HEIC)).toThrow(/a\.jpg: is a HEIC photo.*\n.*Export it as JPEG/);
});
