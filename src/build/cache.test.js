import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeProject } from '../../test/support/project.js';
import { Cache } from './cache.js';

const TEXT = { name: 'text', codec: { encode: (text) => Buffer.from(text), decode: String } };
const LARGE = { ...TEXT, isLarge: true };

function open(root, buildId = 'one', mayDefer = false) {
  return Cache.open(root, { buildId, mayDefer, warn: (problem) => expect(problem).toBeUndefined() });
}

async function saved(kind, values, root = makeProject()) {
  const cache = open(root);
  for (const [key, value] of Object.entries(values)) cache.set(kind, key, value);
  await cache.save();
  cache.prune();
  return root;
}

describe.each([
  ['small', TEXT, () => '.talc/render.cache'],
  ['large', LARGE, (root) => `.talc/large/${readdirSync(join(root, '.talc/large'))[0]}`],
])('a %s value', (_, kind, fileOf) => {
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
    expect(open(await saved(TEXT, { a: 'tea' }), 'one', true).getLater(TEXT, 'a')()).toBe('tea');
  });

  test('outlives a pack that is written afresh', async () => {
    const root = await saved(TEXT, { a: 'tea', unused: 'x'.repeat(2_000_000) });
    const cache = open(root, 'one', true);
    const read = cache.getLater(TEXT, 'a');
    cache.set(TEXT, 'b', 'tin');
    await cache.save();
    expect(read()).toBe('tea');
    expect(open(root).get(TEXT, 'a')).toBe('tea');
  });

  test('fails late if it is damaged', async () => {
    const root = await saved(TEXT, { a: 'tea' });
    const path = join(root, '.talc/render.cache');
    writeFileSync(path, readFileSync(path).with(-1, 0));
    const cache = open(root, 'one', true);
    expect(cache.getLater(TEXT, 'a')).toThrow('damaged');
    expect(cache.hasFailedLate).toBe(true);
  });
});

test('records of every size around one read are all found', async () => {
  const values = Object.fromEntries(Array.from({ length: 80 }, (_, n) => [`key ${n}`, 'x'.repeat(4030 + n)]));
  const cache = open(await saved(TEXT, values));
  expect(Object.keys(values).map((key) => cache.get(TEXT, key))).toEqual(Object.values(values));
});
