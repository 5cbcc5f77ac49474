import { hash } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { DAMAGED, type Variant } from '../../images/plan.js';
import { stripPosition } from '../../images/position.js';
import { asBuffer } from '../../threads/task.js';
import { readAsset } from '../asset-outputs.js';
import type { Build } from '../site.js';
import { PICTURE } from './picture-cache.js';

export interface Original {
  source: string;
  hash: string;
  pixels: number;
}

interface Job {
  original: Original;
  /** By cache key. */
  variants: Map<string, Variant>;
  start: () => void;
  files: Promise<Map<string, Buffer>>;
}

/** Four phone photos. A larger image runs alone. */
const MOST_PIXELS_AT_ONCE = 52e6;

/** In hexadecimal, because it goes into file names, and a file system may ignore case. */
export function hashOf(bytes: Buffer): string {
  return hash('sha256', bytes).slice(0, 32);
}

/**
 * Encodes a few images at a time, to bound the memory. The variants that are asked for while their image waits
 * share one decoding of it: all of them in a build, and only the one that a browser wants in a preview.
 */
export class ResizeQueue {
  readonly #waiting = new Map<string, Job>();
  readonly #running = new Set<Job>();
  #started = 0;

  constructor(private readonly build: Pick<Build, 'cache' | 'files' | 'reporter' | 'workers'>) {}

  /** Also stores the result in the cache, under `key`. */
  async resize(original: Original, variant: Variant, key: string): Promise<Buffer> {
    const job = this.#waiting.get(original.hash) ?? this.#addJob(original);
    job.variants.set(key, variant);
    return (await job.files).get(key) as Buffer;
  }

  #addJob(original: Original): Job {
    let start = (): void => {};
    const files = new Promise<void>((resolve) => (start = resolve))
      .then(() => this.#encode(job))
      .finally(() => {
        this.#running.delete(job);
        void this.#startJobs();
      });
    const job: Job = { original, variants: new Map(), start, files };
    this.#waiting.set(original.hash, job);
    void this.#startJobs();
    return job;
  }

  async #startJobs(): Promise<void> {
    // Let the caller ask for the other variants first.
    await setImmediate();
    for (const job of this.#waiting.values()) {
      const pixels = [...this.#running, job].reduce((sum, { original }) => sum + original.pixels, 0);
      const isFull = this.#running.size >= availableParallelism() || pixels > MOST_PIXELS_AT_ONCE;
      if (isFull && this.#running.size > 0) return;
      this.#waiting.delete(job.original.hash);
      this.#running.add(job);
      job.start();
    }
  }

  async #encode({ original, variants }: Job): Promise<Map<string, Buffer>> {
    const { cache, files, reporter } = this.build;
    // The widest take longest, so they start first.
    const ordered = [...variants].sort(([, a], [, b]) => b.width - a.width);
    const keys = ordered.map(([key]) => key);
    reporter.progress(`Resizing image ${++this.#started}: ${original.source}`);
    const bytes = readAsset(files, original.source);
    const encoded = await this.#makeVariants(
      bytes,
      ordered.map(([, variant]) => variant),
    );
    if (!encoded) return this.#serveDamaged(original.source, bytes, keys);
    const results = new Map(keys.map((key, index) => [key, asBuffer(encoded[index] as Uint8Array)]));
    // A file that changed after it was planned must not be cached under its old hash.
    if (hashOf(bytes) === original.hash) for (const [key, result] of results) cache.set(PICTURE, key, result);
    return results;
  }

  /** One thread takes a whole image, unless no other image is there to keep the others busy. */
  async #makeVariants(bytes: Buffer, variants: Variant[]): Promise<Uint8Array[] | undefined> {
    const { workers } = this.build;
    const { decodeForVariants, oneVariantTask, variantsTask } = await import('../../images/make-variants.js');
    if (this.#running.size + this.#waiting.size > 1) return workers.run(variantsTask, { bytes, variants });
    const decoded = await decodeForVariants(bytes, variants);
    return decoded && Promise.all(decoded.map((each) => workers.run(oneVariantTask, each)));
  }

  /** Pages already name the variants, so each holds the original. Browsers go by content, not by extension. */
  #serveDamaged(file: string, bytes: Buffer, keys: string[]): Map<string, Buffer> {
    this.build.reporter.warn({ file, ...DAMAGED });
    const stripped = stripPosition(bytes);
    return new Map(keys.map((key) => [key, stripped]));
  }
}
