import spec from 'commonmark-spec';
import fc from 'fast-check';
import { parseFragment, serialize } from 'parse5';
import { generatePosts } from '../../bench/corpus.js';
import { parseFast } from './fast/parse-fast.js';
import { renderMarkdown } from './render-markdown.js';
import { withRemark } from './with-remark.js';
import { documents } from '../../test/support/markdown-documents.js';

const PLAIN = {
  headingIds: 'none',
  forTheme: false,
  highlight: false,
  math: false,
  alerts: false,
  wikilinks: false,
};
const FULL = {
  headingIds: 'classic',
  forTheme: true,
  highlight: true,
  math: false,
  alerts: true,
  wikilinks: true,
};
const examples = spec.tests.map((each) => ({
  ...each,
  markdown: each.markdown.replaceAll('→', '\t'),
  html: each.html.replaceAll('→', '\t'),
}));

/** Gives whether the fast road was taken. */
async function expectSameHtml(text) {
  if (!parseFast(text)) return false;
  const job = { text, settings: FULL, file: 'a.md' };
  expect({ text, html: await renderMarkdown(job) }).toEqual({ text, html: await withRemark(job) });
  return true;
}

async function shareOnFastRoad(texts) {
  let fast = 0;
  for (const text of texts) fast += await expectSameHtml(text);
  return fast / texts.length;
}

test('the CommonMark examples give the HTML of the spec, but where GFM links a bare address', async () => {
  const normal = (html) => serialize(parseFragment(html.trim()));
  const differing = [];
  for (const { markdown, html, number } of examples) {
    if (normal(await renderMarkdown({ text: markdown, settings: PLAIN, file: 'a.md' })) !== normal(html))
      differing.push(number);
  }
  expect(examples).toHaveLength(652);
  expect(differing).toEqual([602, 606, 608, 611, 612]);
});

test('both roads agree on the CommonMark examples', async () => {
  expect(await shareOnFastRoad(examples.map(({ markdown }) => markdown))).toBeGreaterThan(0.65);
});

test('both roads agree on generated documents', async () => {
  expect(await shareOnFastRoad(fc.sample(documents, { numRuns: 6000, seed: 20_240_309 }))).toBeGreaterThan(
    0.4,
  );
});

test.each([
  'b\n>2. r',
  '>- a\n>\n>>c',
  '    >\n\n    ',
  '- b\n    1. b\n      ***',
  ':\n|-\n|-|',
  '* t\n|||\n  --|-',
])('the parsers differ on %j, so it is left to remark', (text) => expect(parseFast(text)).toBeUndefined());

test('ordinary posts all take the fast road', async () => {
  expect(await shareOnFastRoad([...generatePosts(20)].map(({ body }) => body))).toBe(1);
});

test.each([
  '| a | b |\n|:--|--:|\n| `x\\|y` | *2* |\n| short |\n',
  'a | b\n--|--\n',
  '- [ ] open\n- [x] done\n\n  more\n',
  '~~gone~~ and ~one~ and ~~~three~~~\n',
  'See https://example.org/a_b?c=d&e. Or (https://example.org/x), *https://example.org*.\n',
  'One[^a] and two[^b], one again[^a].\n\n[^b]: Second\n[^a]: First, *with*\na second line\n',
  'Try www.example.org/a, or write to (me.too@example.org).\n',
  '> [!TIP]\n> Stir.\n',
  '[text][ref] and [ref]\n\n[ref]: /url "Title"\n',
  '<div align="center">\n  <img src="a.png">\n</div>\n\nText <kbd>x</kbd>\n',
])('GFM on the fast road: %j', async (text) => {
  expect(await expectSameHtml(text)).toBe(true);
});

test.each([
  ['WWW.example.org', '<p><a href="http://WWW.example.org">WWW.example.org</a></p>\n'],
  ['m_e@example.org', '<p><a href="mailto:m_e@example.org">m_e@example.org</a></p>\n'],
])('%s is left to remark', async (text, html) => {
  expect(parseFast(text)).toBeUndefined();
  expect(await renderMarkdown({ text, settings: PLAIN, file: 'a.md' })).toBe(html);
});
