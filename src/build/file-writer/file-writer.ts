// Creating files is a third of the time that a large site spends on its outputs. So if the build has a worker
// running, files are gathered in shared memory, and that worker writes them while this thread makes the next.
import { setImmediate } from 'node:timers/promises';
import type { WorkerPool } from '../../threads/worker-pool.js';
import { writeFiles, writeFilesTask, type NewFile } from './write-files-task.js';

const BATCH_BYTES = 512 * 1024;
/** With this many under way the workers are behind, and this thread writes too. */
const MAX_BATCHES = 8;

interface Batch {
  space: Buffer;
  used: number;
  files: NewFile[];
}

/** Writes files below a folder. */
export class FileWriter {
  readonly #stamps = new Map<string, string>();
  readonly #errors: unknown[] = [];
  readonly #sent = new Set<Promise<void>>();
  readonly #freeSpaces: Buffer[] = [];
  #batch?: Batch;

  constructor(
    private readonly root: string,
    private readonly workers: WorkerPool,
  ) {}

  async write(path: string, bytes: Buffer): Promise<void> {
    const isFull = this.#batch !== undefined && this.#batch.used + bytes.length > BATCH_BYTES;
    if (isFull) this.#send();
    if (this.workers.isRunning && bytes.length <= BATCH_BYTES && this.#sent.size < MAX_BATCHES)
      this.#gather(path, bytes);
    else this.#keepStamps([{ path, bytes }], writeFiles(this.root, [{ path, bytes }]));
    // Let the workers' answers in, which free their batches.
    if (isFull || this.#sent.size >= MAX_BATCHES) await setImmediate();
  }

  /** Waits until no file is being written any more, and then throws the first error. */
  async finish(): Promise<void> {
    this.#send();
    await Promise.all(this.#sent);
    if (this.#errors.length > 0) throw this.#errors[0];
  }

  /** As the file was just after it was written. Known once `finish` has returned. */
  stampOf(path: string): string {
    return this.#stamps.get(path) ?? '';
  }

  #gather(path: string, bytes: Buffer): void {
    const batch = (this.#batch ??= {
      space: this.#freeSpaces.pop() ?? Buffer.from(new SharedArrayBuffer(BATCH_BYTES)),
      used: 0,
      files: [],
    });
    const start = batch.used;
    batch.used += bytes.copy(batch.space, start);
    batch.files.push({ path, bytes: batch.space.subarray(start, batch.used) });
  }

  #send(): void {
    if (!this.#batch) return;
    const { space, files } = this.#batch;
    this.#batch = undefined;
    const sent = this.workers
      .runElsewhere(writeFilesTask, { root: this.root, files })
      .then(
        (stamps) => this.#keepStamps(files, stamps),
        (error) => void this.#errors.push(error),
      )
      .then(() => {
        this.#sent.delete(sent);
        this.#freeSpaces.push(space);
      });
    this.#sent.add(sent);
  }

  #keepStamps(files: NewFile[], stamps: string[]): void {
    files.forEach(({ path }, index) => this.#stamps.set(path, stamps[index] ?? ''));
  }
}
