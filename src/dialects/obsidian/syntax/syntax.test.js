import { expand, routed } from '../../../../test/shortcodes/expand.js';

const SOUP =
  'Intro %%private%% ![p](pot.png)\n\n## Salt\n\nA pinch[^1] ^pinch\n\n### Kinds\n\n- sea ^sea\n- rock\n\n## End\n\n> Done\n\n^done\n\n[^1]: Or two.';
const options = {
  config: { dialect: 'obsidian' },
  posts: [
    routed('published/food/Soup.md', '/soup/', { body: SOUP }),
    routed('published/Loop.md', '/loop/', { body: 'Again ![[Loop]]' }),
    routed('published/Bomb.md', '/bomb/', { body: 'x'.repeat(1_000_000) }),
    routed('drafts/Secret.md', '/secret/', { body: 'unpublished', isDraft: true }),
  ],
};
const run = (text) => expand(text, options);

test.each([
  ['a %% private %% b', 'a  b'],
  ['a\n%%\nprivate\n\n```\n%%\nb %% private %%', 'a\nb '],
  ['a %% ` %% b %% private %% `c`', 'a  b  `c`'],
  ['`%% a %%`\n\n```\n%% b\n```', '`%% a %%`\n\n```\n%% b\n```'],
  ['a %% private\n\nto the end', 'a '],
  ['%% ![[Soup]] %%', ''],
  ['==a *b*== `==c==` d == e == f', '<mark>a *b*</mark> `==c==` d == e == f'],
  ['[[food/Soup]]', '[[food/Soup.md\\|Soup]]'],
  ['[[soup#Salt]]', '[[food/Soup.md#Salt\\|soup › Salt]]'],
  ['[[Soup#^pinch]]', '[[food/Soup.md#pinch\\|Soup]]'],
  ['[[Soup|a dish]]', '[[food/Soup.md\\|a dish]]'],
  ['[a](food/Soup.md#^pinch)', '[a](food/Soup.md#pinch)'],
  ['[[Gone]] ![[pic.png|40]] `![[Soup]]`', '[[Gone]] ![[pic.png|40]] `![[Soup]]`'],
])('%j gives %j', async (text, markdown) => {
  expect((await run(text)).markdown).toBe(markdown);
});

test('a comment that is never closed gets a warning', async () => {
  expect((await run('a\n%% b')).warnings).toMatchObject([
    { line: 2, message: expect.stringContaining('never closed') },
  ]);
});

test.each([
  ['text ^a-1', '<p id="a-1">text</p>'],
  ['- one ^a\n- two', '<ul><li id="a">one</li><li>two</li></ul>'],
  ['> quote\n\n^a', '<blockquote id="a"><p>quote</p></blockquote>'],
  ['2^10', '<p>2^10</p>'],
])('the block id in %j gives %s', async (text, html) => {
  expect((await run(text)).html).toBe(html);
});

describe('an embedded note', () => {
  const embedded = (html) => `<div class="note-embed">${html}</div>`;
  test.each([
    ['![[Soup#^sea]]', embedded('<ul><li>sea</li></ul>')],
    ['![[Soup#^done]]', embedded('<blockquote><p>Done</p></blockquote>')],
    [
      'a ![[Soup#Kinds]] b',
      `<p>a</p>${embedded('<h3 id="kinds">Kinds</h3><ul><li>sea</li><li>rock</li></ul>')}<p>b</p>`,
    ],
    ['![[Loop]]', embedded('<p>Again [[Loop.md|Loop]]</p>')],
  ])('%j gives %s', async (text, html) => {
    expect((await run(text)).html).toBe(html);
  });

  test('has no comments', async () => expect((await run('![[Soup]]')).html).not.toContain('private'));
  test('finds its pictures', async () =>
    expect((await run('![[Soup]]')).html).toContain('src="food/pot.png"'));
  test('brings its footnotes', async () =>
    expect((await run('![[Soup#^pinch]]\n\n[^1]: Mine.')).html).toContain('Or two.'));
  test('is never a draft', async () => expect((await run('![[Secret]]')).html).not.toContain('unpublished'));

  test('that lacks the part gets a warning', async () => {
    expect((await run('\n![[Soup#Sugar]]')).warnings).toMatchObject([
      { line: 2, message: 'published/food/Soup.md has no "Sugar" to embed' },
    ]);
  });

  test('counts towards the limit on size', async () => {
    await expect(run('![[Bomb]]\n'.repeat(6))).rejects.toThrow(
      'published/a.md:6: its embedded notes are past the limit',
    );
  });
});
