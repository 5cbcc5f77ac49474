import { dated, plan } from '../../test/support/plan.js';
import { writeFiles } from '../../test/support/project.js';
import { png } from '../../test/support/site.js';
import { diskFiles } from '../fs/project-files.js';
import { planSite } from './plan-site.js';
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
  'published/pot.png': png(4, 3),
  'published/pan.png': png(2, 2),
};
const SETTINGS = {
  site: { url: 'https://example.org' },
  markdown: { math: true },
  images: { resize: false },
};

async function planAgain(change, settings = SETTINGS) {
  const { site, config, root } = await plan(FILES, settings);
  writeFiles(root, change);
  return {
    replanned: await replanSite(config, diskFiles(root), site, new Set(Object.keys(change))),
    planned: await planSite(config, diskFiles(root)),
  };
}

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

test('a replanned site can be replanned', async () => {
  const { site, config, root } = await plan(FILES, SETTINGS);
  let replanned = site;
  for (const change of [
    soup(`Chop. ${BODY}`),
    { 'published/note.md': dated({ title: 'Note' }, 'Pepper.') },
  ]) {
    writeFiles(root, change);
    replanned = await replanSite(config, diskFiles(root), replanned, new Set(Object.keys(change)));
  }
  expect(await contentsOf(replanned)).toEqual(await contentsOf(await planSite(config, diskFiles(root))));
});

test('a broken link is still known', async () => {
  const { replanned } = await planAgain(soup(`Chop. ${BODY}`));
  expect(replanned.brokenLinks.map(({ message }) => message)).toEqual([
    '"gone.md" is not a post of this site',
  ]);
});

describe.each([
  ['the title, and so the address', soup(BODY, { title: 'Broth' })],
  ['a tag', soup(BODY, { tags: 'drink' })],
  ['the date', soup(BODY, { publish_date: '2001-02-03' })],
  ['the cover', soup(BODY, { image: 'pan.png' })],
  ['the type', soup(BODY, { type: 'page' })],
  ['a link', soup(BODY.replace('gone.md', 'stew.md'))],
  ['a wikilink', soup(`${BODY}[[Stew]]`)],
  ['a heading', soup(BODY.replace('Method', 'Steps'))],
  ['an image, which is gone', soup(BODY.replace('![pot](pot.png)', ''))],
])('after a change to %s', (_, change) => {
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

test.each([
  ['the slug, which another post has', soup(BODY, { slug: 'plain' })],
  ['the slug, which a listing has', soup(BODY, { slug: 'index' })],
  ['whether it is a draft', soup(BODY, { draft: 'true' })],
  ['the metadata, which is now missing', { [SOUP]: BODY }],
  ['a formula, which is wrong', soup(`${BODY}\n$\\nonesuch$\n`)],
  ['a picture', { 'published/pot.png': png(8, 6) }],
  ['the set of posts', { 'published/tea.md': dated({ title: 'Tea' }) }],
])('a change to %s needs a whole plan', async (_, change) => {
  expect((await planAgain(change)).replanned).toBeUndefined();
});
