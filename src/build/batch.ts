import type { EncodedJob } from '../markdown/settings.js';

/** Every thread is offered every batch. Whichever first sets its claim, in shared memory, renders it. */
export interface Batch {
  id: number;
  claim: Int32Array;
  jobs: EncodedJob[];
}

/** A job that failed comes back undone. */
export interface RenderedBatch {
  id: number;
  results: (Uint8Array | undefined)[];
}

export function claim(batch: Batch): boolean {
  return Atomics.exchange(batch.claim, 0, 1) === 0;
}
