// npm run bench:photos [-- --runs 5 --photo own.jpg --cli dist/cli.js]: docs/performance.md describes the method.
import { execSync } from 'node:child_process';
import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { launchChromium } from '../test/support/browser.js';
import { landscape } from '../test/support/images.js';
import { measure, median, scratchFolder } from './measure.js';
import { CLI, write } from './sites.js';

const { values: options } = parseArgs({
  options: {
    runs: { type: 'string', default: '5' },
    photo: { type: 'string' },
    cli: { type: 'string', default: CLI },
  },
});
const PEER = fileURLToPath(new URL('../.cache/sharp', import.meta.url));
const WIDTHS = [480, 800, 1200, 1600];
const ALBUM_SIZE = 12;
const CARD_COUNT = 500;
const scratch = scratchFolder();

/** The four widths at Talc's quality, with sharp's defaults otherwise. */
const SHARP_SCRIPT = `
import sharp from 'sharp';
const [photo, folder, order] = process.argv.slice(2);
for (const width of ${JSON.stringify(WIDTHS)}) {
  const resized = sharp(photo).rotate().resize(width).keepIccProfile().webp({ quality: 78 });
  const written = resized.toFile(folder + '/' + width + '.webp');
  if (order === 'in turn') await written;
}
`;

function installSharp() {
  if (!existsSync(join(PEER, 'node_modules/sharp'))) {
    write(PEER, { 'package.json': '{}\n' });
    execSync('npm install --silent sharp', { cwd: PEER, stdio: 'inherit' });
  }
  write(PEER, { 'resize.mjs': SHARP_SCRIPT });
  return createRequire(join(PEER, 'resize.mjs'))('sharp');
}

function makePhoto(sharp) {
  const { data, width, height } = landscape(4032, 3024);
  return sharp(data, { raw: { width, height, channels: 4 } })
    .jpeg({ quality: 90 })
    .toBuffer();
}

const post = (title, body) => `---\ntitle: ${title}\npublish_date: 2025-01-01\n---\n\n${body}\n`;

function site(name, settings, files) {
  const root = join(scratch, name);
  const config = { site: { title: 'Photos', url: 'https://example.org' }, ...settings };
  write(root, { 'talc.config.json': JSON.stringify(config), ...files });
  return root;
}

/** Each copy ends in another byte, so that the cache cannot share their work. */
function album(name, photo, size) {
  const names = Array.from({ length: size }, (_, index) => `photo-${index}.jpg`);
  return site(
    name,
    { images: true },
    {
      'published/trip.md': post('Trip', names.map((each) => `![A view](${each})`).join('\n\n')),
      ...Object.fromEntries(
        names.map((each, index) => [`published/${each}`, Buffer.concat([photo, Buffer.from([index])])]),
      ),
    },
  );
}

function build(root, { removes, extension, count }) {
  for (const folder of removes) rmSync(join(root, folder), { recursive: true, force: true });
  const result = measure([process.execPath, resolve(options.cli), 'build'], root);
  const made = readdirSync(join(root, 'built'), { recursive: true }).filter((path) =>
    path.endsWith(extension),
  );
  if (made.length !== count) throw new Error(`${root} has ${made.length} of ${count} ${extension} files`);
  return result;
}

/** The bytes of the pictures that Chromium asks for. */
async function fetchedBytes(browser, root, device) {
  const page = await browser.newPage(device);
  let bytes = 0;
  page.on('request', (request) => {
    if (/\.(webp|jpg)$/.test(request.url())) bytes += statSync(fileURLToPath(request.url())).size;
  });
  await page.goto(`file://${join(root, 'built/trip.html')}`);
  await page.close();
  if (bytes === 0) throw new Error('The page showed no picture');
  return bytes;
}

const sharp = installSharp();
const photo = options.photo ? readFileSync(options.photo) : await makePhoto(sharp);
const one = album('one', photo, 1);
const many = album('many', photo, ALBUM_SIZE);
const cardPosts = Array.from({ length: CARD_COUNT }, (_, index) => [
  `published/post-${index}.md`,
  post(`What I learned from baking loaf number ${index}`, 'Words.'),
]);
const cards = site('cards', { socialCards: true }, Object.fromEntries(cardPosts));
const cold = ['built', '.talc'];
const albumFiles = { extension: '.webp', count: ALBUM_SIZE * WIDTHS.length };

const runSharp = (order) =>
  measure([process.execPath, 'resize.mjs', join(one, 'published/photo-0.jpg'), scratch, order], PEER);

const cases = {
  'sharp, one photo, its widths in turn': () => runSharp('in turn'),
  'sharp, one photo, its widths at once': () => runSharp('at once'),
  'Talc, a site with one photo': () =>
    build(one, { removes: cold, extension: '.webp', count: WIDTHS.length }),
  [`Talc, ${ALBUM_SIZE} photos`]: () => build(many, { removes: cold, ...albumFiles }),
  [`Talc, ${ALBUM_SIZE} photos, the post changed`]: () => {
    appendFileSync(join(many, 'published/trip.md'), '\nMore words.\n');
    return build(many, { removes: [], ...albumFiles });
  },
  [`Talc, ${ALBUM_SIZE} photos, only the cache kept`]: () =>
    build(many, { removes: ['built'], ...albumFiles }),
  [`Talc, ${CARD_COUNT} posts with cards`]: () =>
    build(cards, { removes: cold, extension: '.png', count: CARD_COUNT }),
};
const samples = Object.fromEntries(Object.keys(cases).map((name) => [name, []]));
for (let run = 0; run < Number(options.runs); run++)
  for (const [name, take] of Object.entries(cases)) samples[name].push(take());
const middle = (name, figure) => median(samples[name].map((sample) => sample[figure]));

console.log(
  `Node ${process.version}, sharp ${sharp.versions.sharp}, ${cpus().length} × ${cpus()[0].model}, medians of ${options.runs}`,
);
console.log('\n| Build | Time | Peak memory |\n|---|--:|--:|');
for (const name of Object.keys(cases))
  console.log(
    `| ${name} | ${middle(name, 'seconds').toFixed(2)} s | ${middle(name, 'megabytes').toFixed(0)} MB |`,
  );
console.log();
for (const name of Object.keys(cases).filter((each) => each.startsWith('sharp'))) {
  const ratio = middle('Talc, a site with one photo', 'seconds') / middle(name, 'seconds');
  console.log(`Talc's whole build takes ${ratio.toFixed(2)}× the time of ${name}.`);
}

const DEVICES = {
  'Phone, 390 px at 3×': { viewport: { width: 390, height: 844 }, deviceScaleFactor: 3, isMobile: true },
  'Desktop, 1440 px at 1×': { viewport: { width: 1440, height: 900 } },
};
const browser = await launchChromium();
console.log(
  `\n| Reader | Fetches | Share of the original's ${Math.round(photo.length / 1024)} KB |\n|---|--:|--:|`,
);
for (const [name, device] of Object.entries(DEVICES)) {
  const bytes = await fetchedBytes(browser, one, device);
  console.log(`| ${name} | ${Math.round(bytes / 1024)} KB | ${((bytes / photo.length) * 100).toFixed(1)}% |`);
}
await browser.close();
