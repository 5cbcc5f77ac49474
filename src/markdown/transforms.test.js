import { findPlaceholders } from '../html/placeholders.js';
import { renderMarkdown } from './render-markdown.js';

const render = (text, settings) =>
  renderMarkdown({
    text,
    file: 'a.md',
    settings: {
      headingIds: 'none',
      forTheme: false,
      highlight: false,
      math: false,
      alerts: false,
      wikilinks: false,
      ...settings,
    },
  });

test.each([
  ['classic', ['helloworld', 'helloworld-1', 'costsd5', '雨']],
  ['github', ['hello-world', 'hello-world-1', 'costs-5', '雨']],
])('addHeadingIds: %s', async (headingIds, ids) => {
  const html = await render('# Hello, World!\n## Hello, *World!*\n## Costs $5\n## 雨', { headingIds });
  expect([...html.matchAll(/id="(.*?)"/g)].map(([, id]) => id)).toEqual(ids);
});

test.each([
  ['![a](%talc:asset:img/my-cat.png%)', ['img/my-cat.png']],
  ['![a](%talc:asset:img/a.jpg) and 50% more', ['img/a.jpg']],
  ['%talc:asset:my/file.jpg -->', ['my/file.jpg']],
  ['<img src="%talc:asset:a b.png%"> [x](%talc:asset:b%20c.pdf%)', ['a b.png', 'b c.pdf']],
  ['`%talc:asset:a.png%`\n\n<pre>%talc:asset:a.png%</pre>', []],
])('markAssets: %s', async (text, assets) => {
  expect([...findPlaceholders(await render(text))].map(({ target }) => target)).toEqual(assets);
});

test('renderAlerts changes an alert and no other quote', async () => {
  expect(await render('> [!WARNING]\n> Hot.\n\n> A [!NOTE]', { alerts: true })).toBe(
    '<div class="markdown-alert markdown-alert-warning">\n<p class="markdown-alert-title">Warning</p>\n<p>Hot.</p>\n</div>\n' +
      '<blockquote>\n<p>A [!NOTE]</p>\n</blockquote>\n',
  );
});

test('highlightCode knows common and rare languages, and leaves unknown ones', async () => {
  const html = await render('```js\nconst a = "<"\n```\n```haskell\nimport X\n```\n```nonesuch\na < b\n```', {
    highlight: true,
  });
  expect(html).toContain(
    '<span class="hljs-keyword">const</span> a = <span class="hljs-string">&quot;&lt;&quot;</span>',
  );
  expect(html).toContain('<span class="hljs-keyword">import</span> X');
  expect(html).toContain('<code class="language-nonesuch">a &#x3C; b\n</code>');
});

test.each([
  ['It costs $5, or **$6** and $7.', 0, 0],
  ['From $5-$10, with $x^2$ inside', 1, 0],
  ['$$\na_1\n$$\n\n$$b$$\n\n```math\nc\n```', 3, 3],
  ['`$x$` and \\$y\\$', 0, 0],
])('renderMath: %j', async (text, formulas, displayed) => {
  const html = await render(text, { math: true });
  expect([html.split('<math').length - 1, html.split('display="block"').length - 1]).toEqual([
    formulas,
    displayed,
  ]);
});
