import { parentPort } from 'node:worker_threads';
import { claim, type Batch, type RenderedBatch } from './batch.js';
import { renderEncoded } from '../markdown/render-markdown.js';

/** A job that fails goes back undone, and the main thread finds out why. */
export function main(): void {
  let queue = Promise.resolve();
  parentPort?.on('message', (batch: Batch) => {
    queue = queue.then(async () => {
      if (!claim(batch)) return;
      const answer: RenderedBatch = { id: batch.id, results: [] };
      for (const job of batch.jobs) answer.results.push(await renderEncoded(job).catch(() => undefined));
      parentPort?.postMessage(answer);
    });
  });
}
