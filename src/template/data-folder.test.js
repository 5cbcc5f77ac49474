import { filesInMemory } from '../../test/shortcodes/expand.js';
import { TalcError } from '../diagnostics/problem.js';
import { readDataFolder } from './data-folder.js';

const read = (files) => readDataFolder(filesInMemory(files), 'data', () => {});

test.each([
  [
    'a.yml',
    'base: &b { n: 1 }\nown: { <<: *b, day: 2024-03-09 }',
    { base: { n: 1 }, own: { n: 1, day: '2024-03-09' } },
  ],
  ['a.yaml', '\uFEFF- x\r\n- y\r\n', ['x', 'y']],
  ['a.json', '[1, { "b": true }, ] // note', [1, { b: true }]],
  ['a.toml', 'day = 2024-03-09\n[b]\nc = 2', { day: '2024-03-09', b: { c: 2 } }],
  [
    'a.csv',
    'name,note\nKim,"a, ""b""\nc"\nBo,\n',
    [
      { name: 'Kim', note: 'a, "b"\nc' },
      { name: 'Bo', note: '' },
    ],
  ],
  ['a.tsv', 'x\ty\n1,5\t2', [{ x: '1,5', y: '2' }]],
  ['a/b/c.json', '1', { b: { c: 1 } }],
])('data/%s is read', async (name, text, value) => {
  expect((await read({ [`data/${name}`]: text })).a).toEqual(value);
});

test('a file and a folder of one name share their keys', async () => {
  expect((await read({ 'data/a.yml': 'b: 1', 'data/a/c.yml': '2' })).a).toEqual({ b: 1, c: 2 });
});

test('a folder with no data files gives no variable', async () => {
  expect(await read({ 'data/notes.txt': '', 'data/.secret.json': '{}' })).toBeUndefined();
});

test('a bad link in the folder gets a warning, and no error', async () => {
  const warnings = [];
  const list = () => {
    throw new TalcError({ file: 'data/a', message: 'is a link to nothing' });
  };
  await readDataFolder({ list }, 'data', (problem) => warnings.push(problem));
  expect(warnings).toEqual([{ file: 'data/a', message: 'is a link to nothing, so data/ is not read' }]);
});

test('a broken file does not matter until it is read', async () => {
  expect((await read({ 'data/a.json': '{', 'data/b.json': '1' })).b).toBe(1);
});

test.each([
  ['a.yml', 'a: 1\nb: c: d', 'data/a.yml:2: is not valid YAML'],
  ['a.yml', '&a [*a]', 'nested deeper than the limit of 64'],
  ['a.json', '{\n"a" 1}', 'data/a.json:2: is not valid JSON'],
  ['a.toml', 'a = 1\nb =', 'data/a.toml:2: is not valid TOML'],
])('data/%s with %j is refused', async (name, text, message) => {
  const data = await read({ [`data/${name}`]: text });
  expect(() => data.a).toThrow(message);
});
