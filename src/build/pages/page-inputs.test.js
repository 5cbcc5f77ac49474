import { plan } from '../../../test/support/plan.js';
import { post } from '../../../test/support/project.js';
import { png } from '../../../test/support/site.js';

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

/** The key of the first post's page, once that has been made. */
async function keyOfPage(files, settings) {
  const page = (await plan({ ...FILES, ...files }, settings)).site.outputs.get('p1.html');
  await page.read();
  return page.inputsKey?.();
}

test("a page's key outlasts an edit to the text of a post that it does not show", async () => {
  const key = await keyOfPage();
  expect(key).toEqual(expect.any(String));
  expect(await keyOfPage({ 'published/4.md': dated(4, 'Other words.') })).toBe(key);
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
])("a page's key changes with %s", async (_, files, settings = {}) => {
  expect(await keyOfPage(files, settings)).not.toBe(await keyOfPage());
});

test.each([
  [
    'reads a post that it is not expected to show',
    { 'theme/partials/after-post.html': '<!-- talc:next.next.excerpt -->' },
  ],
  ['may read the data folder', { 'data/a.json': '{}' }],
  ['is in Jinja, which loads files as it runs', { 'theme/post.html': '{{ title }}' }],
])('a page that %s has no key', async (_, files) => {
  expect(await keyOfPage(files)).toBeUndefined();
});
