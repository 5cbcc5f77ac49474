import { rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { dated, plan } from '../../../test/support/plan.js';
import { writeFiles } from '../../../test/support/project.js';
import { png } from '../../../test/support/site.js';
import { diskFiles } from '../../fs/project-files.js';
import { Cache } from '../cache/cache.js';
import { planSite } from '../plan-site.js';
import { replanSite } from './replan-site.js';

const SOUP = 'published/soup.md';
const BODY = 'Boil. ![pot](pot.png) [Stew](stew.md) [Gone](gone.md)\n\n## Method\n';
const soup = (body, metadata) => ({ [SOUP]: dated({ title: 'Soup', tags: 'food', ...metadata }, body) });
const FILES = {
  ...soup(BODY),
  'published/stew.md': dated({ title: 'Stew' }, '[Soup](soup.md#method) ![pan](pan.png)'),
  'published/wiki.md': dated({ title: 'Wiki' }, '[[Soup#Method]] [[Broth]]'),
  'published/plain.md': dated({ title: 'Plain', tags: 'food' }, '[Home](/) [Soup](soup.html)'),
  'published/menu.md': dated({ title: 'Menu' }, '<include note.md>'),
  'published/note.md': dated({ title: 'Note' }, 'Salt.'),
  'published/late.md': dated({ title: 'Late' }, '![Cup](cup.png) [Tea](tea.md) [Menu](/menu.pdf)'),
  'published/trip/index.md': dated({ title: 'Trip' }, 'Far.'),
  'published/pot.png': png(4, 3),
  'published/pan.png': png(2, 2),
};
const SETTINGS = {
  site: { url: 'https://example.org' },
  markdown: { math: true },
  images: { resize: false },
};

/** A preview's first plan, with a way to change files and plan again. A file whose content is null is deleted. */
async function startPreview() {
  const cache = Cache.inMemory();
  cache.beginBuild();
  const { root, config } = await plan(FILES, SETTINGS);
  // A file as new as these has no stamp on disk.
  const stamps = new Map();
  const view = () => ({ ...diskFiles(root), stamp: (path) => `version ${stamps.get(path) ?? 0}` });
  let site = await planSite(config, view(), { drafts: true, cache });
  return async (change) => {
    for (const [path, content] of Object.entries(change)) {
      if (content === null) rmSync(join(root, path), { force: true });
      else writeFiles(root, { [path]: content });
      stamps.set(path, (stamps.get(path) ?? 0) + 1);
    }
    const isSound = site.diagnostics.errors.length === 0;
    const replanned = isSound
      ? await replanSite(config, view(), site, new Set(Object.keys(change)))
      : undefined;
    site = replanned ?? (await planSite(config, view(), { drafts: true, cache }));
    return { replanned, planned: await planSite(config, diskFiles(root), { drafts: true }) };
  };
}

const planAgain = async (change) => (await startPreview())(change);

async function contentsOf({ outputs }) {
  const contents = {};
  for (const [path, output] of outputs) contents[path] = (await output.read()).toString('latin1');
  return contents;
}

test.each([
  ['words before its links', soup(`Chop first. ${BODY}`)],
  ['a first formula', soup(`${BODY}\n$x^2$\n`)],
  ['words in a post that another includes', { 'published/note.md': dated({ title: 'Note' }, 'Pepper.') }],
])('after adding %s, every file is as in a whole plan', async (_, change) => {
  const { replanned, planned } = await planAgain(change);
  expect(await contentsOf(replanned)).toEqual(await contentsOf(planned));
});

test('a broken link is still known', async () => {
  const { replanned } = await planAgain(soup(`Chop. ${BODY}`));
  expect(replanned.brokenLinks.map(({ message }) => message)).toContain(
    '"gone.md" is not a post of this site',
  );
});

const CHANGES = [
  ['the title, and so the address', soup(BODY, { title: 'Broth' })],
  ['a tag', soup(BODY, { tags: 'drink' })],
  ['the date', soup(BODY, { publish_date: '2001-02-03' })],
  ['the cover', soup(BODY, { image: 'pan.png' })],
  ['the type', soup(BODY, { type: 'page' })],
  ['whether it is a draft', soup(BODY, { draft: 'true' })],
  ['the metadata, which is now missing', { [SOUP]: BODY }],
  ['a link', soup(BODY.replace('gone.md', 'stew.md'))],
  ['a wikilink', soup(`${BODY}[[Stew]]`)],
  ['a heading', soup(BODY.replace('Method', 'Steps'))],
  ['an image, which is gone', soup(BODY.replace('![pot](pot.png)', ''))],
  ['a picture', { 'published/pot.png': png(8, 6) }],
  ['a picture, which is deleted', { 'published/pan.png': null }],
  ['a picture that was missing', { 'published/cup.png': png(3, 3) }],
  ["the cover in a post's folder", { 'published/trip/cover.png': png(5, 5) }],
  ['a post that was missing', { 'published/tea.md': dated({ title: 'Tea', tags: 'food' }) }],
  ['a post, which is deleted', { [SOUP]: null }],
  ['a draft', { 'drafts/broth.md': dated({ title: 'Broth' }) }],
  ['an update', { 'updating/stew.md': dated({ title: 'Stew' }, 'Thicker. ![pan](pan.png)') }],
  ['a static file', { 'static/menu.pdf': 'Soup' }],
  ['a partial', { 'theme/partials/head.html': '<meta name="x">' }],
];

describe.each(CHANGES)('after a change to %s', (_, change) => {
  let sites;
  beforeAll(async () => {
    sites = await planAgain(change);
  });

  test('every file is as in a whole plan', async () => {
    expect(await contentsOf(sites.replanned)).toEqual(await contentsOf(sites.planned));
  });

  test('the broken links are those of a whole plan', () => {
    expect(sites.replanned.brokenLinks).toEqual(sites.planned.brokenLinks);
  });
});

const TOO_LARGE = [
  ['the slug, which another post has', soup(BODY, { slug: 'plain' })],
  ['the slug, which a listing has', soup(BODY, { slug: 'index' })],
  ['a formula, which is wrong', soup(`${BODY}\n$\\nonesuch$\n`)],
];

test.each(TOO_LARGE)('a change to %s needs a whole plan', async (_, change) => {
  expect((await planAgain(change)).replanned).toBeUndefined();
});

test('after any row of changes, every file is as in a whole plan', async () => {
  const undoings = CHANGES.flatMap(([, change]) => Object.keys(change)).map((path) => ({
    [path]: FILES[path] ?? null,
  }));
  const changes = [...CHANGES, ...TOO_LARGE].map(([, change]) => change);
  const rows = fc.array(fc.constantFrom(...changes, ...undoings), { minLength: 6, maxLength: 6 });
  const property = fc.asyncProperty(rows, async (row) => {
    const change = await startPreview();
    for (const each of row) {
      const { replanned, planned } = await change(each);
      if (replanned) expect(await contentsOf(replanned)).toEqual(await contentsOf(planned));
    }
  });
  await fc.assert(property, { seed: 12, numRuns: 8 });
});
