import type { Stats } from 'node:fs';

/** Differs once a file is written or replaced. No program can set the change time back, as it can the mtime. */
export function fileStamp(stats: Stats | undefined): string {
  return stats ? `${stats.ino}:${stats.size}:${Math.round(stats.ctimeMs * 1000)}` : '';
}
