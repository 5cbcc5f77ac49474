import { applyEdits } from './read-html.js';
import { HtmlScanner, plainText, scanHtml } from './scan-html.js';

describe('links', () => {
  test.each([
    ['every kind of quoting', `<a href="a"></a><A HREF='b'></A><img src=c>`, ['a', 'b', 'c']],
    ['an entity', '<a href="a?x=1&amp;y=2&copy=3">', ['a?x=1&y=2&copy=3']],
    ['a > in another attribute', '<a title="a > b" href="x">', ['x']],
    ['a srcset', '<img srcset="a.png 1x,b.png 2x, c.png, d.png">', ['a.png', 'b.png', 'c.png', 'd.png']],
    [
      'commas in a srcset URL',
      '<img srcset="//h/w_4,q_8/p.jpg 4w, data:,x 8w">',
      ['//h/w_4,q_8/p.jpg', 'data:,x'],
    ],
    [
      'a style attribute',
      `<p style="background:url(a.png), url( 'b c.png' ), url(&quot;d.png&quot;)">`,
      ['a.png', 'b c.png', 'd.png'],
    ],
    ['a style element', '<style>/* url(no.png) */ p { background: url("a.png") }</style>', ['a.png']],
    ['no tag in a script', `<script src="s.js">f('<img src="no.png">')</script>`, ['s.js']],
    ['no tag in a comment or a textarea', '<!-- <a href="no"> --><textarea><a href="no"></textarea>', []],
    ['no attribute in a value', `<img alt=' src="no.png"' src="a.png">`, ['a.png']],
  ])('are found with %s', (_, html, urls) => {
    expect(scanHtml(html).links.map(({ url }) => url)).toEqual(urls);
  });

  test('are rewritten in place', () => {
    const html = `<IMG  alt = 'é' SRC=a.png srcset='a.png 1x,  b.png 2x'/>`;
    const edits = scanHtml(html).links.map((link) => ({ ...link, text: `../${link.url}` }));
    expect(applyEdits(html, edits)).toBe(`<IMG  alt = 'é' SRC=../a.png srcset='../a.png 1x,  ../b.png 2x'/>`);
  });

  test('in a piece of HTML have their place in the whole, and their line', () => {
    const scanner = new HtmlScanner();
    scanner.addHtml('<p>\n\n<a href="x">', 100, 7);
    expect(scanner.finish().links).toMatchObject([{ start: 114, end: 115, line: 9 }]);
  });
});

test.each([
  ['<img src="a">', '<img src="a" new>'],
  ['<img src="a" />', '<img src="a" new />'],
  ['<img src=a/b>', '<img src=a/b new>'],
  ['<img src="a" ismap >', '<img src="a" ismap new >'],
  ['<img alt="">', '<img alt="" new>'],
])('%s can take a new attribute', (html, expected) => {
  const [{ attributesEnd }] = scanHtml(html).images;
  expect(applyEdits(html, [{ start: attributesEnd, end: attributesEnd, text: ' new' }])).toBe(expected);
});

test('an id or the name of a link is an anchor, and no other name is', () => {
  expect(scanHtml('<meta name="viewport"><p id="a&amp;b"><a name=c></a> id="d"').ids).toEqual(['a&b', 'c']);
});

test('a heading has its level, id and text', () => {
  expect(scanHtml('<h2 class="x" id="a">One <em>two</em></h2><h3>No id</h3>').headings).toEqual([
    { level: 2, id: 'a', text: 'One two' },
  ]);
});

test.each([
  ['<p>Caf&eacute; <abbr title="a > b">x</abbr></p>', 'Café x'],
  ['<p>a<br>b</p><ul><li>c</li><li>d</li></ul>', 'a b c d'],
  ['a<script>b</script><style>c</style><!-- d -->e', 'ae'],
  ['a<sup><a href="#user-content-fn-1">1</a></sup>.', 'a.'],
  ['1 < 2 &amp; 3 <b', '1 < 2 & 3'],
])('the text of %s is what a reader sees', (html, text) => {
  expect(plainText(scanHtml(html))).toBe(text);
});

test.each([
  ['the first paragraph with words', '<h1>T</h1><p><img src="a"></p><p>One</p><p>Two</p>', 'One'],
  ['all above the more comment', '<p>One</p><p>Two</p><!-- more --><p>Three</p>', 'One Two'],
  ['cut at a word', `<p>${'word '.repeat(50)}</p>`, `${'word '.repeat(39)}word…`],
])('the excerpt is %s', (_, html, excerpt) => {
  expect(scanHtml(html).excerpt).toBe(excerpt);
});
