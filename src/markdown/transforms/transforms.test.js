import { PATHS } from '../../../test/support/markdown.js';
import { findPlaceholders } from '../../html/placeholders.js';

const placeholdersIn = ({ html }) => [...findPlaceholders(html)].map(({ target }) => target);

describe.each(PATHS)('by %s', (_, render) => {
  describe('heading ids', () => {
    const ids = async (text, settings) => (await render(text, settings)).scan.ids;
    const withAttributes = { headingIds: 'github', attributes: true };

    test.each([
      ['classic', ['helloworld', 'helloworld-1', 'costsd5', '雨', 'ifelse']],
      ['github', ['hello-world', 'hello-world-1', 'costs-5', '雨', 'ifelse']],
      ['templar', ['hello-world', 'hello-world-1', 'costs-5', '雨', 'if-else']],
    ])('follow the %s style', async (headingIds, expected) => {
      const text = '# Hello, World!\n## Hello, *World!*\n## Costs $5\n## 雨\n## if/else';
      expect(await ids(text, { headingIds })).toEqual(expected);
    });

    test('of an older style are targets too, where they differ and are free', async () => {
      const settings = { headingIds: 'github', oldHeadingIds: 'classic' };
      expect(await ids('# Two Words\n# One\n# A b\n# ab', settings)).toEqual([
        'two-words',
        'twowords',
        'one',
        'a-b',
        'ab',
        'ab-1',
      ]);
    });

    test.each([
      ['## Setup {#install}', '<h2 id="install">Setup<span id="setup-install"></span></h2>'],
      ['`a` { #b .wide }\n---', '<h2 id="b" class="wide"><code>a</code><span id="a--b-wide-"></span></h2>'],
      ['## Setup {.wide}', '<h2 id="setup-wide" class="wide">Setup</h2>'],
      ['## A set {a, b}', '<h2 id="a-set-a-b">A set {a, b}</h2>'],
      ['## Setup \\{#install}', '<h2 id="setup-install">Setup {#install}</h2>'],
      ['## `{#install}`', '<h2 id="install"><code>{#install}</code></h2>'],
    ])('read the braces of %j', async (text, html) => {
      expect((await render(text, withAttributes)).html).toBe(html);
    });

    test('that are generated stay, though another heading asks for one', async () => {
      const { scan } = await render('# A {#b}\n# B', withAttributes);
      expect(scan.headings.map(({ id }) => id)).toEqual(['b-1', 'b']);
    });

    test('do not change with typography, math or joined lines', async () => {
      const text = '# It\'s "a" -- b...\n# \\( a_1 \\) $\\frac12$\n茶\n水\n===';
      const settings = { headingIds: 'github', typography: 'en', math: true, cjk: true };
      expect(await ids(text, settings)).toEqual(['its-a----b', '-a_1--frac12', '茶-水']);
    });
  });

  describe('placeholders', () => {
    test.each([
      ['![a](%talc:asset:img/my-cat.png%)', ['img/my-cat.png']],
      ['![a](%talc:asset:img/a.jpg) and 50% more', ['img/a.jpg']],
      ['%talc:asset:my/file.jpg -->', ['my/file.jpg']],
      ['<img src="%talc:asset:a b.png%"> [x](%talc:asset:b%20c.pdf%)', ['a b.png', 'b c.pdf']],
      ['`%talc:asset:a.png%`\n\n<pre>%talc:asset:a.png%</pre>', []],
      ['[[3~5]]', ['3~5']],
      ['[[a|b]] and ![[c.png]]', ['a|b', 'c.png']],
      ['<code>m[[1]]</code>, <kbd>*[[2]]*</kbd> and [[a]]', ['a']],
      ['\\[[a]] and \\[\\[b\\]\\] and `[[c]]`', []],
    ])('stand for the targets in %j', async (text, targets) => {
      expect(placeholdersIn(await render(text, { wikilinks: true, cjk: true }))).toEqual(targets);
    });
  });

  describe('callouts', () => {
    const box = (classes, title, rest = '') =>
      `<div class="markdown-alert ${classes}">\n<p class="markdown-alert-title">${title}</p>\n${rest}</div>`;

    test.each([
      ['> [!WARNING]\n> Hot.', box('markdown-alert-warning', 'Warning', '<p>Hot.</p>\n')],
      ['> [!NOTE]  \n> *Hot*', box('markdown-alert-note', 'Note', '<p><em>Hot</em></p>\n')],
      [
        '> [!info] A *title*\n> Hot.',
        box('markdown-alert-note markdown-alert-info', 'A <em>title</em>', '<p>Hot.</p>\n'),
      ],
      ['> [!bug]', box('markdown-alert-caution markdown-alert-bug', 'Bug')],
      [
        '> [!tip]+ Open',
        '<details class="markdown-alert markdown-alert-tip" open>\n<summary class="markdown-alert-title">Open</summary>\n</details>',
      ],
      ['> A [!NOTE]', '<blockquote>\n<p>A [!NOTE]</p>\n</blockquote>'],
      ['> \\[!NOTE]', '<blockquote>\n<p>[!NOTE]</p>\n</blockquote>'],
    ])('come from %j', async (text, html) => {
      expect((await render(text, { alerts: true })).html).toBe(html);
    });

    test('give no excerpt from their title', async () => {
      expect((await render('> [!NOTE]\n> Hot.', { alerts: true })).scan.excerpt).toBe('Hot.');
    });
  });

  test("callouts and footnotes take the theme's words", async () => {
    const labels = { note: 'Hinweis', footnotes: 'Fußnoten', back: 'Zurück' };
    const { html } = await render('> [!NOTE]\n> a[^1]\n\n[^1]: b', { alerts: true, labels });
    expect(html).toContain('>Hinweis</p>');
    expect(html).toContain('>Fußnoten</h2>');
    expect(html).toContain('aria-label="Zurück 1"');
  });

  describe('code', () => {
    const settings = { highlight: true, attributes: true };

    test.each([
      ['js', 'const a', '<span class="hljs-keyword">const</span> a'],
      ['haskell', 'import X', '<span class="hljs-keyword">import</span> X'],
      ['{.python}', 'pass', '<code class="language-python"><span class="hljs-keyword">pass</span>'],
      ['nonesuch', 'a < b', '<code class="language-nonesuch">a &#x3C; b\n</code>'],
    ])('in %s is coloured if there is a grammar', async (info, code, html) => {
      expect((await render(`\`\`\`${info}\n${code}\n\`\`\``, settings)).html).toContain(html);
    });

    test('gets a caption and marked lines', async () => {
      expect((await render('```text {1,3,9} title="<a>.txt"\na\nb\nc\n```', settings)).html).toBe(
        '<figure class="code"><figcaption>&#x3C;a>.txt</figcaption>' +
          '<pre><code class="language-text"><mark>a</mark>\nb\n<mark>c</mark>\n</code></pre></figure>',
      );
    });

    test('keeps its colour on a marked line within a comment', async () => {
      const comment = '<span class="hljs-comment">';
      expect((await render('```js {2}\n/*\na\n*/\n```', settings)).html).toContain(
        `${comment}/*\n</span><mark>${comment}a</span></mark>${comment}\n*/</span>`,
      );
    });
  });

  test.each([
    ['![a](b.png "C & D")', '<figure><img src="b.png" alt="a"><figcaption>C &#x26; D</figcaption></figure>'],
    [
      '[![a][b]](c)\n\n[b]: b.png "D"',
      '<figure><a href="c"><img src="b.png" alt="a"></a><figcaption>D</figcaption></figure>',
    ],
    [
      '- ![a](b.png "C")',
      '<ul>\n<li>\n<figure><img src="b.png" alt="a"><figcaption>C</figcaption></figure>\n</li>\n</ul>',
    ],
    ['![a](b.png)', '<p><img src="b.png" alt="a"></p>'],
    ['See ![a](b.png "C")', '<p>See <img src="b.png" alt="a" title="C"></p>'],
  ])('only a titled image on its own is a figure: %j', async (text, html) => {
    expect((await render(text, { figures: true })).html).toBe(html);
  });

  test.each([
    [
      '![](a/clip.MP4#t=5)',
      '<video src="a/clip.MP4#t=5" controls preload="metadata" playsinline><a href="a/clip.MP4#t=5">clip.MP4</a></video>',
    ],
    [
      '![Rain](a.ogg)',
      '<audio src="a.ogg" controls preload="metadata" aria-label="Rain"><a href="a.ogg">Rain</a></audio>',
    ],
    ['![a](clip.mp4.png)', '<img src="clip.mp4.png" alt="a">'],
  ])('only video and audio get a player: %j', async (text, html) => {
    expect((await render(text, { players: true })).html).toBe(`<p>${html}</p>`);
  });

  test.each([
    ['**注意：**请先烧水。', '<strong>注意：</strong>请先烧水。'],
    ['これは*「お茶」*です', 'これは<em>「お茶」</em>です'],
    ['**차(tea)**를 ~~마셔요.~~요', '<strong>차(tea)</strong>를 <del>마셔요.</del>요'],
    ['**note:**this', '**note:**this'],
    ['3~5분, 70~80도', '3~5분, 70~80도'],
    ['好的~谢谢~ A~Z, a~z, 10%~20%', '好的~谢谢~ A~Z, a~z, 10%~20%'],
    ['3~**5, 70~80** ~one~', '3~<strong>5, 70~80</strong> <del>one</del>'],
    ['我们在家\n喝茶。\nTea', '我们在家喝茶。Tea'],
    ['**お茶**\nを飲む', '<strong>お茶</strong>を飲む'],
    ['차를\n마셔요 茶\ntea', '차를\n마셔요 茶\ntea'],
    [
      '见 https://example.net/tea，然后**烧水**。',
      '见 <a href="https://example.net/tea">https://example.net/tea</a>，然后<strong>烧水</strong>。',
    ],
    ['https://example.net에서', '<a href="https://example.net">https://example.net</a>에서'],
    ['见：www.example.net。好', '见：<a href="http://www.example.net">www.example.net</a>。好'],
    ['（https://example.net/茶）', '（<a href="https://example.net/%E8%8C%B6">https://example.net/茶</a>）'],
    ['<https://example.net/a，b>', '<a href="https://example.net/a%EF%BC%8Cb">https://example.net/a，b</a>'],
  ])('Chinese, Japanese and Korean read as meant: %j', async (text, html) => {
    expect((await render(text, { cjk: true })).html).toBe(`<p>${html}</p>`);
  });

  test.each([
    ['en', `"It's 'a' cat's," she said`, '“It’s ‘a’ cat’s,” she said'],
    ['en', `the '90s, 'til dawn, the cats' and 5'10"`, `the ’90s, ’til dawn, the cats’ and 5'10"`],
    ['en', '"*a*" and "`b`"\'s ("c")', '“<em>a</em>” and “<code>b</code>”’s (“c”)'],
    ['en', 'Wait... 1--2 -- or---not', 'Wait… 1–2 – or—not'],
    ['en', 'use --force, a --> b, ./... or ....', 'use --force, a --> b, ./... or ....'],
    [
      'en',
      '`"a"...` <kbd>"b"</kbd> https://example.org/a--b',
      '<code>"a"...</code> <kbd>"b"</kbd> <a href="https://example.org/a--b">https://example.org/a--b</a>',
    ],
    ['en', '\\"a\\" \\-\\- \\...', '"a" -- ...'],
    ['de', `"Er sagt 'geht's'"`, '„Er sagt ‚geht’s‘“'],
    ['de-CH', '"Tee"', '«Tee»'],
    ['fr', `"l'eau" et " thé "`, '«\u202fl’eau\u202f» et «\u202fthé\u202f»'],
    ['ja', '彼は"茶"と言った', '彼は「茶」と言った'],
    ['zh-Hans', '他说"茶"好', '他说“茶”好'],
  ])('typography in %s sets %j', async (typography, text, html) => {
    expect((await render(text, { typography })).html).toBe(`<p>${html}</p>`);
  });

  test.each([
    ['| a |\n|-|', '<table tabindex="0">'],
    ['    a', '<pre tabindex="0">'],
    ['<div><table></table></div>', '<table tabindex="0">'],
    ['- [x] a', '<li class="task-list-item"><input type="checkbox" checked disabled aria-label="☑"> a</li>'],
    ['<script>f("<table>")</script>', 'f("<table>")'],
    ['![The <pre> tag](x.png)', 'alt="The <pre> tag"'],
  ])("the theme's labels go on elements only: %j", async (text, html) => {
    expect((await render(text, { forTheme: true })).html).toContain(html);
  });
});
