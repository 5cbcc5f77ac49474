import type { Stats } from 'node:fs';

/** Differs once a file is written or replaced. No program can set the change time back, as it can the mtime. */
export function fileStamp(stats: Stats | undefined): string {
  // In small integers, which print much faster than one large number.
  return stats
    ? `${stats.ino}:${stats.size}:${Math.floor(stats.ctimeMs / 1000) % 1e9}:${Math.round((stats.ctimeMs % 1000) * 1000)}`
    : '';
}

const COARSEST_FILE_TIME = 2_000;

/** Undefined for a file so new that it could be written again and keep its stamp. */
export function settledStamp(stats: Stats): string | undefined {
  return stats.ctimeMs < Date.now() - COARSEST_FILE_TIME ? fileStamp(stats) : undefined;
}
