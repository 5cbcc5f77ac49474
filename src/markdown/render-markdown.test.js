import { PATHS } from '../../test/support/markdown.js';
import { plainText } from '../html/scan-html.js';
import { renderAndScan } from './render-markdown.js';
import { PLAIN_SETTINGS } from './settings.js';

describe.each(PATHS)('by %s', (_, render) => {
  test('each link and image has the line on which its URL is written', async () => {
    const text = '`a\nb` [a](1)\n![b](2) [c]\n\n> <div>\n> <a href="4">\n\n| a |\n|-|\n| [d](1) |\n\n[c]: 3';
    const { scan } = await render(text);
    expect(scan.links.map(({ url, line }) => `${url}:${line}`)).toEqual([
      '1:2',
      '2:3',
      '3:12',
      '4:6',
      '1:10',
    ]);
    expect(scan.images.map(({ line }) => line)).toEqual([3]);
  });

  test('a byte order mark, other line ends and a null character give the clean result', async () => {
    expect((await render('\uFEFF# a\r\nb\rc\0')).html).toBe('<h1>a</h1>\n<p>b\nc\uFFFD</p>');
  });

  test.each([
    ['quotes', `a\n\n${'> '.repeat(65)}b`, /nested deeper than the limit of 64/],
    ['emphasis', `a\n\n${'*a '.repeat(65)}${'b* '.repeat(65)}`, /nested deeper than the limit of 64/],
    ['one run of stars', `a\n\n${'*'.repeat(130)}a${'*'.repeat(130)}`, /nested deeper than the limit of 64/],
    ['marks', `a\n\n${'`a` '.repeat(2001)}`, /limit of 4000 marks/],
    ['missing cells', `${'|a'.repeat(100_002)}\n${'|-'.repeat(100_002)}\na`, /limit of 100000 missing cells/],
    [
      'repeated URLs',
      `a\n\n[a]: ${'b'.repeat(20_000)}\n\n${'[a] '.repeat(1700)}`,
      /limit of 33554432 characters/,
    ],
  ])('too many %s are refused, with the line', async (_, text, message) => {
    const { problems } = await render(text).catch((error) => error);
    expect(problems).toMatchObject([{ line: 3, message: expect.stringMatching(message) }]);
  });

  test('nesting up to the limit is accepted', async () => {
    expect(plainText((await render(`${'> '.repeat(64)}b`)).scan)).toBe('b');
  });
});

test('a long text gives the same by both paths, though remark reads it in sections', async () => {
  const part = `- [a] and $x$[^1]\n\n${'word '.repeat(400)}WWW.example.org\n\n\`\`\`\n\nb\n\`\`\`\n\n# C *d*\n\n`;
  const text = `${part.repeat(20)}[e](f)\n\n[a]: /a\n[^1]: Note`;
  const settings = { math: true, headingIds: 'classic' };
  const [fast, slow] = await Promise.all(PATHS.map(([, render]) => render(text, settings)));
  expect(slow.html).toBe(fast.html);
  expect({ ...slow.scan, rawText: plainText(slow.scan) }).toEqual({
    ...fast.scan,
    rawText: plainText(fast.scan),
  });
});

test.each([
  ['a\n\nb', 'a'],
  ['a\n\n- b\n- c\n\n<!-- more -->\n\nd', 'a b c'],
])('the excerpt of %j is %j', async (text, excerpt) => {
  const { scan } = await renderAndScan({ text, settings: PLAIN_SETTINGS, file: 'a.md' });
  expect(scan.excerpt).toBe(excerpt);
});
