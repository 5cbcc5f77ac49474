import { setFlagsFromString } from 'node:v8';

/** V8 complains aloud of a flag that it has dropped, so this is set only where it is known. */
const NEWEST_KNOWN_NODE = 24;

/**
 * In a run of a few seconds, V8 spends more time compiling inlined code than that code saves, and each thread
 * compiles its own. The flag holds for the whole process, so only Talc's own programs may call this.
 */
export function tuneEngine(nodeVersion: string): void {
  if (parseInt(nodeVersion) <= NEWEST_KNOWN_NODE) setFlagsFromString('--no-turbo-inlining');
}
