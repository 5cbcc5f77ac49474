import { setFlagsFromString } from 'node:v8';

/** V8 complains aloud of a flag that it has dropped, so these are set only where they were tried. */
const NEWEST_NODE_TRIED = 24;

/**
 * V8 is tuned for servers. Most builds end before its optimiser and a large young heap have repaid their
 * cost, which is a fifth of a rebuild. Gives the function that lets the optimiser run after all.
 */
export function tuneForShortRun(): () => void {
  if (parseInt(process.versions.node) > NEWEST_NODE_TRIED) return () => {};
  for (const flag of ['--semi-space-growth-factor=1', '--no-turbo-inlining', '--no-turbofan'])
    setFlagsFromString(flag);
  return () => setFlagsFromString('--turbofan');
}
