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
  // Every core is busy, so a collection would only wait for its helpers.
  setFlagsFromString('--no-parallel-scavenge');
  // Each worker's young heap starts at 4 MB, and from then on none grows. V8 resets the factor when a thread starts.
  setFlagsFromString('--min-semi-space-size=4');
  program.on('worker', (worker) =>
    worker.once('online', () => setFlagsFromString('--semi-space-growth-factor=1')),
  );
}
