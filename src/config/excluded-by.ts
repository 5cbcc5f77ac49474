import picomatch from 'picomatch';
import { isUnder } from '../fs/paths.js';

/** Every link asks, and compiling the globs costs far more than matching them. */
const compiled = new WeakMap<string[], (path: string) => boolean>();

/** Tests a project path against files, folders and globs. A name with brackets in it still matches itself. */
export function excludedBy(patterns: string[]): (path: string) => boolean {
  const isExcluded = compiled.get(patterns) ?? compile(patterns);
  compiled.set(patterns, isExcluded);
  return isExcluded;
}

function compile(patterns: string[]): (path: string) => boolean {
  if (patterns.length === 0) return () => false;
  const names = patterns.map((pattern) => pattern.replace(/^\.?\/|\/$/g, '')).filter(Boolean);
  const globs = names.filter((name) => name.includes('*'));
  const matchesGlob = picomatch(
    globs.flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true },
  );
  return (path) => names.some((name) => isUnder(name, path)) || matchesGlob(path);
}
