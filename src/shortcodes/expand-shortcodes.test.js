import fc from 'fast-check';
import { expand } from '../../test/shortcodes/expand.js';
import { escapeShortcodes, writeShortcode } from './parse-shortcodes.js';

const files = {
  'shortcodes/say.html': '<q>{{ a }}{{ args[0] }}</q>\n',
  'shortcodes/kbd.html': '<kbd>{{ content }}</kbd>',
  'shortcodes/note.html': '<aside>\n\n    <b>Note</b>\n\n    {{ content }}\n</aside>\n',
  'shortcodes/card.html': '<div\n  class="card">\n\n    <p>{{ a }}</p>\n\n</div>',
  'shortcodes/diagram.html': '<pre class="mermaid">{{ body }}</pre>',
  'shortcodes/widget.html':
    '<div id="w"></div>\n<script>\n  a *b*;\n\n    c < d;\n</script>\n<span>*end*</span>',
  'shortcodes/table.md': '| a |\n|---|\n| {{ a }} |',
  'shortcodes/strong.html': '**{{ content }}**',
  'shortcodes/ui/tip.html': '<i>tip</i>',
};
const CARD = '<div class="card"> <p>x</p> </div>';
const htmlOf = async (text, options) => (await expand(text, { files, ...options })).html;

describe('arguments', () => {
  test.each([
    ['{{< say a="b c" >}}', 'b c'],
    ['{{<say a=b>}}', 'b'],
    ['{{< say a = "b" />}}', 'b'],
    ['{{< say "b c" >}}', 'b c'],
    ['{{< say https://example.com/a/b >}}', 'https://example.com/a/b'],
    ['{{< say a="say \\"hi\\" C:\\dir" >}}', 'say "hi" C:\\dir'],
    ['{{< say a=`"b" >}}` >}}', '"b" &gt;}}'],
    ["{{< say a='b c' >}}", 'b c'],
    ['{{< say\n  a="b"\n>}}', 'b'],
    ['{{% say a="b" %}}', 'b'],
    ['{{< say a="<b>&amp; *c* _d_ `e` [f](g) $h$" >}}', '&lt;b&gt;&amp;amp; *c* _d_ `e` [f](g) $h$'],
    ['{{< say a="{{ 7 * 7 }} {{< say a=b >}}" >}}', '{{ 7 * 7 }} {{&lt; say a=b &gt;}}'],
  ])('%j gives the text %j', async (call, text) => {
    expect(await htmlOf(call)).toBe(`<p><q>${text}</q></p>`);
  });

  test('any text comes back from writeShortcode unchanged', async () => {
    const text = fc.string({ unit: fc.constantFrom(...'a\\"`*_<>&{}%|[]$\'/ ') });
    const property = fc.asyncProperty(text, async (a) => {
      const escaped = a.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
      expect(await htmlOf(writeShortcode('say', { a }))).toBe(`<p><q>${escaped}</q></p>`);
    });
    await fc.assert(property, { seed: 14, numRuns: 60 });
  });
});

describe('output', () => {
  test.each([
    ['is not read as Markdown', '{{< card a="x" >}}', CARD],
    ['leaves the next line Markdown', '{{< card a="x" >}}\n*b*', `${CARD}<p><em>b</em></p>`],
    ['leaves the rest of its line Markdown', '{{< card a="x" >}} *b*', `${CARD}<p><em>b</em></p>`],
    ['stays in a quote', '> {{< card a="x" >}}\n> b', `<blockquote>${CARD}<p>b</p></blockquote>`],
    ['keeps a list tight', '- {{< card a="x" >}}\n- b', `<ul><li>${CARD}</li><li>b</li></ul>`],
    [
      'stays in indented HTML',
      '<div>\n    {{< card a="x" >}}\n    <p>b</p>\n</div>',
      `<div>${CARD}<p>b</p></div>`,
    ],
    [
      'stays in a table cell',
      '| h |\n|---|\n| {{< say a="b|c" >}} |',
      '<table><thead><tr><th>h</th></tr></thead><tbody><tr><td><q>b|c</q></td></tr></tbody></table>',
    ],
    [
      'keeps a script whole',
      '{{< widget >}}',
      '<div id="w"></div><script>\n  a *b*;\n\n    c < d;\n</script> <span>*end*</span>',
    ],
    [
      'of a .md template is Markdown',
      '{{< table a="b" >}}',
      '<table><thead><tr><th>a</th></tr></thead><tbody><tr><td>b</td></tr></tbody></table>',
    ],
    [
      'is Markdown under % unless it starts with a tag',
      '{{% strong %}}a{{% /strong %}}',
      '<p><strong>a</strong></p>',
    ],
    ['may come from a subfolder', '{{< ui/tip >}}', '<p><i>tip</i></p>'],
  ])('%s', async (_, text, html) => {
    expect(await htmlOf(text)).toBe(html);
  });

  test('goes into an HTML file as it is', async () => {
    expect(await htmlOf('<p>*{{< kbd >}}a{{< /kbd >}}*</p>', { path: 'published/a.html' })).toBe(
      '<p>*<kbd>a</kbd>*</p>',
    );
  });
});

describe('a body', () => {
  const note = (html) => `<aside> <b>Note</b>${html}</aside>`;
  test.each([
    [
      'in a sentence stays in it',
      'Press {{< kbd >}}*Esc*{{< /kbd >}} now',
      '<p>Press <kbd><em>Esc</em></kbd> now</p>',
    ],
    [
      'of several lines is blocks',
      '{{< note >}}\n*a*\n\n- b\n{{< /note >}}\nc',
      `${note('<p><em>a</em></p><ul><li>b</li></ul>')}<p>c</p>`,
    ],
    ['may be indented', '{{< note >}}\n    a\n{{< /note >}}', note('<p>a</p>')],
    [
      'shares the links of its post',
      '{{< note >}}\n[a]\n{{< /note >}}\n\n[a]: /b',
      note('<p><a href="/b">a</a></p>'),
    ],
    [
      'may hold the same shortcode',
      '{{< note >}}\n{{< note >}}\na\n{{< /note >}}\n{{< /note >}}',
      note(note('<p>a</p>')),
    ],
    [
      'stays in a list item',
      '1. a\n\n   {{< note >}}\n   b\n   {{< /note >}}\n2. c',
      `<ol><li><p>a</p>${note('<p>b</p>')}</li><li><p>c</p></li></ol>`,
    ],
    [
      'stays in a quote',
      '> {{< note >}}\n> a\n> {{< /note >}}',
      `<blockquote>${note('<p>a</p>')}</blockquote>`,
    ],
    [
      'is text as `body`',
      '{{< diagram >}}\na --> *b*\n\n  c\n{{< /diagram >}}',
      '<pre class="mermaid">a --&gt; *b*\n\n  c</pre>',
    ],
  ])('%s', async (_, text, html) => {
    expect(await htmlOf(text)).toBe(html);
  });

  test('of one line has no paragraph around it', async () => {
    expect(await htmlOf('{{< note >}}*a*{{< /note >}}')).toBe('<aside> <b>Note</b> <em>a</em> </aside>');
  });

  test('that is nested too deep is refused', async () => {
    const text = '{{< note >}}\n'.repeat(70) + 'a\n' + '{{< /note >}}\n'.repeat(70);
    await expect(htmlOf(text)).rejects.toThrow(
      'published/a.md:65: shortcodes are nested deeper than the limit of 64',
    );
  });
});

describe('what only looks like a shortcode', () => {
  test.each([
    ['`{{< say >}}`', '<p><code>{{&lt; say &gt;}}</code></p>'],
    ['```\n{{< say >}}\n```', '<pre><code>{{&lt; say &gt;}}\n</code></pre>'],
    ['    {{< say >}}', '<pre><code>{{&lt; say &gt;}}\n</code></pre>'],
    ['\\{{< say >}}', '<p>{{&lt; say &gt;}}</p>'],
    ['{{</*say a="b"*/>}}', '<p>{{&lt;say a="b"&gt;}}</p>'],
    ['`{{%/* say */%}}`', '<p><code>{{% say %}}</code></p>'],
    ['<!-- {{< card >}} -->', '<!-- {{< card >}} -->'],
    ['{{ say }}', '<p>{{ say }}</p>'],
  ])('%j stays text', async (text, html) => {
    expect(await htmlOf(text)).toBe(html);
  });

  test.each(['{{< say >}}', '{{</* say */>}}', '{{% /say %}}'])(
    'escapeShortcodes keeps %j in code',
    async (text) => {
      expect((await expand(`\`${escapeShortcodes(text)}\``, { files })).markdown).toBe(`\`${text}\``);
    },
  );

  test('a lone backtick hides nothing', async () => {
    expect(await htmlOf('a ` b {{< say c >}}\n\n`d`')).toContain('<q>c</q>');
  });

  test('under the Hugo dialect a shortcode in code is expanded', async () => {
    const options = { config: { dialect: 'hugo' }, metadata: { version: '1_*' } };
    expect(await htmlOf('`{{< param version >}}`', options)).toBe('<p><code>1_*</code></p>');
  });
});

describe('templates', () => {
  test.each([
    [
      'talc',
      '<b><!-- talc:a -->|<!-- talc:page.title -->|<!-- talc:data.cats.0.name -->|<!-- talc:content --><!-- talc:none --></b>',
    ],
    ['jinja', '<b>{{ a }}|{{ page.title }}|{{ data.cats[0].name }}|{{ content }}{{ none }}</b>'],
    ['braces', '<b>{a}|{page.title}|{data.cats.0.name}|{content}{none}</b>'],
  ])('in %s see the arguments, the post, the data and the body', async (_, template) => {
    const own = { 'shortcodes/s.html': template, 'data/cats.yml': '- name: Tom' };
    expect(await htmlOf('{{< s a="<" >}}*c*{{< /s >}}', { files: own })).toBe(
      '<p><b>&lt;|A title|Tom|<em>c</em></b></p>',
    );
  });

  test('replace a built-in shortcode', async () => {
    expect(await htmlOf('{{< figure >}}', { files: { 'shortcodes/figure.html': '<hr>' } })).toBe('<hr>');
  });

  test('can render an argument as Markdown', async () => {
    const own = { 'shortcodes/s.html': '<div>{{ a | markdown }}</div>' };
    expect(await htmlOf('{{< s a="*b*" >}}', { files: own })).toBe('<div><em>b</em></div>');
  });

  test('report an error at their own line', async () => {
    const { errors } = await expand('{{< s >}}', { files: { 'shortcodes/s.html': '\n{% if %}' } });
    expect(errors).toMatchObject([
      { file: 'shortcodes/s.html', line: 2, message: expect.stringContaining('unexpected token') },
    ]);
  });
});

describe('problems', () => {
  test('an unknown shortcode stays as typed, with its body expanded', async () => {
    expect(await htmlOf('{{<box a="*b*">}}{{< say c >}}{{</box>}}')).toBe(
      '<p>{{&lt;box a="*b*"&gt;}}<q>c</q>{{&lt;/box&gt;}}</p>',
    );
  });

  test.each([
    [
      '\n{{< box\n  a="b" >}}',
      'the shortcode "box" is unknown, and stays as typed',
      'Write shortcodes/box.html.',
    ],
    [
      '\n{{< youtbe a >}}',
      'the shortcode "youtbe" is unknown, and stays as typed',
      'Write shortcodes/youtbe.html, unless you meant "youtube".',
    ],
    ['\n{{< say a="b >}}', 'the shortcode "say" is never finished', 'Close each quote, and end it with >}}.'],
    ['\n{{< /say >}}', 'the closing tag of "say" closes nothing', 'Remove it, or open the shortcode above.'],
  ])('%j gets a warning', async (text, message, remedy) => {
    expect((await expand(text, { files })).warnings).toEqual([{ line: 2, message, remedy }]);
  });

  test('a name cannot leave the folder', async () => {
    expect(await htmlOf('{{< ui/../../secret >}}', { files: { 'secret.html': 'hidden' } })).not.toContain(
      'hidden',
    );
  });
});

describe('source lines', () => {
  const text =
    '{{< card\n  a="one"\n>}}\n\ntwo\n\n{{< note >}}\n\n{{< card\n  a="three" >}}\n\nfour\n{{< /note >}}\n{{< table a="five" >}}\n\nsix';
  test.each([
    ['one', 1],
    ['two', 5],
    ['three', 9],
    ['four', 12],
    ['five', 14],
    ['six', 16],
  ])('%s comes from line %i', async (word, line) => {
    expect((await expand(text, { files })).lineOf(word)).toBe(line);
  });
});
