import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeJpeg, encodeWebp } from '../../src/images/codecs.js';
import { scanHtml } from '../../src/html/scan-html.js';
import { inspectImage } from '../../src/images/inspect.js';
import { BUNDLE } from '../support/bundle.js';
import {
  box,
  HEIC,
  join as joinBytes,
  landscape,
  LATITUDE_MARK,
  photoWithPosition,
  PLAIN_JPEG,
  quarters,
  withExif,
} from '../support/images.js';
import { startPreview } from '../support/preview.js';
import { makeProject, post, writeFiles } from '../support/project.js';
import { NODE, start } from '../support/run.js';
import { build, built, DATE, ownTemplates, themed } from '../support/site.js';

const SITE = { title: 'Trips', url: 'https://example.org/blog' };
const PICTURES = { site: SITE, images: { widths: [40, 80] }, socialCards: true };
const dated = (title, body, more) => post({ title, publish_date: DATE, ...more }, body);
const imagesOf = (html) => scanHtml(html).images.map(({ attributes }) => attributes);
const bytesOf = (root, path) => readFileSync(join(root, 'built', decodeURIComponent(path)));
const sharedBy = (html) =>
  /property="og:image" content="https:\/\/example.org\/blog\/([^"]+)"/.exec(html)?.[1];
const cached = (root) => readdirSync(join(root, '.talc/large'));

let photo, files, withoutCodecs;

/** Builds with a copy of the bundle that has no codec and no font, so any encoding fails. */
const buildWithoutCodecs = (root) =>
  start(NODE, [join(withoutCodecs, 'cli.js'), 'build'], { cwd: root }).done;

beforeAll(async () => {
  photo = withExif(await encodeJpeg(quarters(90, 120, 6), 90), { orientation: 6 });
  files = {
    'published/trip.md': dated(
      'Trip',
      '![One](<my photo, 1.jpg>)\n\n![Two](small.webp)\n\n![[my photo, 1.jpg|30]]',
    ),
    'published/covered.md': dated('Covered', '![Two](small.webp)', { cover: 'small.webp' }),
    'published/drawn.md': dated('Drawn', 'Words.', { cover: 'drawing.svg' }),
    'published/own.md': dated(
      'Own',
      [
        '<img src="small.webp" width="30" loading="eager">',
        '<img src="small.webp" srcset="small.webp 2x">',
        '<picture><img src="small.webp"></picture>',
        '<img src="small.webp" width="50%">',
      ].join('\n\n'),
    ),
    'published/my photo, 1.jpg': photo,
    'published/small.webp': await encodeWebp(landscape(60, 30), {}),
    'published/drawing.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="2"/>',
  };
  withoutCodecs = makeProject();
  cpSync(BUNDLE, withoutCodecs, { recursive: true, filter: (path) => !/@jsquash|harfbuzz/.test(path) });
});

describe('a site with images and cards', () => {
  let root, site, first, second, embedded;

  beforeAll(async () => {
    ({ root, site } = await built(themed(files, PICTURES)));
    [first, second, embedded] = imagesOf(site['trip.html']);
  });

  const offered = ({ srcset }) =>
    srcset.split(', ').map((candidate) => {
      const [path, descriptor] = candidate.split(' ');
      const { format, width, height } = inspectImage(bytesOf(root, path));
      return `${descriptor}: ${format} ${width}×${height}`;
    });

  test('offers a photo as upright WebP in each width', () => {
    expect(offered(first)).toEqual(['40w: webp 40×53', '80w: webp 80×107']);
  });
  test('never enlarges an image', () =>
    expect(offered(second)).toEqual(['40w: webp 40×20', '60w: webp 60×30']));
  test('gives an image its dimensions and sizes', () => {
    expect(first).toMatchObject({ width: '80', height: '107', sizes: '(max-width: 80px) 100vw, 80px' });
  });
  test("keeps the original's address", () => expect(inspectImage(bytesOf(root, first.src)).width).toBe(120));
  test('loads the first image at once, and the next lazily', () => {
    expect([first, second].map(({ loading }) => loading)).toEqual([undefined, 'lazy']);
  });
  test('counts a cover as the first image', () => {
    expect(imagesOf(site['covered.html']).map(({ loading }) => loading)).toEqual([undefined, 'lazy']);
  });
  test('offers a cover in each width', () =>
    expect(offered(imagesOf(site['covered.html'])[0])).toHaveLength(2));
  test('sizes an embed to the width after its bar', () => {
    expect(embedded).toMatchObject({ width: '30', height: '40', sizes: '(max-width: 30px) 100vw, 30px' });
  });

  test.each([
    [
      'a width gets the height that fits it',
      0,
      { width: '30', height: '15', loading: 'eager', srcset: expect.any(String), sizes: expect.any(String) },
    ],
    ['a srcset is kept', 1, { srcset: 'small.webp 2x', width: '60', height: '30' }],
    ['a picture element gets no srcset', 2, { width: '60', height: '30' }],
    [
      'a width in percent gets no height',
      3,
      { width: '50%', srcset: expect.any(String), sizes: expect.any(String) },
    ],
  ])("in an author's HTML, %s", (_, index, expected) => {
    expect(imagesOf(site['own.html'])[index]).toEqual({ src: 'small.webp', ...expected });
  });

  test('gives feeds no WebP', () => {
    const { content_html: html } = JSON.parse(site['feed.json']).items.find(({ title }) => title === 'Trip');
    const formats = scanHtml(html).links.map(
      ({ url }) => inspectImage(bytesOf(root, url.replace(`${SITE.url}/`, ''))).format,
    );
    expect(formats).toEqual(['jpeg', 'jpeg', 'jpeg']);
  });

  test.each([
    ['a cover as JPEG', 'covered.html', { format: 'jpeg', width: 60 }],
    ['a card without a cover', 'trip.html', { format: 'png', width: 1200, height: 630 }],
    ['a card in place of an SVG cover', 'drawn.html', { format: 'png', width: 1200 }],
  ])('shares %s', (_, page, expected) => {
    expect(inspectImage(bytesOf(root, sharedBy(site[page])))).toMatchObject(expected);
  });

  test('encodes nothing in a fresh checkout that has the cache', async () => {
    const checkout = makeProject(themed(files, PICTURES));
    cpSync(join(root, '.talc'), join(checkout, '.talc'), { recursive: true });
    expect(await buildWithoutCodecs(checkout)).toMatchObject({ code: 0, stderr: '' });
  });

  test('needs the codecs without that cache', async () => {
    const { stderr } = await buildWithoutCodecs(makeProject(themed(files, PICTURES)));
    expect(stderr).toMatch(/@jsquash|harfbuzz/);
  });

  test('drops the copies of a replaced photo, from the site and the cache', async () => {
    const before = cached(root);
    writeFileSync(join(root, 'published/my photo, 1.jpg'), PLAIN_JPEG);
    const after = await built({}, { root });
    expect(Object.keys(after.site).filter((path) => /^my photo.*webp$/.test(path))).toEqual([
      expect.stringContaining('-16.webp'),
    ]);
    expect(cached(root)).toHaveLength(before.length - 1);
  });
});

test('a preview makes only the size that is asked for', async () => {
  const root = makeProject(themed(files, { images: PICTURES.images }));
  const preview = await startPreview(root);
  const [{ srcset }] = imagesOf(await preview.page('trip.html'));
  const response = await fetch(preview.url + srcset.split(' ')[0]);
  expect(inspectImage(Buffer.from(await response.arrayBuffer())).width).toBe(40);
  expect(cached(root)).toHaveLength(1);
});

test('only the first image of a listing loads at once', async () => {
  const list = '<!-- talc:for:files --><!-- talc:content --><!-- talc:endfor -->';
  const posts = { 'published/a.md': dated('A', '![](a.jpg)'), 'published/b.md': dated('B', '![](b.jpg)') };
  const photos = { 'published/a.jpg': PLAIN_JPEG, 'published/b.jpg': PLAIN_JPEG };
  const { site } = await built(ownTemplates({ 'list.html': list, ...posts, ...photos }, { images: true }));
  expect(imagesOf(site['index.html']).map(({ loading }) => loading)).toEqual([undefined, 'lazy']);
});

describe('a GPS position', () => {
  const located = {
    'published/a.md': dated('A', '![](shown.jpg) [Full size](linked.JPG) [Raw](raw.heic) [Clip](clip.mp4)'),
    'published/shown.jpg': photoWithPosition(),
    'published/linked.JPG': photoWithPosition(),
    'published/raw.heic': HEIC,
    'published/clip.mp4': joinBytes(
      box('ftyp', 'mp42'),
      box('moov', box('udta', box('©xyz', LATITUDE_MARK))),
    ),
    'static/no-extension': photoWithPosition(),
  };
  const holders = ({ site }) => Object.keys(site).filter((path) => site[path].includes(LATITUDE_MARK));
  const LINKED = ['clip.mp4', 'linked.JPG', 'raw.heic', 'shown.jpg'];

  test.each([
    ['is in no file with the theme', themed(located), []],
    ['is in no file with images', ownTemplates(located, { images: true }), []],
    ["stays with a site's own templates", ownTemplates(located, { links: true }), LINKED],
  ])('%s', async (_, project, expected) => {
    expect(holders(await built(project))).toEqual(expected);
  });

  test('stays with keepMetadata, and goes when that is taken out', async () => {
    const kept = await built(themed(located, { images: { keepMetadata: true } }));
    expect(holders(kept)).toHaveLength(5);
    writeFiles(kept.root, themed({}));
    expect(holders(await built({}, { root: kept.root }))).toEqual([]);
  });
});

describe('an image that cannot be resized', () => {
  const showing = (name, bytes, body = `Words.\n\n![](${name})`) =>
    themed({ 'published/a.md': dated('A', body), [`published/${name}`]: bytes }, { images: true });

  test('is served as it is, less its position, with a warning at its line', async () => {
    const { site, stderr } = await built(showing('cut.jpg', photoWithPosition().subarray(0, -8)));
    expect(stderr).toContain('published/a.md:8: warning: published/cut.jpg is damaged or incomplete');
    expect(imagesOf(site['a.html'])[0].srcset).toBeUndefined();
    expect(site['cut.jpg']).not.toContain(LATITUDE_MARK);
  });

  test('still has every address when only the decoder finds the damage', async () => {
    const whole = withExif(await encodeJpeg(landscape(200, 100), 90));
    const { root, site, stderr } = await built(
      showing('hole.jpg', joinBytes(whole.subarray(0, 2000), whole.subarray(-100))),
    );
    expect(stderr).toContain('published/hole.jpg: warning: is damaged or incomplete');
    expect(bytesOf(root, imagesOf(site['a.html'])[0].srcset.split(' ')[0])).toEqual(
      bytesOf(root, 'hole.jpg'),
    );
  });

  test.each(['![](a.heic)', '![[a.heic]]'])('stops the build if it is HEIC, shown as %s', async (body) => {
    const { code, stderr } = await build(showing('a.heic', HEIC, body));
    expect(stderr).toMatch(/published\/a\.md:6: published\/a\.heic is a HEIC photo.*\n.*Export it as JPEG/);
    expect(code).toBe(1);
  });
});

test("a card's font that is missing stops the build", async () => {
  const { stderr } = await build(
    themed({ 'published/a.md': dated('A') }, { socialCards: { font: 'serif.ttf' } }),
  );
  expect(stderr).toContain('serif.ttf: does not exist');
});

test('a site without photos or cards loads none of their code', async () => {
  const holdsImageCode = (name) =>
    /megapixels|assets\/cards|GPS5|mozjpeg|harfbuzz/.test(readFileSync(join(withoutCodecs, name), 'utf8'));
  const chunks = readdirSync(withoutCodecs).filter((name) => name.endsWith('.js') && holdsImageCode(name));
  expect(chunks).not.toHaveLength(0);
  for (const name of chunks) rmSync(join(withoutCodecs, name));
  const root = makeProject(themed({ 'published/a.md': dated('A') }, { site: SITE, images: true }));
  expect(await buildWithoutCodecs(root)).toMatchObject({ code: 0, stderr: '' });
});
