import picomatch from 'picomatch/posix.js';

/** A `*` that no regular expression could have, or braces around alternatives. */
const GLOB = /(^|\/)\*|\{[^{}]*[a-z][^{}]*,[^{}]*\}|[\w-]\*\.[\w{]/i;

const compiled = new Map<string, RegExp>();

export function globToRegExp(glob: string): RegExp {
  const pattern = compiled.get(glob) ?? picomatch.makeRe(glob, { dot: true });
  compiled.set(glob, pattern);
  return pattern;
}

/** A regular expression, or text that holds one, or a glob such as `notes/*.txt`, which may begin in any folder. */
export function toPattern(pattern: string | RegExp): RegExp {
  if (typeof pattern !== 'string') return pattern;
  return GLOB.test(pattern) ? globToRegExp(`**/${pattern}`) : new RegExp(pattern);
}
