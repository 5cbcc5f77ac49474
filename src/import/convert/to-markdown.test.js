import fc from 'fast-check';
import { renderMarkdown } from '../../markdown/render-markdown.js';
import { escapeHtml } from '../../html/escape-html.js';
import { findLinkedIds } from '../link-targets.js';
import { expandShortcodes } from '../readers/wordpress-shortcodes.js';
import { readContent } from './read-content.js';
import { toMarkdown } from './to-markdown.js';
import { parseHtml, plainText } from './tree.js';

const ON = {
  shortcodes: true,
  figures: true,
  attributes: true,
  math: true,
  formulas: true,
  players: true,
  githubHeadingIds: true,
};
const OFF = { githubHeadingIds: true };

function convert(html, { syntax = ON, flavour, losses = new Set() } = {}) {
  const tree = readContent({ html, flavour }, { syntax, linkedIds: findLinkedIds([html]), losses });
  return toMarkdown(tree, syntax).trimEnd();
}

const attrs = (data) => `data-attrs="${escapeHtml(JSON.stringify(data))}"`;

describe('prose', () => {
  test.each([
    [
      'emphasis and links',
      '<p><b>Hot</b> <i>tea</i>, <a href="https://a.example/">here</a></p>',
      '**Hot** *tea*, [here](https://a.example/)',
    ],
    ['spaces inside emphasis', '<p>a<strong> b&nbsp;</strong>c</p>', 'a **b**\u00A0c'],
    ['emphasis in pieces', '<p><em>on</em><span><em>e</em></span></p>', '*one*'],
    ['emphasis that asterisks cannot say', '<p><b>Note:</b>this</p>', '<strong>Note:</strong>this'],
    ['emphasis around paragraphs', '<b><p>a</p><p>b</p></b>', '**a**\n\n**b**'],
    [
      'emphasis by style',
      '<b style="font-weight:normal"><span style="font-weight:700">a</span> b</b>',
      '**a** b',
    ],
    ['two line breaks', 'a<br><br>b<br>c<br>', 'a\n\nb\\\nc'],
    ['a line break before inline HTML', '<p>a<br><sup>b</sup></p>', 'a\\\n<sup>b</sup>'],
    ['empty paragraphs', '<p>&nbsp;</p><p><br></p><h2></h2><p>a</p>', 'a'],
    [
      'inline elements that Markdown lacks',
      '<p>H<sub>2</sub>O <kbd>Esc</kbd> <abbr title="x" class="y">z</abbr></p>',
      'H<sub>2</sub>O <kbd>Esc</kbd> <abbr title="x">z</abbr>',
    ],
    ['a list beside its item', '<ul><li><p>a</p></li><ul><li>b</li></ul></ul>', '- a\n  - b'],
    ['a lettered list', '<ol type="a"><li>x</li></ol>', '<ol type="a">\n<li>x</li>\n</ol>'],
    ['a task list', '<ul><li><input type="checkbox" checked> a</li></ul>', '- [x] a'],
    ['a right-to-left paragraph', '<p dir="rtl">שלום</p>', '<div dir="rtl">\n\nשלום\n\n</div>'],
    ['the more comment', 'a<!--more-->b<!-- secret -->', 'a\n\n<!--more-->\n\nb'],
    [
      'a heading with its own id',
      '<h2 id="h-tea">Tea</h2><h2 id="toast">Toast</h2>',
      '## Tea {#h-tea}\n\n## Toast',
    ],
    [
      'an id that is linked to',
      '<p id="x">a</p><p id="y"><a href="#x">b</a></p>',
      '<a id="x"></a>a\n\n[b](#x)',
    ],
    [
      'harmless brackets and addresses',
      '<p>See [1] and https://a.example/a_b, or bo@a.example.</p>',
      'See [1] and https://a.example/a_b, or bo@a.example.',
    ],
    ['a link to an id of the old theme', '<p><a href="#comments">a</a></p>', 'a'],
    ['emphasis in emphasis', '<p><b>a (<i>b</i>)</b></p>', '**a (*b*)**'],
    [
      'a table',
      '<table><tr><th>a</th><th style="text-align:right">b</th></tr><tr><td><p>1|2</p></td><td>x<br>y</td></tr></table>',
      '| a    |      b |\n| ---- | -----: |\n| 1\\|2 | x<br>y |',
    ],
    [
      'a table with a merged cell',
      '<table class="t"><tr><td colspan="2">a</td></tr></table>',
      '<table>\n<tbody>\n<tr><td colspan="2">a</td></tr>\n</tbody>\n</table>',
    ],
  ])('%s', (_, html, markdown) => expect(convert(html)).toBe(markdown));
});

describe('code', () => {
  test.each([
    ['blank lines', '<pre><code class="language-js">a\n\n\n  b\n</code></pre>', '```js\na\n\n\n  b\n```'],
    [
      'line breaks and highlighting',
      '<pre class="brush: py; title: x"><span>a</span><br><br>&nbsp;b</pre>',
      '```py\na\n\n b\n```',
    ],
    ['a fence in code', '<pre>```\nx\n```</pre>', '````\n```\nx\n```\n````'],
    ['several lines in <code>', '<p><code>a<br>b</code></p>', '```\na\nb\n```'],
    [
      'a link in code',
      '<pre>a\n\n<a href="https://a.example/">b</a></pre>',
      '<pre><code>a&#10;&#10;<a href="https://a.example/">b</a></code></pre>',
    ],
    [
      "Medium's pieces of one block",
      '<div class="section-inner"><pre class="graf--pre">a</pre><pre class="graf--pre">  b</pre></div>',
      '```\na\n\n  b\n```',
    ],
    ["Medium's language", '<pre data-code-block-lang="go">a</pre>', '```go\na\n```'],
    ['a poem', '<pre class="wp-block-verse">a\n  b</pre>', 'a\\\n\u00A0\u00A0b'],
  ])('%s', (_, html, markdown) => expect(convert(html)).toBe(markdown));
});

describe('footnotes', () => {
  test.each([
    [
      'Substack',
      '<p>a<a class="footnote-anchor" id="r" href="#n">1</a></p><div class="footnote"><a id="n" href="#r" class="footnote-number">1</a><div class="footnote-content"><p>b</p></div></div>',
    ],
    [
      'Ghost',
      '<p>a<sup class="footnote-ref"><a href="#fn1" id="fnref1">[1]</a></sup></p><section class="footnotes"><hr><ol><li id="fn1"><p>b <a href="#fnref1">↩︎</a></p></li></ol></section>',
    ],
    [
      'WordPress',
      '<p>a<sup class="fn"><a href="#u" id="u-link">1</a></sup></p><ol class="wp-block-footnotes"><li id="u">b</li></ol>',
    ],
    [
      'Word',
      '<p>a<a href="#_ftn1" name="_ftnref1">[1]</a></p><p><a href="#_ftnref1" name="_ftn1">[1]</a> b</p>',
    ],
  ])('as %s writes them', (_, html) => expect(convert(html)).toBe('a[^1]\n\n[^1]: b'));

  test('a numbered link to a section is no footnote', () => {
    expect(convert('<p><a href="#s">1</a></p><p id="s">b</p>')).toBe('[1](#s)\n\n<a id="s"></a>b');
  });

  test('a footnote works from a table that stays HTML', () => {
    const html = '<table><tr><td colspan="2">a<sup><a href="#n">1</a></sup></td></tr></table><p id="n">b</p>';
    expect(convert(html)).toContain('<td colspan="2">\n\na[^1]\n\n</td>');
  });
});

describe('figures and embeds, with the syntax on and off', () => {
  test.each([
    [
      'a caption',
      '<figure><img src="a.jpg" alt="A"><figcaption>Tea</figcaption></figure>',
      '![A](a.jpg "Tea")',
      '<figure>\n\n![A](a.jpg)\n\n<figcaption>Tea</figcaption>\n\n</figure>',
    ],
    [
      'a caption with markup',
      '<figure><img src="a.jpg"><figcaption>"<i>Tea</i>"</figcaption></figure>',
      '{{< figure src="a.jpg" caption="\\"*Tea*\\"" >}}',
      '<figure>\n\n![](a.jpg)\n\n<figcaption>"<em>Tea</em>"</figcaption>\n\n</figure>',
    ],
    ['a tooltip', '<img src="a.jpg" title="Psst">', '<img src="a.jpg" title="Psst">', '![](a.jpg "Psst")'],
    [
      'a gallery',
      '<figure class="kg-gallery-card"><div><img src="a.jpg"><img src="b.jpg"></div></figure>',
      '{{< gallery >}}\n![](a.jpg)\n![](b.jpg)\n{{< /gallery >}}',
      '![](a.jpg)\n\n![](b.jpg)',
    ],
    [
      'a video',
      '<iframe src="//www.youtube.com/embed/abc?start=9"></iframe>',
      '{{< youtube id="abc" start="9" >}}',
      '<iframe src="https://www.youtube-nocookie.com/embed/abc?start=9" title="Video" width="560" height="315" loading="lazy" allowfullscreen></iframe>',
    ],
    [
      'a gist',
      '<script src="https://gist.github.com/bo/abc1.js"></script>',
      '{{< gist bo abc1 >}}',
      '<https://gist.github.com/bo/abc1>',
    ],
    [
      'a tweet',
      `<div class="tweet" ${attrs({ url: 'https://x.com/bo/status/1', full_text: 'Hi' })}></div>`,
      '{{< tweet user="bo" id="1" >}}\nHi\n{{< /tweet >}}',
      '> Hi\n>\n> <https://twitter.com/bo/status/1>',
    ],
    [
      'any other frame',
      '<iframe src="https://maps.example/x" height="90" onload="x()"></iframe>',
      '{{< embed src="https://maps.example/x" height="90" >}}',
      '<iframe src="https://maps.example/x" height="90" loading="lazy" allowfullscreen></iframe>',
    ],
    [
      'a formula',
      `<div class="latex-rendered" ${attrs({ persistentExpression: 'a^2' })}></div>`,
      '$$\na^2\n$$',
      '```latex\na^2\n```',
    ],
  ])('%s', (_, html, on, off) => {
    expect(convert(html)).toBe(on);
    expect(convert(html, { syntax: OFF })).toBe(off);
  });
});

describe('what is dropped', () => {
  test.each([
    ['a subscribe box', '<div class="subscription-widget-wrap"><p>Join</p><form></form></div>', []],
    [
      'a share button',
      '<p class="button-wrapper"><a class="button" href="https://a.example/p/a?action=share">Share</a></p>',
      [],
    ],
    ["Ghost's sign-up card", '<div class="kg-signup-card"><h2>Join</h2></div>', []],
    ['a tracking pixel', '<img src="https://a.example/t.gif" width="1" height="1">', []],
    ['a script', '<script>track()</script>', ['a script']],
    ['a form', '<form action="mailto:bo@a.example"><input></form>', ['a form']],
    ['hidden text', '<div style="display:none">Psst</div>', ['hidden text']],
    [
      "a members' block",
      '<!--kg-gated-block:begin nonMember:false --><p>Paid</p><!--kg-gated-block:end-->',
      ['a block for members only'],
    ],
  ])('%s', (_, html, expected) => {
    const losses = new Set();
    expect(convert(`<p>a</p>${html}<p>b</p>`, { losses })).toBe('a\n\nb');
    expect([...losses]).toEqual(expected);
  });

  test('a drawing keeps its shapes, and nothing that runs', () => {
    expect(convert('<svg onload="x()"><script>x()</script><path d="M0 0"/></svg>')).toBe(
      '<svg><path d="M0 0"></path></svg>',
    );
  });

  test('HTML past the nesting limit is refused', () => {
    expect(() => convert('<div>'.repeat(50_000))).toThrow('nested deeper than the limit of 200');
  });
});

describe('classic WordPress', () => {
  const attachments = new Map(
    ['1', '2'].map((id) => [id, { id, url: `${id}.jpg`, alt: '', caption: id === '1' ? 'One' : '' }]),
  );
  const classic = (source, losses = []) =>
    convert(expandShortcodes(source, { attachments, attached: [], losses }), { flavour: 'classic' });

  test.each([
    [
      'paragraphs and lines',
      'a\nb\n\nc<br />\nd\n<ul>\n<li>e</li>\n</ul>\nf',
      'a\\\nb\n\nc\\\nd\n\n- e\n\nf',
    ],
    ['paragraphs in a quote', '<blockquote>a\n\nb</blockquote>', '> a\n>\n> b'],
    ['a caption', '[caption id="x" width="9"]<img src="a.jpg" alt="A" /> Tea[/caption]', '![A](a.jpg "Tea")'],
    ['an old caption', '[caption caption="Tea"]<img src="a.jpg" />[/caption]', '![](a.jpg "Tea")'],
    [
      'code',
      '[code lang="c"]\nif (a<b) x[i];\n\n[gallery]\n[/code]',
      '```c\nif (a<b) x[i];\n\n[gallery]\n```',
    ],
    [
      'a gallery',
      '[gallery ids="1,2"]',
      '{{< gallery >}}\n{{< figure src="1.jpg" caption="One" >}}\n![](2.jpg)\n{{< /gallery >}}',
    ],
    ['a lone address', 'a\n\nhttps://youtu.be/abc\n\nb', 'a\n\n{{< youtube abc >}}\n\nb'],
    [
      'a shortcode with an equals sign',
      '[youtube=https://www.youtube.com/watch?v=abc&w=640]',
      '{{< youtube abc >}}',
    ],
    ['a recording', '[audio mp3="a.mp3"][/audio]', '![](a.mp3)'],
    ['an escaped shortcode', '[[gallery]] and <code>[gallery]</code>', '[gallery] and `[gallery]`'],
    ['a footnote', 'a[efn_note]b[/efn_note]', 'a[^1]\n\n[^1]: b'],
    ['a formula', 'so $latex a^2&s=2$', 'so $a^2$'],
    ["a page builder's rows", '[vc_row][vc_column_text]a[/vc_column_text][/vc_row]', 'a'],
    ["a form's address", 'a [contact-form to="bo@a.example"][contact-field label="x"/][/contact-form]', 'a'],
  ])('%s', (_, source, markdown) => expect(classic(source)).toBe(markdown));

  test("a plugin's shortcode stays as text, and is reported", () => {
    const losses = [];
    expect(classic('[weather city=Oslo] [sic]', losses)).toBe('[weather city=Oslo] [sic]');
    expect(losses).toEqual(['the [weather] shortcode, which stays as text']);
  });
});

describe('text stays text', () => {
  const settings = {
    headingIds: 'none',
    math: true,
    alerts: true,
    wikilinks: true,
    attributes: true,
    figures: true,
    macros: {},
  };
  const squeeze = (html) => plainText(parseHtml(html)).replace(/\s+/g, '');
  const rendered = (html) => renderMarkdown({ text: convert(html), settings, file: 'post.md' });
  const LOOKALIKES = [
    ...[
      '*a*',
      '_a_',
      '`a`',
      '# a',
      '1. a',
      '- a',
      '> a',
      '---',
      '===',
      '~~a~~',
      '| a |',
      '<b>',
      '&amp;',
      '\\',
      'a\\*',
    ],
    ...[
      '[a](b)',
      '![a](b)',
      '[a]: b',
      '[^1]',
      '[x]',
      '[[a]]',
      '[!NOTE]',
      '{#a}',
      '{{< a >}}',
      '{% a %}',
      '$a$',
      '\\(a^2\\)',
    ],
    ...[
      '\\[a^2\\]',
      '[a_b]',
      '$$a$$',
      '%talc:asset:a.png%',
      'https://a.example/_a_',
      'www.a.example',
      'a@b.example',
      '[1]',
      '(b)',
      '!',
      ':',
      'é',
      '注意：',
      'a',
      ' ',
    ],
  ];

  test.each(['p', 'h2', 'blockquote', 'li', 'figcaption'])('in <%s>', async (tag) => {
    for (const text of LOOKALIKES) {
      const html = `<${tag}>${escapeHtml(text)}</${tag}>`;
      expect(squeeze(await rendered(html))).toBe(squeeze(html));
    }
  });

  test('in any mix of inline markup', async () => {
    const tags = fc.constantFrom('b', 'i', 'del', 'code', 'sup', 'a');
    const { inline } = fc.letrec((tie) => ({
      piece: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(...LOOKALIKES.map(escapeHtml), '<br>'),
        fc
          .tuple(tags, tie('inline'))
          .map(([tag, inner]) => `<${tag}${tag === 'a' ? ' href="u"' : ''}>${inner}</${tag}>`),
      ),
      inline: fc.array(tie('piece'), { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join('')),
    }));
    const keepsText = async (html) => expect(squeeze(await rendered(`<p>${html}</p>`))).toBe(squeeze(html));
    await fc.assert(fc.asyncProperty(inline, keepsText), { seed: 16, numRuns: 200 });
  });
});
