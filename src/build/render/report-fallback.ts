import type { Reporter } from '../../diagnostics/reporter.js';
import type { Rendered, TextResult } from './markdown-task.js';

/** Says how much text the fast path left to remark. The benchmark adds these lines up. */
export function reportFallback(reporter: Reporter, results: TextResult[]): void {
  const all = results.filter((result) => 'record' in result);
  if (all.length === 0) return;
  const fallen = all.filter(({ fellBack }) => fellBack);
  const sizeOf = (texts: Rendered[]): number => texts.reduce((sum, { size }) => sum + size, 0);
  reporter.debug(
    `remark rendered ${fallen.length} of ${all.length} texts, ${sizeOf(fallen)} of ${sizeOf(all)} bytes`,
  );
}
