import { post } from '../support/project.js';
import { build, DATE, ownTemplates } from '../support/site.js';

const range = (length, make) => Array.from({ length }, (_, index) => make(index));
const withBody = (body) => ({ 'published/a.md': post({ title: 'A', publish_date: DATE }, body) });
const doubling = (folder, line) =>
  Object.fromEntries(
    range(40, (n) => [`${folder}p${n}.txt`, n === 39 ? 'end' : `${line(n + 1)}\n${line(n + 1)}\n`]),
  );
const laughs = range(9, (n) => `k${n + 1}: &k${n + 1} [${range(9, () => `*k${n}`).join(', ')}]`).join('\n');

test.each([
  ['a huge post', withBody('word '.repeat(1_200_000)), /larger than the limit of 5 MiB/],
  ['YAML aliases', { 'published/a.md': `---\ntitle: A\nk0: &k0 [x]\n${laughs}\n---\n` }, /past the limits/],
  [
    'nested YAML',
    { 'published/a.md': post({ title: 'A', deep: `${'['.repeat(20_000)}${']'.repeat(20_000)}` }) },
    /past the limits|not valid/,
  ],
  ['nested JSON', { 'published/a/article.config.json': `{"a":${'['.repeat(20_000)}` }, /nested deeper/],
  ['nested quotes', withBody(`${'> '.repeat(20_000)}x`), /a\.md:6: the text is nested deeper/],
  ['nested lists', withBody(range(800, (n) => `${'  '.repeat(n)}- x`).join('\n')), /nested deeper/],
  ['a flood of brackets', withBody('[a *b '.repeat(100_000)), /past the limit of 4000/],
  [
    'a wide table',
    withBody(`${'|a'.repeat(3000)}\n${'|-'.repeat(3000)}\n${'a\n'.repeat(30_000)}`),
    /past the limit of 100000/,
  ],
  [
    'doubling includes',
    { ...withBody('<include p0.txt>'), ...doubling('published/', (n) => `<include p${n}.txt>`) },
    /past the limit of 1000 includes/,
  ],
  [
    'doubling imports',
    {
      ...withBody(''),
      'post.html': '<!-- talc:import:p0.txt -->',
      ...doubling('', (n) => `<!-- talc:import:p${n}.txt -->`),
    },
    /past the limit/,
  ],
  [
    'nested loops',
    {
      'published/a.md': post({ title: 'A', tags: range(99, String).join() }),
      'post.html': `${'<!-- talc:for:tags -->'.repeat(9)}x${'<!-- talc:endfor -->'.repeat(9)}`,
    },
    /past the limit/,
  ],
])('%s: a clear refusal under a memory cap', async (_, files, message) => {
  const { code, stderr } = await build(ownTemplates(files), {
    env: { NODE_OPTIONS: '--max-old-space-size=256' },
  });
  expect(stderr.slice(0, 400)).toMatch(message);
  expect(code).toBe(1);
});
