import { setFlagsFromString } from 'node:v8';

/** V8 complains aloud of a flag that it has dropped, so these are set only where they are known. */
const NEWEST_KNOWN_NODE = 24;

/**
 * V8 is tuned for servers. In a run of a few seconds, it spends more on optimising code and on growing its heap
 * than either saves. The flags hold for the whole process, so only Talc's own programs may call this.
 */
export function tuneEngine(program: Pick<NodeJS.Process, 'versions' | 'on'>): void {
  const node = parseInt(program.versions.node);
  if (node > NEWEST_KNOWN_NODE) return;
  setFlagsFromString('--no-turbo-inlining');
  // Optimise a function only after nine times the usual work. Later versions have dropped this flag.
  if (node === 20) setFlagsFromString('--interrupt-budget=600000');
  setFlagsFromString('--min-semi-space-size=4');
  program.on('worker', (worker) => worker.once('online', tuneForWorkers));
}

/** Every core is busy now. V8 resets the growth factor whenever a thread starts. */
function tuneForWorkers(): void {
  // A worker's young heap starts at 4 MB, and from here on none grows.
  setFlagsFromString('--semi-space-growth-factor=1');
  // A collection would only wait for its helper threads.
  setFlagsFromString('--no-parallel-scavenge');
}
