import type { Problem } from './problem.js';

/** Where a command speaks while it works. Errors are thrown, not reported. */
export interface Reporter {
  info(message: string): void;
  warn(problem: Problem): void;
  /** A passing status line, shown on a terminal only. */
  progress(message: string): void;
  debug(message: string): void;
}

export const silentReporter: Reporter = { info() {}, warn() {}, progress() {}, debug() {} };

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}
