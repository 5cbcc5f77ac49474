import { groupProblems } from './group-problems.js';

const broken = (length) =>
  Array.from({ length }, (_, n) => ({
    file: `${n % 3}.md`,
    message: `"/docs/${n}" leads to nothing in the site`,
  }));
const other = { file: 'a.md', message: 'the post has no title' };

test('a short run is shown whole', () => {
  expect(groupProblems(broken(20))).toEqual(broken(20));
});

test('a long run is cut short, and hides no other kind', () => {
  expect(groupProblems([...broken(500), other])).toMatchObject([
    other,
    ...broken(10),
    { message: '490 more of this kind, in 3 files' },
  ]);
});

test('a long run of broken links suggests what to ignore', () => {
  expect(groupProblems(broken(500)).at(-1).remedy).toContain("check: { ignore: ['/docs/**'] }");
});
