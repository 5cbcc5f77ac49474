import { parentPort } from 'node:worker_threads';
import { renderMarkdown } from './render-markdown.js';
import type { MarkdownJob } from './settings.js';

/** Answers batches in order. A job that fails goes back undone, and the main thread reports why. */
export function main(): void {
  let queue = Promise.resolve();
  parentPort?.on('message', (jobs: MarkdownJob[]) => {
    queue = queue.then(async () => {
      const results: (string | undefined)[] = [];
      for (const job of jobs) results.push(await renderMarkdown(job).catch(() => undefined));
      parentPort?.postMessage(results);
    });
  });
}
