import { setFlagsFromString } from 'node:v8';

/** V8 complains aloud of a flag that it has dropped, so these are set only where they are known. */
const NEWEST_KNOWN_NODE = 24;

let isTuned = false;

/**
 * V8 is tuned for servers. In a run of a few seconds, it spends more on optimising code and on growing its heap
 * than either saves. The flags hold for the whole process, so only Talc's own programs may call this.
 */
export function tuneEngine(program: Pick<NodeJS.Process, 'versions' | 'on'>): void {
  if (parseInt(program.versions.node) > NEWEST_KNOWN_NODE) return;
  isTuned = true;
  setFlagsFromString('--no-turbo-inlining');
  // This thread's young heap grows in fewer steps, so it has room for a large site when the workers come online.
  setFlagsFromString('--semi-space-growth-factor=3');
  // A worker's young heap starts at this size. V8 resets the growth factor whenever a thread starts.
  setFlagsFromString('--min-semi-space-size=4');
  program.on('worker', (worker) => worker.once('online', keepHeapSmall));
}

/** For when workers keep every core busy, and for a command that starts git often: each start copies the heap. */
export function keepHeapSmall(): void {
  if (!isTuned) return;
  setFlagsFromString('--semi-space-growth-factor=1');
  // A collection would only wait for its helper threads.
  setFlagsFromString('--no-parallel-scavenge');
}
