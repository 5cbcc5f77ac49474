import { plan } from '../../../test/support/plan.js';
import { post } from '../../../test/support/project.js';
import { png } from '../../../test/support/site.js';
import { Cache } from '../cache/cache.js';
import { PAGES } from './page-inputs.js';

const dated = (day, body = 'Words.', more) =>
  post({ title: `P${day}`, publish_date: `2024-03-0${day}`, ...more }, body);
const FILES = {
  'published/1.md': dated(1, '![Pot](pot.png) [Lid](5.md#the-lid)', { cover: 'cup.png' }),
  'published/2.md': dated(2),
  'published/3.md': dated(3),
  'published/4.md': dated(4),
  'published/5.md': dated(5, '## The lid'),
  'published/about.md': post({ title: 'About', type: 'page' }),
  'published/pot.png': png(1, 1),
  'published/cup.png': png(1, 1),
};

/** Asks for the key of the first post's page in two builds with one cache, and says whether the second made one. */
async function isFilledAgain(change, settings, files = FILES) {
  const cache = Cache.inMemory();
  (await plan(files, {}, { cache })).site.outputs.get('p1.html').key();
  const key = 'kept';
  const [, ...inputs] = cache.get(PAGES, 'p1.html') ?? [];
  if (inputs.length > 0) cache.set(PAGES, 'p1.html', [key, ...inputs]);
  const { site } = await plan({ ...files, ...change }, settings, { cache });
  return site.outputs.get('p1.html').key() !== key;
}

const FAR_EDIT = { 'published/4.md': dated(4, 'Other words.') };

test('a page keeps its key after an edit to the text of a post that it does not show', async () => {
  expect(await isFilledAgain(FAR_EDIT)).toBe(false);
});

test.each([
  ['its text', { 'published/1.md': `${FILES['published/1.md']}More.` }],
  ["its neighbour's text", { 'published/2.md': dated(2, 'Other words.') }],
  ["any post's metadata", { 'published/4.md': dated(4, 'Words.', { tags: 'tea' }) }],
  ['the text of a page in the menu', { 'published/about.md': post({ title: 'About', type: 'page' }, 'Me.') }],
  ['the id of a heading that it links to', { 'published/5.md': dated(5, '## The lid {#top}') }],
  ['the size of its image', { 'published/pot.png': png(2, 1) }],
  ['the size of its cover', { 'published/cup.png': png(2, 1) }],
  ['a partial', { 'theme/partials/head.html': '<meta name="x">' }],
  ['the favicon', { 'static/favicon.ico': 'icon' }],
  ['the config', {}, { site: { title: 'Other' } }],
])('a page is filled again after a change to %s', async (_, change, settings = {}) => {
  expect(await isFilledAgain(change, settings)).toBe(true);
});

test('a page is filled again after an edit to a far post that its template reads', async () => {
  const files = { ...FILES, 'theme/partials/after-post.html': '<!-- talc:next.next.next.excerpt -->' };
  expect(await isFilledAgain(FAR_EDIT, {}, files)).toBe(true);
});

test.each([
  ['may read the data folder', { 'data/a.json': '{}' }],
  ['is in Jinja, which loads files as it runs', { 'theme/post.html': '{{ title }}' }],
])('a page that %s is filled in every build', async (_, files) => {
  expect(await isFilledAgain({}, {}, { ...FILES, ...files })).toBe(true);
});
