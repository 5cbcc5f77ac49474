import { dated, OWN_TEMPLATE, plan } from '../../test/support/plan.js';

async function load(text, settings) {
  const { site } = await plan({ 'published/a.md': text }, { ...OWN_TEMPLATE, ...settings });
  return site.posts[0];
}

test.each([
  'Soup: a history',
  'Notes on issue #12',
  'Soup # the sequel',
  '[WIP] notes',
  '[WIP]',
  '"Hi" there',
  '@home',
  '1.10',
  '0x1F',
  'null',
  'Save $$ now',
  'Q&A, R&D & more',
])('the title %s is the text as typed', async (title) => {
  expect((await load(dated({ title }))).post.title).toBe(title);
});

test.each([
  ['slug', 'soup # keep short', 'soup'],
  ['slug', '"soup" # keep short', 'soup'],
  ['author', 'Bo\t# for now', 'Bo'],
  ['author', '# nobody yet', ''],
  ['colour', '#fff', '#fff'],
  ['language', 'C# 12', 'C# 12'],
  ['description', 'Soup # two', 'Soup # two'],
  ['description', 'null', ''],
  ['description', '~', ''],
  ['description', 'NULL # later', ''],
  ['description', '"null"', 'null'],
  ['description', 'Caf&eacute; &amp; bar', 'Café & bar'],
  ['cover', '{ image: null }', { image: '' }],
])('%s: %s has the value %j', async (key, typed, value) => {
  expect((await load(dated({ [key]: typed }))).post.metadata[key]).toEqual(value);
});

test.each([
  ['[2024]', ['2024']],
  ['tea, Tin # not sure', ['tea', 'tin']],
  ['null', []],
])('tags: %s are %j', async (tags, names) => {
  expect((await load(dated({ tags }))).post.tags).toEqual(names);
});

describe('an entity in a title', () => {
  const text = dated({ title: '"It&rsquo;s"' });

  test('is shown as its character', async () => {
    expect((await load(text)).post.title).toBe('It’s');
  });

  test.each([
    ['unicode', 'it-rsquo-s.html'],
    ['publisher', 'itrsquos.html'],
  ])('leaves the %s address as it was', async (slugs, path) => {
    expect((await load(text, { slugs })).path).toBe(path);
  });
});

test('the config names the encoding of a post that is too short to tell', async () => {
  const bytes = Buffer.from(dated({ title: '\xd4\xf4' }), 'latin1');
  expect((await load(bytes, { encoding: 'windows-1251' })).post.title).toBe('Фф');
});

test('an HTML file with metadata is a post, and is not read as Markdown', async () => {
  const { text } = await plan({ 'published/b.html': dated({}, '<p>*a*</p>\n\n    b') }, OWN_TEMPLATE);
  expect(await text('a.html')).toBe('\n<p>*a*</p>\n\n    b\n');
});

test.each([
  ['c.mdx', dated({}), ['published/c.mdx:1: has metadata, but is neither Markdown nor HTML, and is skipped']],
  ['c.md', 'Just text', ['published/c.md:1: has no metadata, and is skipped']],
  ['demo.html', '<p>No metadata</p>', []],
  ['notes.txt', '---\nA rule, and text\n', []],
])('%s is no post', async (name, text, expected) => {
  const { warnings, paths } = await plan({ [`published/${name}`]: text }, OWN_TEMPLATE);
  expect(paths).toEqual([]);
  expect(warnings).toEqual(expected);
});

test.each([
  [
    'metadata that is never closed',
    '---\ntitle: A\n\nText',
    'published/a.md:1: the metadata is never closed',
  ],
  ['a post with no title', '---\nslug: x\n---\n', 'published/a.md:1: the post has no title'],
  [
    'a date that could be two days',
    dated({ publish_date: '03/09/2024' }),
    'published/a.md:3: publish_date "03/09/2024" could be 3 September or 9 March',
  ],
])('%s is an error', async (_, text, error) => {
  expect((await plan({ 'published/a.md': text }, OWN_TEMPLATE)).errors).toEqual([error]);
});

test('with drafts, a staged update takes the place of its live post', async () => {
  const files = {
    'published/a.md': dated({}),
    'updating/a.md': dated({}),
    'drafts/b.md': dated({ title: 'B' }),
  };
  const { site } = await plan(files, OWN_TEMPLATE, { drafts: true });
  expect(site.posts.map(({ state }) => state)).toEqual(['updating', 'draft']);
});
