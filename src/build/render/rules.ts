import type { Config, Rule } from '../../config/config.js';
import { toPattern } from '../../config/to-pattern.js';
import { messageOf, TalcError } from '../../diagnostics/problem.js';

export interface RulePaths {
  source: string;
  /** Undefined when the result is printed. */
  destination?: string;
}

function fits(pattern: Rule['source'], path: string): boolean {
  return !pattern || path.search(toPattern(pattern)) !== -1;
}

export function hasCompileRule({ rules }: Config, path: string): boolean {
  return rules.some(({ stage, source }) => stage === 'compile' && source && fits(source, path));
}

export function rulesFor(
  { rules }: Config,
  stage: Rule['stage'],
  { source, destination = 'index.html' }: RulePaths,
): Rule[] {
  return rules.filter(
    (rule) => rule.stage === stage && fits(rule.source, source) && fits(rule.destination, destination),
  );
}

export async function applyRules(
  rules: Rule[],
  text: string,
  variables: Record<string, unknown>,
  file: string,
): Promise<string> {
  let result: unknown = text;
  for (const rule of rules) {
    try {
      result = await rule.apply(result as string, variables);
      if (typeof result !== 'string') throw new TypeError(`it returned ${typeof result}, not text`);
    } catch (error) {
      const message = `a ${rule.stage} rule failed: ${messageOf(error)}`;
      throw new TalcError(
        { file, message, remedy: 'Correct its apply function in the config.' },
        { cause: error },
      );
    }
  }
  return result as string;
}

/** A copy of all the lists and plain objects in a value. Functions and the like are shared. */
export function copyData<T>(value: T, copies = new Map<unknown, unknown>()): T {
  if (typeof value !== 'object' || !value) return value;
  const prototype = Object.getPrototypeOf(value) as object | null;
  const isPlain = prototype === null || Object.getPrototypeOf(prototype) === null;
  if (!isPlain && !Array.isArray(value)) return value;
  if (copies.has(value)) return copies.get(value) as T;
  const copy = (Array.isArray(value) ? [...(value as unknown[])] : { ...value }) as Record<string, unknown>;
  copies.set(value, copy);
  for (const key of Object.keys(copy)) copy[key] = copyData(copy[key], copies);
  return copy as T;
}
