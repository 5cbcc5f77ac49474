import Parser from 'rss-parser';
import { dated, OWN_TEMPLATE, plan } from '../../../test/support/plan.js';
import { FEED_FORMATS } from './feed-formats.js';

const SITE = { site: { title: 'Notes', url: 'https://example.org/n' } };

async function itemOf(metadata, body) {
  const { text } = await plan({ 'published/a.md': dated(metadata, body) }, SITE);
  return JSON.parse(await text('feed.json')).items[0];
}

test.each([
  ['its address', {}, 'https://example.org/n/a.html'],
  ['an id that is a URI', { id: 'tag:example.org,2020:a' }, 'tag:example.org,2020:a'],
  ['an id that is a path, from the root', { id: '/old.html' }, 'https://example.org/n/old.html'],
  ["its address when id is another tool's number", { id: 123 }, 'https://example.org/n/a.html'],
  ['any guid', { guid: 'abc-123' }, 'abc-123'],
  ['guid before id', { id: '/old.html', guid: 'https://example.org/?p=1' }, 'https://example.org/?p=1'],
])("an entry's id is %s", async (_, metadata, id) => {
  expect((await itemOf(metadata)).id).toBe(id);
});

test('an entry has the summary, authors, language and cover of its post', async () => {
  const metadata = { summary: 'Short.', authors: '[Bo, Cy]', lang: 'de', image: 'https://example.net/a.png' };
  expect(await itemOf(metadata)).toMatchObject({
    summary: 'Short.',
    authors: [{ name: 'Bo' }, { name: 'Cy' }],
    language: 'de',
    image: 'https://example.net/a.png',
  });
});

describe('footnotes in two entries', () => {
  let entries;
  const valuesOf = (pattern, html) => [...html.matchAll(pattern)].map(([, value]) => value);

  beforeAll(async () => {
    const body = 'One[^1] and again[^1], `id="fn1"`.\n\n[^1]: Note.';
    const files = { 'published/a.md': dated({}, body), 'published/b.md': dated({ title: 'B' }, body) };
    const { text } = await plan(files, SITE);
    entries = JSON.parse(await text('feed.json')).items.map((item) => item.content_html);
  });

  test('share no id', () => {
    const ids = valuesOf(/ id="(.*?)"/g, entries.join());
    expect(new Set(ids).size).toBe(8);
  });

  test('link within their own entry', () => {
    const targets = valuesOf(/(?:href="#|aria-describedby=")(.*?)"/g, entries[0]);
    expect(new Set(targets)).toEqual(new Set(valuesOf(/ id="(.*?)"/g, entries[0])));
  });

  test('leave the text alone', () => {
    expect(entries[0]).toContain('<code>id="fn1"</code>');
  });
});

describe('the feed of a term', () => {
  const files = {
    'published/a.md': dated({ tags: 'C#', categories: 'Home Cooking' }),
    'published/b.md': dated({ title: 'B', tags: 'tea' }),
  };

  test.each([
    ['tags/c-sharp/feed.xml', 'c# · Notes'],
    ['categories/home-cooking/feed.xml', 'Home Cooking · Notes'],
  ])('at %s holds its posts alone', async (path, title) => {
    const feed = await new Parser().parseString(await (await plan(files, SITE)).text(path));
    expect(feed).toMatchObject({ title, items: [{ id: 'https://example.org/n/a.html' }] });
  });

  test('is not made for a site with its own templates', async () => {
    const { paths } = await plan(files, { ...SITE, ...OWN_TEMPLATE, feeds: true });
    expect(paths).toEqual(['a.html', 'b.html', 'feed.json', 'feed.xml']);
  });

  test("has a key that follows its posts' text, and no other post's", async () => {
    const keyWith = async (changes) =>
      (await plan({ ...files, ...changes }, SITE)).site.outputs.get('tags/tea/feed.xml').key();
    const key = await keyWith({});
    expect(await keyWith({ 'published/a.md': dated({}, 'Other.') })).toBe(key);
    const longer = dated({ title: 'B', tags: 'tea' }, 'Some words.\n\nMore.');
    expect(await keyWith({ 'published/b.md': longer })).not.toBe(key);
  });
});

test('a feed alias serves the same entries', async () => {
  const { text } = await plan({ 'published/a.md': dated() }, { ...SITE, feedAliases: ['feed/'] });
  expect(await text('feed/index.html')).toContain('<id>https://example.org/n/a.html</id>');
});

test('another parser reads the RSS format', async () => {
  const time = '2024-03-09T10:00:00Z';
  const entry = { id: 'x&y', url: 'https://example.org/a', title: 'A <b>', published: time, updated: time };
  const xml = FEED_FORMATS.rss({
    url: 'https://example.org/index.xml',
    pageUrl: 'https://example.org/',
    title: 'Notes',
    entries: [{ ...entry, authors: ['Bo'], tags: ['tea'], html: () => '<p>Hi</p>' }],
  });
  expect((await new Parser().parseString(xml)).items).toMatchObject([
    { guid: 'x&y', title: 'A <b>', creator: 'Bo', content: '<p>Hi</p>', isoDate: '2024-03-09T10:00:00.000Z' },
  ]);
});
