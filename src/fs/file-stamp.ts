import type { Stats } from 'node:fs';

/** Differs once a file is written or replaced. No program can set the change time back, as it can the mtime. */
export function fileStamp(stats: Stats | undefined): string {
  // In small integers, which print much faster than one large number.
  return stats
    ? `${stats.ino}:${stats.size}:${Math.floor(stats.ctimeMs / 1000) % 1e9}:${Math.round((stats.ctimeMs % 1000) * 1000)}`
    : '';
}
