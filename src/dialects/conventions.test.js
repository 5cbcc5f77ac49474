import { noFiles, withOverlay } from '../fs/project-files.js';
import { conventionsOf, guessNaming } from './conventions.js';

test.each([
  [['about.md', 'post/a.md', 'post/b/index.md'], { postsFolder: 'post' }],
  [['about.md', 'blog/2020-01-02-a.md'], { postsFolder: 'blog', datedNames: true }],
  [['blog/2019/a.md', 'blog/2020/b.md', 'talks/c.md'], { postsFolder: 'blog' }],
  [['a.md', 'b.md'], { postsFolder: '' }],
  [['about.md', 'now.md', 'post/c.md'], { postsFolder: 'post' }],
  [[], {}],
])('the names %j show the habits %j', (names, naming) => {
  const files = withOverlay(
    noFiles,
    new Map(names.map((name) => [name, Buffer.from('---\ndate: 2020-01-02\n---\n')])),
  );
  expect(guessNaming(files, '.', names)).toEqual(naming);
});

test.each([
  ['blog/a.md', 'blog/2024-03-09-a.md'],
  ['blog/a/index.md', 'blog/2024-03-09-a/index.md'],
  ['2024-3-2-a.md', '2024-3-2-a.md'],
  ['2030-01-02-a.md', '2024-03-09-a.md'],
])('with dated names, the draft %s is published as %s', (draft, live) => {
  const date = { instant: Date.parse('2024-03-08T23:30Z'), offset: 60 };
  expect(conventionsOf({ postsFolder: 'blog', datedNames: true }, {}).publishedName(draft, date)).toBe(live);
});
