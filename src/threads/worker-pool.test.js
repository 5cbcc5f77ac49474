import { join } from 'node:path';
import { makeProject } from '../../test/support/project.js';
import { WorkerPool } from './worker-pool.js';

const TASK = { name: 'where', run: async (n) => `main ${n}` };
const NUMBERS = Array.from({ length: 12 }, (_, n) => n);

async function runAll(onMessage) {
  const script = `const { parentPort } = require('node:worker_threads'); parentPort.on('message', ${onMessage});`;
  const warnings = [];
  const pool = new WorkerPool(
    ({ message }) => warnings.push(message),
    1,
    join(makeProject({ 'w.cjs': script }), 'w.cjs'),
  );
  const settled = await Promise.allSettled(NUMBERS.map((n) => pool.run(TASK, n)));
  pool.stopIdle();
  return { warnings, results: settled.map(({ value, reason }) => value ?? reason.message) };
}

test('each job gets its own answer, from a worker or from the main thread', async () => {
  const { results } = await runAll('({ input }) => parentPort.postMessage({ output: `worker ${input}` })');
  expect(results.map((text) => Number(text.split(' ')[1]))).toEqual(NUMBERS);
  expect(new Set(results.map((text) => text.split(' ')[0]))).toEqual(new Set(['main', 'worker']));
});

test("an author's error in a worker reaches the caller", async () => {
  const { results } = await runAll(
    "() => parentPort.postMessage({ problems: [{ file: 'a.md', message: 'no tea' }] })",
  );
  expect(results).toContain('a.md: no tea');
});

test.each([
  ["() => { throw new Error('no tea'); }", 'no tea'],
  ['() => process.exit(3)', 'it exited with code 3'],
])(
  'a worker that runs %s is reported, and its jobs are done on the main thread',
  async (onMessage, reason) => {
    const { results, warnings } = await runAll(onMessage);
    expect(warnings).toEqual([`a worker thread failed: ${reason}`]);
    expect(results).toEqual(NUMBERS.map((n) => `main ${n}`));
  },
);
