import spec from 'commonmark-spec';
import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { parseFragment, serialize } from 'parse5';
import { documents } from '../../test/support/markdown-documents.js';
import { plainText, scanHtml } from '../html/scan-html.js';
import { renderAndScan, renderMarkdown } from './render-markdown.js';
import { PLAIN_SETTINGS } from './settings.js';
import { withRemark } from './with-remark.js';

const ALL_SETTINGS = {
  headingIds: 'classic',
  forTheme: true,
  highlight: false,
  math: true,
  alerts: true,
  wikilinks: true,
  cjk: true,
  attributes: true,
  figures: true,
  players: true,
  typography: 'en',
};
const examples = spec.tests.map(({ number, markdown, html }) => ({
  number,
  text: markdown.replaceAll('→', '\t'),
  html: html.replaceAll('→', '\t'),
}));

const jobFor = (text, settings = PLAIN_SETTINGS) => ({ text, settings, file: 'a.md' });
const normalize = (html) => serialize(parseFragment(html.trim()));
const withoutLines = (scan) =>
  JSON.parse(
    JSON.stringify({ ...scan, rawText: plainText(scan) }, (key, value) =>
      key === 'line' ? undefined : value,
    ),
  );

test('the CommonMark examples give the HTML of the spec, but where GFM links a bare address', async () => {
  const differing = [];
  for (const { text, html, number } of examples) {
    if (normalize(await renderMarkdown(jobFor(text))) !== normalize(html)) differing.push(number);
  }
  expect(examples).toHaveLength(652);
  expect(differing).toEqual([602, 606, 608, 611, 612]);
});

test("the fast path takes every CommonMark example, and gives remark's bytes", async () => {
  const differing = [];
  for (const { text, number } of examples) {
    const { html, fellBack } = await renderAndScan(jobFor(text));
    if (fellBack || html !== (await withRemark(jobFor(text))).html) differing.push(number);
  }
  expect(differing).toEqual([]);
});

describe('on generated documents', () => {
  const texts = fc.sample(documents, { numRuns: 1500, seed: 20_240_309 });
  // A third parser decides who is right. It reads GFM otherwise, so it gets the text without that.
  const arbiter = new MarkdownIt({ html: true });
  const loosely = (html) =>
    normalize(
      html.replace(/<(\/?)s>/g, '<$1del>').replace(/style="text-align:(\w+)"/g, 'align="$1"'),
    ).replace(/ class="language-"|\s/g, '');
  const withoutGfm = (text) => text.replace(/\[[ x]\]|\[\^|www\.|:\/\/|@|~/g, 'g');

  async function agrees(text, settings) {
    const outcome = (rendering) => rendering.then(({ html }) => html.replace(/\n{2,}/g, '\n\n'), String);
    const job = jobFor(text, settings);
    return (await outcome(renderAndScan(job))) === (await outcome(withRemark(job)));
  }

  async function remarkDeparts(text) {
    const job = jobFor(withoutGfm(text));
    const html = await renderMarkdown(job);
    return html !== (await withRemark(job)).html && loosely(html) === loosely(arbiter.render(job.text));
  }

  test('the paths agree, with all transforms on, except where remark departs from the spec', async () => {
    const differing = [];
    for (const text of texts) {
      // "www." alone and spaces written as entities are among the recorded departures.
      if (/www\.(?!e)|&#x20;/.test(text) || (await agrees(text, ALL_SETTINGS))) continue;
      if (!(await remarkDeparts(text))) differing.push(text);
    }
    expect(differing).toEqual([]);
  });

  test('the scan from the tree is the scan of the HTML', async () => {
    // An unclosed tag or comment hides from a tokenizer what the tree still knows.
    for (const text of texts.filter((each) => !/<(?:!--|script|div|\?)/.test(each))) {
      const { html, scan } = await renderAndScan(jobFor(text, { ...ALL_SETTINGS, math: false }));
      const whole = scanHtml(html);
      // The link beside a heading leads to that heading, so the tree does not report it.
      whole.links = whole.links.filter(
        ({ end }) => !html.startsWith('" aria-hidden="true" tabindex="-1"></a>', end),
      );
      expect({ text, ...withoutLines(scan) }).toEqual({ text, ...withoutLines(whole) });
    }
  });
});

describe.each([
  [
    'a list after indented code may begin at 2',
    '    a\n2. b',
    '<pre><code>a\n</code></pre>\n<ol start="2">\n<li>b</li>\n</ol>\n',
  ],
  [
    'a list in a new quote may begin at 2',
    'a\n> 2. b',
    '<p>a</p>\n<blockquote>\n<ol start="2">\n<li>b</li>\n</ol>\n</blockquote>\n',
  ],
  ['a lone tag is a lazy line of a paragraph', '> a\n<b>', '<blockquote>\n<p>a\n<b></p>\n</blockquote>\n'],
  ['blank lines after indented code are no code', '    a\n\n      \n', '<pre><code>a\n</code></pre>\n'],
  ['a code span loses the indent of its later lines', '`a\n   b`', '<p><code>a b</code></p>\n'],
  ['a code span keeps its first space after a break', 'a\\\n` b`', '<p>a<br>\n<code> b</code></p>\n'],
  ['a space written as an entity stays', 'a\n&#32;b', '<p>a\n b</p>\n'],
  ['the rule of three counts whole runs', '*a***b*', '<p><em>a</em>*<em>b</em></p>\n'],
  ['an emoji is punctuation to emphasis', '_a_🙂', '<p><em>a</em>🙂</p>\n'],
  ['"www." with no domain is no link', 'the www. is big', '<p>the www. is big</p>\n'],
  [
    'a blank line in a quoted item makes its list loose',
    '> - - a\n>\n>   b',
    '<blockquote>\n<ul>\n<li>\n<ul>\n<li>a</li>\n</ul>\n<p>b</p>\n</li>\n</ul>\n</blockquote>\n',
  ],
])('by the spec, %s', (_, text, html) => {
  test('the fast path follows it', async () => {
    expect(await renderMarkdown(jobFor(text))).toBe(html);
  });

  test('remark still departs from it', async () => {
    expect((await withRemark(jobFor(text))).html).not.toBe(html);
  });
});

test.each([
  '| a | b |\n|:--|--:|\n| `x\\|y` | *2* |\n| short |\n',
  'Text above\na | b\n--|--\n\t1\t|\t2\n',
  '- [ ] open\n- [x] done\n\n  more\n',
  '~~gone~~ and ~one~ and ~~~three~~~\n',
  'See https://example.org/a_b?c=d&e. Or (https://example.org/x_(y)), *https://example.org*.\n',
  'Try WWW.example.org/a, [www.example.org], "www.example.org" or write to (m_e.too@example.org).\n',
  'Install npm@6.1.0, @scope/name@latest and a@b.c-d.\n',
  'One[^a] and two[^雨], one again[^a].\n\n[^雨]: Second, see[^a]\n[^a]: First\n\n    - with\n    - a list\n',
  '-\tTabs\n\n\t\tcode\n\t<div>\n\tHTML in a list\n\t</div>\n',
  '[text][ref] and ![ref]\n\n> [ref]:\n> /ürl\n> "Title"\n',
  '<div align="center">\n  <img src="a.png">\n</div>\n\nText <kbd\nclass=x>x</kbd>\n',
  '> - $$ a\n>   - b\n>   $$\n> - $x$ and \\(y\n>   + z\\)\n',
])('ordinary writing takes the fast path, to the same bytes: %j', async (text) => {
  const { html, fellBack } = await renderAndScan(jobFor(text, ALL_SETTINGS));
  expect(fellBack).toBe(false);
  expect(html).toBe((await withRemark(jobFor(text, ALL_SETTINGS))).html);
});

test.each([
  ['emphasis that crosses a strikethrough', '*a ~~b* c~~'],
  ["an image whose text is a footnote's label", '![^1](a.png)\n\n[^1]: A note'],
])('%s is left to remark, because no spec settles it', async (_, text) => {
  expect((await renderAndScan(jobFor(text))).fellBack).toBe(true);
});
