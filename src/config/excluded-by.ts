import picomatch from 'picomatch';
import { isUnder } from '../fs/paths.js';

/** Tests a project path against files, folders and globs. A name with brackets in it still matches itself. */
export function excludedBy(patterns: string[]): (path: string) => boolean {
  if (patterns.length === 0) return () => false;
  const names = patterns.map((pattern) => pattern.replace(/^\.?\/|\/$/g, '')).filter(Boolean);
  const globs = names.filter((name) => name.includes('*'));
  const matchesGlob = picomatch(
    globs.flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true },
  );
  return (path) => names.some((name) => isUnder(name, path)) || matchesGlob(path);
}
