import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { makeProject, readTree } from '../../../test/support/project.js';
import { fileStamp } from '../../fs/file-stamp.js';
import { FileWriter } from './file-writer.js';

/** Runs each job some turns later, as a worker would. */
function slowPool(turns) {
  const pool = {
    isRunning: true,
    jobs: 0,
    async runElsewhere(task, input) {
      pool.jobs++;
      for (let turn = 0; turn < turns; turn++) await setImmediate();
      return task.run(input);
    },
  };
  return pool;
}

const FILES = Object.fromEntries(
  Array.from({ length: 60 }, (_, n) => [`d${n % 3}/${n}.txt`, `${n} `.repeat(n === 7 ? 400_000 : 1000 * n)]),
);

async function writeAll(pool, root = makeProject()) {
  const writer = new FileWriter(root, pool);
  for (const [path, text] of Object.entries(FILES)) await writer.write(path, Buffer.from(text));
  return { writer, root };
}

describe.each([
  ['no worker', () => ({ isRunning: false })],
  ['a quick worker', () => slowPool(0)],
  ['a worker that falls behind', () => slowPool(20)],
])('with %s', (_, makePool) => {
  test('each file gets its bytes', async () => {
    const { writer, root } = await writeAll(makePool());
    await writer.finish();
    expect(readTree(root)).toEqual(FILES);
  });

  test("each file's stamp is known", async () => {
    const { writer, root } = await writeAll(makePool());
    await writer.finish();
    const paths = Object.keys(FILES);
    expect(paths.map((path) => writer.stampOf(path))).toEqual(
      paths.map((path) => fileStamp(lstatSync(join(root, path)))),
    );
  });
});

test('a running worker gets the files in batches', async () => {
  const pool = slowPool(0);
  await (await writeAll(pool)).writer.finish();
  expect(pool.jobs).toBeGreaterThan(5);
  expect(pool.jobs).toBeLessThan(20);
});

test('a file that a worker cannot write fails the whole', async () => {
  const { writer } = await writeAll(slowPool(0), makeProject({ 'd1/1.txt/in-the-way': '' }));
  await expect(writer.finish()).rejects.toThrow('d1/1.txt');
});
