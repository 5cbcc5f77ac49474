import { History } from './history.js';

// m1 - m2 - m3 (squashes d2)      u is unpushed, and x1 began from it
//   \ d1 - d2 - d3 (a rename)
//   \ u - x1
const COMMITS = {
  m1: [[], 'First'],
  m2: [['m1'], 'Second'],
  m3: [
    ['m2'],
    'Publish "D"',
    [
      ['Talc-Squashes', 'd2'],
      ['Talc-Squashes', 'unknown'],
    ],
  ],
  d1: [['m1'], 'Start "D"'],
  d2: [['d1'], 'Save "D"'],
  d3: [['d2'], 'Rename "D" to "E"', [['Talc-Renames', 'draft/d']]],
  u: [['m1'], 'Change the theme'],
  x1: [['u'], 'Start "X"'],
};
const history = new History(
  new Map(
    Object.entries(COMMITS).map(([id, [parents, subject, trailers = []]]) => [
      id,
      { parents, subject, trailers },
    ]),
  ),
);

test.each([
  ['m2', 'm1', true],
  ['m2', 'd1', false],
  ['m3', 'd1', true],
  ['m3', 'd3', false],
  ['m3', 'unknown', false],
])('%s contains %s: %s', (version, other, expected) => {
  expect(history.contains(version, other)).toBe(expected);
});

test.each([
  ['m2', 'd3', ['m1']],
  ['m3', 'd3', ['d2']],
  ['m3', 'm1', ['m1']],
])('%s and %s meet at %j', (a, b, expected) => {
  expect(history.mergeBases(a, b)).toEqual(expected);
});

test.each([
  ['x1', 'm3', 'u'],
  ['x1', 'u', undefined],
  ['d3', 'm2', undefined],
])('%s began from a commit that %s lacks: %s', (tip, base, expected) => {
  expect(history.foreignStart(tip, base)).toBe(expected);
});

test('a renamed branch knows its former name', () => {
  expect(history.formerNames('d3', 'm2')).toEqual(['draft/d']);
});
