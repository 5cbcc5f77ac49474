import { expand } from '../../../../test/shortcodes/expand.js';

const htmlOf = async (text, toolConfig) =>
  (await expand(text, { config: { dialect: 'jekyll' }, toolConfig })).html;

describe('an attribute list', () => {
  test.each([
    ['text\n{: .note}', '<p class="note">text</p>'],
    ['{: .a.b #c title="d \\"e\\""}\ntext', '<p class="a b" id="c" title="d &quot;e&quot;">text</p>'],
    ['text\n{: .a}{: .b}\n\nmore', '<p class="a b">text</p><p>more</p>'],
    ['one\n\n{:.a}\n{:.b}\ntwo', '<p>one</p><p class="a b">two</p>'],
    ['> text\n{: .tip}', '<blockquote class="tip"><p>text</p></blockquote>'],
    ['> text\n> {: .tip}', '<blockquote><p class="tip">text</p></blockquote>'],
    ['- a\n- b\n{: .wide}', '<ul class="wide"><li>a</li><li>b</li></ul>'],
    ['- {: .done} *a*\n- b', '<ul><li class="done"><em>a</em></li><li>b</li></ul>'],
    ['## Title\n{: #own}', '<h2 id="own">Title</h2>'],
    ['| a |\n|---|\n{: .grid}', '<table class="grid"><thead><tr><th>a</th></tr></thead></table>'],
    ['```\na\n```\n{: .wide}', '<div class="wide"><pre><code>a\n</code></pre></div>'],
    ['<div class="a">b</div>\n{: .c}', '<div class="a c">b</div>'],
    ['[x](y){:target="_blank"} z', '<p><a href="y" target="_blank">x</a> z</p>'],
    ["![x](y){: width='20' .left}", '<p><img src="y" alt="x" width="20" class="left"></p>'],
    ['*a*{:.b}{:.c} `d`{:.e}', '<p><em class="b c">a</em> <code class="e">d</code></p>'],
    ['{:out: target="_blank"}\n\n[x](y){:out}', '<p><a href="y" target="_blank">x</a></p>'],
  ])('in %j gives %s', async (text, html) => {
    expect(await htmlOf(text)).toBe(html);
  });

  test.each(['a {: .b}', '(a){: .b}', "{:id => ''}", 'f(){:a, :b}'])('%j is text', async (text) => {
    expect(await htmlOf(text)).toBe(`<p>${text.replace('>', '&gt;')}</p>`);
  });

  test('in code is code', async () => {
    expect(await htmlOf('`[a](b){:.c}`\n\n    {: .d}')).toBe(
      '<p><code>[a](b){:.c}</code></p><pre><code>{: .d}\n</code></pre>',
    );
  });

  test("is text where Jekyll's Markdown is not kramdown", async () => {
    expect(await htmlOf('a\n{: .b}', { markdown: 'CommonMarkGhPages' })).toBe('<p>a\n{: .b}</p>');
  });
});

test('{:toc} replaces its list with the headings that are not left out', async () => {
  const html = await htmlOf('# Contents\n{:.no_toc}\n\n* here\n{:toc}\n\n## A\n### B\n## C');
  expect(html).toContain(
    '<ul id="markdown-toc"><li><a href="#a">A</a><ul><li><a href="#b">B</a></li></ul></li><li><a href="#c">C</a></li></ul>',
  );
});

test.each([
  [
    'HTML, XHTML and `HTML`\n\n*[HTML]: Hyper "Text"',
    '<p><abbr title="Hyper &quot;Text&quot;">HTML</abbr>, XHTML and <code>HTML</code></p>',
  ],
  ['a{::comment}\nprivate\n{:/comment}b', '<p>ab</p>'],
  ['{::nomarkdown}<hr>{:/}', '<hr>'],
  ['{::options auto_ids="false" /}\na', '<p>a</p>'],
  ['- a\n^\n- b', '<ul><li>a</li></ul><ul><li>b</li></ul>'],
])('%j gives %s', async (text, html) => {
  expect(await htmlOf(text)).toBe(html);
});

describe('an HTML block', () => {
  test.each([
    ['<div markdown="1">\n*a*\n</div>', '<div><p><em>a</em></p></div>'],
    ['<div class="b" markdown=1>*a*</div>\n*c*', '<div class="b"><p><em>a</em></p></div><p><em>c</em></p>'],
    [
      '<div markdown="1">\n    - a\n        - b\n</div>',
      expect.stringMatching(/^<div><ul><li>a\s*<ul><li>b/),
    ],
    [
      '<div>\n    <div markdown="1">\n        # A\n    </div>\n    <p>b</p>\n</div>',
      '<div><div><h1 id="a">A</h1></div><p>b</p></div>',
    ],
    ['<img src="a">\n*b*', '<p><img src="a"><em>b</em></p>'],
    ['<p markdown="1">*a*</p>', '<p><em>a</em></p>'],
    ['<div markdown="span">\n*a*\n</div>', '<div><em>a</em></div>'],
    ['a <span markdown="1">*b*</span>', '<p>a <span><em>b</em></span></p>'],
    ['<div>\n*a*\n</div>\n*b*', '<div>\n*a*\n</div><p><em>b</em></p>'],
    ['<div>\n\n    <a href="b">c</a>\n\n</div>', '<div><a href="b">c</a></div>'],
    ['<div><pre>\na\n\n    *b*\n</pre></div>', '<div><pre>a\n\n    *b*\n</pre></div>'],
    ['<div>\n<script>\na\n\n    *b*\n</script>\n</div>', '<div><script>\na\n    *b*\n</script></div>'],
    [
      '    <div markdown="1">\n\n        a\n    </div>',
      '<pre><code>&lt;div markdown="1"&gt;\n\n    a\n&lt;/div&gt;\n</code></pre>',
    ],
  ])('%j gives %s', async (text, html) => {
    expect(await htmlOf(text)).toEqual(html);
  });

  test('holds Markdown under parse_block_html', async () => {
    expect(await htmlOf('<div>\n*a*\n</div>', { kramdown: { parse_block_html: true } })).toBe(
      '<div><p><em>a</em></p></div>',
    );
  });
});
