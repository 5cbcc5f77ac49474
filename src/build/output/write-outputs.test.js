import { linkSync } from 'node:fs';
import { join } from 'node:path';
import { makeProject, read, readTree, writeFiles } from '../../../test/support/project.js';
import { Diagnostics } from '../../diagnostics/diagnostics.js';
import { WorkerPool } from '../../threads/worker-pool.js';
import { Cache } from '../cache/cache.js';
import { writeOutputs } from './write-outputs.js';

function write(directory, files, cache = Cache.inMemory()) {
  const outputs = Object.entries(files).map(([path, text]) => [
    path,
    { path, ...(typeof text === 'string' ? { read: async () => Buffer.from(text) } : text) },
  ]);
  const site = {
    outputs: new Map(outputs),
    diagnostics: new Diagnostics(),
    cache,
    workers: new WorkerPool(),
  };
  return writeOutputs(site, directory);
}

test('says what was added, changed and removed', async () => {
  const directory = makeProject();
  await write(directory, { same: '1', edited: '1', 'old/file': '1' });
  expect(await write(directory, { same: '1', edited: '2', fresh: '1' })).toEqual({
    added: ['fresh'],
    changed: ['edited'],
    removed: ['old/file'],
  });
});

test('writes a file whose name changed only in case, though the old file answers to it', async () => {
  const directory = makeProject();
  await write(directory, { 'Photo.png': 'x' });
  // Where case matters, a second link stands in for the file system's own folding.
  if (process.platform === 'linux') linkSync(join(directory, 'Photo.png'), join(directory, 'photo.png'));
  expect((await write(directory, { 'photo.png': 'x' })).added).toEqual(['photo.png']);
});

test('leaves the previous site whole when an output fails', async () => {
  const directory = makeProject();
  await write(directory, { a: '1' });
  const before = readTree(directory);
  const failing = { read: () => Promise.reject(new Error('no tea')) };
  await expect(write(directory, { a: '2', b: failing })).rejects.toThrow('no tea');
  expect(readTree(directory)).toEqual(before);
});

describe('an output with a key', () => {
  const keyed = (key, text) => ({ a: { key: () => key, read: async () => Buffer.from(text) } });

  test.each([
    ['is not made again while its key is the same', 'k', () => {}, 'first'],
    ['is made again once its key changes', 'other', () => {}, 'second'],
    [
      'is made again once its file is edited',
      'k',
      (directory) => writeFiles(directory, { a: 'by hand' }),
      'second',
    ],
  ])('%s', async (_, key, change, text) => {
    const directory = makeProject();
    const cache = Cache.inMemory();
    await write(directory, keyed('k', 'first'), cache);
    change(directory);
    await write(directory, keyed(key, 'second'), cache);
    expect(read(directory, 'a')).toBe(text);
  });
});
