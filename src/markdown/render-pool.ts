import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { shippedPath } from '../files/shipped.js';
import type { MarkdownJob } from './settings.js';

/** Below this many characters for each thread, starting a worker costs more than it saves. */
const CHARACTERS_PER_THREAD = 1_500_000;
const HIGHLIGHT_WEIGHT = 3;
const MAX_THREADS = 8;
const BATCH = 16;
/** Batches handed to a worker ahead of time, so that it never waits for the busy main thread. */
const AHEAD = 4;

/** Renders every job, here and on worker threads. `renderHere` also gets each job that a worker failed at. */
export async function renderAll<Job extends MarkdownJob>(
  jobs: Job[],
  renderHere: (job: Job) => Promise<void>,
  accept: (job: Job, html: string) => void,
  mayUseWorkers: boolean,
): Promise<void> {
  const work = jobs.reduce(
    (sum, { text, settings }) => sum + text.length * (settings.highlight ? HIGHLIGHT_WEIGHT : 1),
    0,
  );
  const threads = mayUseWorkers
    ? Math.min(availableParallelism(), MAX_THREADS, Math.floor(work / CHARACTERS_PER_THREAD))
    : 1;
  let next = 0;
  const take = (): Job[] => jobs.slice(next, (next += BATCH));
  const failed: Job[] = [];
  const workers = Array.from({ length: threads - 1 }, () => feedWorker(take, accept, failed));

  while (next < jobs.length) {
    for (const job of take()) await renderHere(job);
    if (workers.length > 0) await setImmediate();
  }
  await Promise.all(workers);
  for (const job of failed) await renderHere(job);
}

function feedWorker<Job extends MarkdownJob>(
  take: () => Job[],
  accept: (job: Job, html: string) => void,
  failed: Job[],
): Promise<void> {
  const worker = new Worker(shippedPath('worker.js'));
  const sent: Job[][] = [];
  const send = (): void => {
    const batch = take();
    if (batch.length === 0) return;
    sent.push(batch);
    worker.postMessage(batch.map(({ text, settings, file }) => ({ text, settings, file })));
  };
  for (let count = 0; count < AHEAD; count++) send();

  return new Promise((resolve) => {
    const finish = (): void => {
      failed.push(...sent.splice(0).flat());
      void worker.terminate();
      resolve();
    };
    worker.on('message', (results: (string | undefined)[]) => {
      send();
      for (const [index, job] of (sent.shift() ?? []).entries()) {
        const html = results[index];
        if (html === undefined) failed.push(job);
        else accept(job, html);
      }
      if (sent.length === 0) finish();
    });
    worker.on('error', finish).on('exit', finish);
  });
}
