import { deflateSync } from 'node:zlib';
import {
  CORNERS,
  join,
  landscape,
  number,
  P3_PRIMARIES,
  paint,
  pngChunk,
  quarters,
  toPng,
  withExif,
} from '../../test/support/images.js';
import { decode, encodeJpeg, encodeWebp } from './codecs.js';
import { gammaProfile } from './formats/icc.js';
import { addJpegProfile } from './formats/jpeg.js';
import { addWebpProfile } from './formats/webp.js';
import { inspectImage } from './inspect.js';
import { makeVariants } from './make-variants.js';
import { planImage } from './plan.js';

const P3 = gammaProfile(2.2, P3_PRIMARIES);

async function toWebp(bytes, width) {
  const [webp] = await makeVariants(bytes, planImage('a', bytes, [width]).webp);
  return webp;
}

async function toJpeg(bytes) {
  const [jpeg] = await makeVariants(bytes, [planImage('a', bytes, [100]).jpeg]);
  return jpeg;
}

const pixelAt = ({ data, width }, x, y) => [...data.subarray((y * width + x) * 4, (y * width + x) * 4 + 4)];
const rounded = (pixel) => pixel.slice(0, 3).map((value) => (value > 127 ? 255 : 0));
const isLossless = (webp) => webp.includes('VP8L');
const screenshot = paint(200, 100, (x, y) => (y % 10 < 2 && x % 7 < 5 ? [200, 0, 0] : [255, 255, 255]));

test.each([1, 2, 3, 4, 5, 6, 7, 8])('a photo in orientation %i comes out upright', async (orientation) => {
  const photo = withExif(await encodeJpeg(quarters(128, 64, orientation), 90), { orientation });
  const pixels = await decode(await toWebp(photo, 40), 'webp');
  const corners = [
    pixelAt(pixels, 3, 3),
    pixelAt(pixels, 36, 3),
    pixelAt(pixels, 3, 16),
    pixelAt(pixels, 36, 16),
  ];
  expect(corners.map(rounded)).toEqual(Object.values(CORNERS));
});

describe.each([
  ['JPEG', async () => addJpegProfile(await encodeJpeg(landscape(32, 16), 90), P3)],
  ['PNG', () => toPng(screenshot, pngChunk('iCCP', 'P3\0\0', deflateSync(P3)))],
  ['WebP', async () => addWebpProfile(await encodeWebp(landscape(32, 16), {}), P3)],
])("a %s's colour profile", (_, make) => {
  test('goes into the WebP', async () =>
    expect(inspectImage(await toWebp(await make(), 16)).profile).toEqual(P3));
  test('goes into the JPEG', async () =>
    expect(inspectImage(await toJpeg(await make())).profile).toEqual(P3));
});

test('a profile longer than a JPEG segment is carried whole', async () => {
  const long = join(P3, Buffer.alloc(150_000, 1));
  const photo = addJpegProfile(await encodeJpeg(landscape(32, 16), 90), long);
  expect(inspectImage(await toWebp(photo, 16)).profile.equals(long)).toBe(true);
});

test('a grey profile becomes an RGB profile with the same tone curve', async () => {
  const grey = gammaProfile(1.8);
  grey.write('GRAY', 16);
  grey.write('kTRC', grey.indexOf('rTRC'));
  const photo = addJpegProfile(await encodeJpeg(landscape(32, 16), 90), grey);
  expect(inspectImage(await toWebp(photo, 16)).profile).toEqual(gammaProfile(1.8));
});

test.each([
  [100_000, gammaProfile(1)],
  [45_455, undefined],
])("a PNG's gamma of %i becomes a profile unless it is the usual one", async (gamma, profile) => {
  const webp = await toWebp(toPng(screenshot, pngChunk('gAMA', number(gamma))), 200);
  expect(inspectImage(webp).profile).toEqual(profile);
});

test('a screenshot at its own size keeps every pixel', async () => {
  const { data } = await decode(await toWebp(toPng(screenshot), 480), 'webp');
  expect(Buffer.from(data).equals(Buffer.from(screenshot.data))).toBe(true);
});

test.each([
  ['a smaller screenshot is encoded without blur', screenshot, true],
  ['a photo saved as PNG is compressed as a photo', landscape(200, 100), false],
])('%s', async (_, pixels, expected) => {
  expect(isLossless(await toWebp(toPng(pixels), 120))).toBe(expected);
});

describe('transparency', () => {
  const logo = toPng(
    paint(201, 51, (x) => (x < 101 ? [255, 0, 0, 255] : [0, 255, 0, 0])),
    pngChunk('iCCP', 'P3\0\0', deflateSync(P3)),
  );

  test('stays in the WebP', async () => {
    expect(pixelAt(await decode(await toWebp(logo, 20), 'webp'), 18, 2)[3]).toBe(0);
  });
  test('does not tint an edge with the hidden colour', async () => {
    expect(pixelAt(await decode(await toWebp(logo, 21), 'webp'), 10, 2)[1]).toBeLessThan(8);
  });
  test('is white in the JPEG', async () => {
    expect(rounded(pixelAt(await decode(await toJpeg(logo), 'jpeg'), 190, 20))).toEqual(CORNERS.white);
  });
});

test('a variant has the same bytes alone as among others', async () => {
  const photo = await encodeJpeg(landscape(400, 300), 90);
  const together = await makeVariants(photo, planImage('a', photo, [40, 150]).webp);
  expect(await toWebp(photo, 150)).toEqual(together[1]);
});

test('a PNG with a broken text chunk is still encoded', async () => {
  const broken = pngChunk('tEXt', 'Title\0Hi').fill(0, 16);
  expect(inspectImage(await toWebp(toPng(screenshot, broken), 100)).width).toBe(100);
});

test.each([
  [
    'a JPEG with a hole in its pixels',
    async () => {
      const photo = await encodeJpeg(landscape(200, 100), 90);
      return join(photo.subarray(0, 2000), photo.subarray(-100));
    },
  ],
  [
    'a PNG with too few rows',
    () => join(toPng(screenshot).subarray(0, 33), pngChunk('IDAT', deflateSync('\0')), pngChunk('IEND')),
  ],
  ['a WebP of noise', async () => (await encodeWebp(screenshot, { lossless: 1 })).fill(0xff, 25)],
])('%s has no variants', async (_, make) => {
  expect(await makeVariants(await make(), [{ format: 'webp', width: 20, height: 10 }])).toBeUndefined();
});
