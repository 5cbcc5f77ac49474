import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { shippedPath } from '../fs/shipped.js';
import { claim, type Batch, type RenderedBatch } from './batch.js';
import type { EncodedJob } from '../markdown/settings.js';

/** Each time this much more text is waiting, one more thread repays its start. */
const BYTES_PER_THREAD = 1_500_000;
const HIGHLIGHT_WEIGHT = 3;
const MAX_THREADS = 8;
const BATCH = 24;

/** Starts rendering on worker threads as the jobs come in, while the main thread is still reading. */
export class RenderPool<Job extends EncodedJob> {
  readonly #jobs: Job[] = [];
  readonly #batches: Batch[] = [];
  readonly #workers: Worker[] = [];
  readonly #answers = new Map<number, RenderedBatch['results']>();
  #work = 0;
  #hasLostWorker = false;
  #wake = (): void => {};

  constructor(private readonly mayUseWorkers: boolean) {}

  add(job: Job): void {
    this.#work += job.bytes.length * (job.settings.highlight ? HIGHLIGHT_WEIGHT : 1);
    if (this.#jobs.push(job) % BATCH !== 0 || !this.mayUseWorkers) return;
    const jobs = this.#jobs.slice(-BATCH).map(({ bytes, settings, file }) => ({ bytes, settings, file }));
    const batch = { id: this.#batches.length, claim: new Int32Array(new SharedArrayBuffer(4)), jobs };
    this.#batches.push(batch);
    for (const worker of this.#workers) worker.postMessage(batch);
    const wanted = Math.min(
      Math.floor(this.#work / BYTES_PER_THREAD),
      availableParallelism() - 1,
      MAX_THREADS - 1,
    );
    if (this.#workers.length < wanted) this.#startWorker();
  }

  /** Renders here what no worker has taken, and what one failed at. `accept` gets the workers' results. */
  async finish(
    renderHere: (job: Job) => Promise<void>,
    accept: (job: Job, html: Buffer) => void,
  ): Promise<void> {
    const jobsOf = ({ id }: Batch): Job[] => this.#jobs.slice(id * BATCH, (id + 1) * BATCH);
    const theirs: Batch[] = [];
    try {
      for (const batch of this.#batches) {
        if (!claim(batch)) theirs.push(batch);
        else for (const job of jobsOf(batch)) await renderHere(job);
      }
      for (const job of this.#jobs.slice(this.#batches.length * BATCH)) await renderHere(job);
      for (const worker of this.#workers) worker.ref();
      for (const batch of theirs) {
        while (!this.#answers.has(batch.id) && !this.#hasLostWorker)
          await new Promise<void>((wake) => (this.#wake = wake));
        for (const [index, job] of jobsOf(batch).entries()) {
          const html = this.#answers.get(batch.id)?.[index];
          if (html) accept(job, Buffer.from(html.buffer, html.byteOffset, html.length));
          else await renderHere(job);
        }
      }
    } finally {
      for (const worker of this.#workers) void worker.terminate();
    }
  }

  #startWorker(): void {
    const worker = new Worker(shippedPath('worker.js'), { execArgv: [] });
    const lose = (): void => {
      this.#hasLostWorker = true;
      this.#wake();
    };
    worker
      .on('error', lose)
      .on('exit', lose)
      .on('message', ({ id, results }: RenderedBatch) => {
        this.#answers.set(id, results);
        this.#wake();
      });
    // Until someone waits for it, it must not keep a failed build from ending.
    worker.unref();
    for (const batch of this.#batches) worker.postMessage(batch);
    this.#workers.push(worker);
  }
}
