import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeProject } from '../../../test/support/project.js';
import { Cache } from './cache.js';

const codec = { encode: (text) => Buffer.from(text), decode: String };
const TEXT = { name: 'text', storage: 'record', codec };
const LARGE = { name: 'text', storage: 'file', codec };
const TABLE = { name: 'text', storage: 'table' };

function open(root, buildId = 'one') {
  return Cache.open(root, { buildId, warn: (problem) => expect(problem).toBeUndefined() });
}

async function saved(kind, values, root = makeProject()) {
  const cache = open(root);
  for (const [key, value] of Object.entries(values)) cache.set(kind, key, value);
  await cache.save();
  cache.prune();
  return root;
}

describe.each([
  ['a record', TEXT, () => '.talc/render.cache'],
  ['a table', TABLE, () => '.talc/render.cache'],
  ['a file', LARGE, (root) => `.talc/large/${readdirSync(join(root, '.talc/large'))[0]}`],
])('a value in %s', (_, kind, fileOf) => {
  test('is there in the next process', async () => {
    expect(open(await saved(kind, { a: 'tea' })).get(kind, 'a')).toBe('tea');
  });

  test('is missing once any byte of its record is damaged', async () => {
    const root = await saved(kind, { a: 'tea' });
    const path = join(root, fileOf(root));
    const sound = readFileSync(path);
    for (let at = 0; at < sound.length; at++) {
      writeFileSync(path, sound.with(at, sound[at] ^ 1));
      expect(open(root).get(kind, 'a')).toBeUndefined();
    }
  });
});

test('a value in memory is not there in the next process', async () => {
  const kind = { name: 'text', storage: 'memory' };
  expect(open(await saved(kind, { a: 'tea' })).get(kind, 'a')).toBeUndefined();
});

test('a table that changes keeps only the values that were used', async () => {
  const root = await saved(TABLE, { used: 'tea', unused: 'tin' });
  const cache = open(root);
  cache.get(TABLE, 'used');
  cache.set(TABLE, 'new', 'pot');
  await cache.close();
  expect(open(root).get(TABLE, 'used')).toBe('tea');
  expect(open(root).get(TABLE, 'unused')).toBeUndefined();
});

test('small values of another version of Talc are not used', async () => {
  expect(open(await saved(TEXT, { a: 'tea' }), 'two').get(TEXT, 'a')).toBeUndefined();
});

test('a pack that is mostly unused is written afresh', async () => {
  const root = await saved(TEXT, { b: 'new' }, await saved(TEXT, { a: 'x'.repeat(2_000_000) }));
  expect(statSync(join(root, '.talc/render.cache')).size).toBeLessThan(100);
});

test('a large value stays while it is kept, and goes once it is not', async () => {
  const root = await saved(LARGE, { a: 'tea', b: 'tin' });
  const cache = open(root);
  cache.keep(LARGE, 'a');
  cache.prune();
  expect(open(root).get(LARGE, 'a')).toBe('tea');
  expect(open(root).get(LARGE, 'b')).toBeUndefined();
});

test("an older release's files are removed", async () => {
  const root = await saved(TEXT, { a: 'tea' }, makeProject({ '.talc/html.cache': 'old' }));
  expect(existsSync(join(root, '.talc/html.cache'))).toBe(false);
});

test('a preview forgets what a whole build did not ask for', async () => {
  const cache = Cache.inMemory();
  cache.set(TEXT, 'used', 'tea');
  cache.set(TEXT, 'unused', 'tin');
  cache.beginBuild();
  cache.get(TEXT, 'used');
  cache.beginBuild();
  expect(cache.get(TEXT, 'used')).toBe('tea');
  expect(cache.get(TEXT, 'unused')).toBeUndefined();
});

test('a cache that cannot be written is a warning', async () => {
  const warnings = [];
  const cache = Cache.open(makeProject({ '.talc': 'a file' }), {
    buildId: 'one',
    warn: ({ message }) => warnings.push(message),
  });
  cache.set(TEXT, 'a', 'tea');
  await cache.save();
  expect(warnings).toEqual([expect.stringContaining('the cache in .talc/ cannot be used')]);
});

describe('a value that is left on disk', () => {
  test('is read when it is called for', async () => {
    expect(open(await saved(TEXT, { a: 'tea' })).getLater(TEXT, 'a')()).toBe('tea');
  });

  test('outlives a pack that is written afresh', async () => {
    const root = await saved(TEXT, { a: 'tea', unused: 'x'.repeat(2_000_000) });
    const cache = open(root);
    const read = cache.getLater(TEXT, 'a');
    cache.set(TEXT, 'b', 'tin');
    await cache.save();
    expect(read()).toBe('tea');
    expect(open(root).get(TEXT, 'a')).toBe('tea');
  });

  test("outlives another process's new pack", async () => {
    const root = await saved(TEXT, { a: 'tea', unused: 'x'.repeat(2_000_000) });
    const read = open(root).getLater(TEXT, 'a');
    await saved(TEXT, { b: 'tin' }, root);
    expect(read()).toBe('tea');
  });

  function damage(root) {
    const path = join(root, '.talc/render.cache');
    writeFileSync(path, readFileSync(path).with(-1, 0));
  }

  test('is missing if it is damaged', async () => {
    const root = await saved(TEXT, { a: 'tea' });
    damage(root);
    expect(open(root).getLater(TEXT, 'a')).toBeUndefined();
  });

  test('is refused if it is damaged while the build runs', async () => {
    const root = await saved(TEXT, { a: 'tea' });
    const read = open(root).getLater(TEXT, 'a');
    damage(root);
    expect(read).toThrow('the cache in .talc/ was changed during the build');
  });
});

test('records of every size around one read are all found', async () => {
  const values = Object.fromEntries(Array.from({ length: 80 }, (_, n) => [`key ${n}`, 'x'.repeat(4030 + n)]));
  const cache = open(await saved(TEXT, values));
  expect(Object.keys(values).map((key) => cache.get(TEXT, key))).toEqual(Object.values(values));
});
