import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { lookup } from 'mrmime';
import { decode, encodeJpeg } from '../../src/images/codecs.js';
import { gammaProfile } from '../../src/images/formats/icc.js';
import { addJpegProfile } from '../../src/images/formats/jpeg.js';
import { launchChromium } from '../support/browser.js';
import { CORNERS, landscape, P3_PRIMARIES, paint, quarters, withExif } from '../support/images.js';
import { post } from '../support/project.js';
import { built, DATE, themed } from '../support/site.js';

const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 3, isMobile: true };
const DESKTOP = { viewport: { width: 1440, height: 900 } };
const ORIENTATIONS = [1, 2, 3, 4, 5, 6, 7, 8];
/** A red that Display P3 has and sRGB lacks. */
const WIDE_RED = [240, 20, 20];

let browser, server, root, home, photo;

/** Holds pictures back, so that the page is laid out without them first. */
async function serveSlowly(request, response) {
  const file = join(root, 'built', new URL(request.url, home).pathname);
  if (!statSync(file, { throwIfNoEntry: false })) return response.writeHead(404).end();
  if (/\.(webp|jpg)$/.test(file)) await setTimeout(600);
  response.writeHead(200, { 'content-type': lookup(file) }).end(readFileSync(file));
}

beforeAll(async () => {
  photo = await encodeJpeg(landscape(4032, 3024), 90);
  const turned = ORIENTATIONS.map(async (orientation) => [
    `published/turned-${orientation}.jpg`,
    withExif(await encodeJpeg(quarters(120, 60, orientation), 90), { orientation }),
  ]);
  const red = await encodeJpeg(
    paint(64, 64, () => WIDE_RED),
    95,
  );
  const page = (title, body, more) => post({ title, publish_date: DATE, ...more }, body);
  const files = {
    'published/photo.md': page('Photo', 'Before.\n\n![Hills](photo.jpg)\n\nAfter.'),
    'published/covered.md': page('Covered', 'Before.\n\n![Turned](turned-6.jpg)\n\nAfter.', {
      cover: 'photo.jpg',
    }),
    'published/turned.md': page(
      'Turned',
      ORIENTATIONS.map((each) => `![${each}](turned-${each}.jpg)`).join(' '),
    ),
    'published/wide.md': page('Wide', '![Red](wide.jpg)'),
    'published/photo.jpg': photo,
    'published/wide.jpg': addJpegProfile(red, gammaProfile(2.2, P3_PRIMARIES)),
    ...Object.fromEntries(await Promise.all(turned)),
  };
  ({ root } = await built(themed(files, { images: true })));
  server = createServer(serveSlowly).listen(0, '127.0.0.1');
  await once(server, 'listening');
  home = `http://127.0.0.1:${server.address().port}/`;
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  server?.close();
});

/** Opens a page and waits for its images. `fetched` is the names of those that it asked for. */
async function open(path, device = DESKTOP) {
  const page = await browser.newPage(device);
  const fetched = [];
  page.on(
    'request',
    (request) => /\.(webp|jpg)$/.test(request.url()) && fetched.push(request.url().slice(home.length)),
  );
  await page.goto(home + path);
  await page.evaluate(() => Promise.all([...document.images].map((image) => image.decode())));
  return { page, fetched };
}

async function layoutShifts(path, device) {
  const { page } = await open(path, device);
  return page.evaluate(async () => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    const observer = new PerformanceObserver(() => {});
    observer.observe({ type: 'layout-shift', buffered: true });
    return observer.takeRecords().map(({ value }) => value);
  });
}

describe.each([
  ['a phone', PHONE, 1200],
  ['a desktop', DESKTOP, 800],
])('%s', (_, device, width) => {
  test("fetches one copy that fits it, under a tenth of the original's bytes", async () => {
    const { fetched } = await open('photo.html', device);
    expect(fetched).toEqual([expect.stringContaining(`-${width}.webp`)]);
    expect(statSync(join(root, 'built', fetched[0])).size).toBeLessThan(photo.length / 10);
  });

  test.each(['photo.html', 'covered.html'])('sees no layout shift in %s', async (path) => {
    expect(await layoutShifts(path, device)).toEqual([]);
  });
});

test('the same page shifts without its dimensions', async () => {
  const html = readFileSync(join(root, 'built/photo.html'), 'utf8');
  writeFileSync(join(root, 'built/unsized.html'), html.replace(' width="1600" height="1200"', ''));
  expect(await layoutShifts('unsized.html', DESKTOP)).not.toEqual([]);
});

describe('orientation', () => {
  let page;
  beforeAll(async () => ({ page } = await open('turned.html')));

  test.each(ORIENTATIONS)('%i is shown upright', async (orientation) => {
    const { data, width } = await decode(await page.getByAltText(String(orientation)).screenshot(), 'png');
    const colourAt = ([x, y]) =>
      [...data.subarray((y * width + x) * 4).slice(0, 3)].map((value) => (value > 127 ? 255 : 0));
    const corners = [
      [30, 15],
      [90, 15],
      [30, 45],
      [90, 45],
    ];
    expect(corners.map(colourAt)).toEqual(Object.values(CORNERS));
  });
});

test("a wide-gamut colour is the original's, and outside sRGB", async () => {
  const { page } = await open('wide.html');
  const [copy, original] = await page.evaluate(() => {
    const colourOf = async (address) => {
      const image = Object.assign(new Image(), { src: address });
      await image.decode();
      const context = new OffscreenCanvas(64, 64).getContext('2d', { colorSpace: 'display-p3' });
      context.drawImage(image, 0, 0);
      return [...context.getImageData(32, 32, 1, 1).data].slice(0, 3);
    };
    const [{ currentSrc, src }] = document.images;
    return Promise.all([currentSrc, src].map(colourOf));
  });
  expect(Math.max(...copy.map((value, channel) => Math.abs(value - original[channel])))).toBeLessThanOrEqual(
    3,
  );
  // The purest red of sRGB has a green of 51 in Display P3.
  expect(copy[1]).toBeLessThan(25);
});
