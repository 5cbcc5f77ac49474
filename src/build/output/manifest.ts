import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { joinInside } from '../../fs/paths.js';

export const MANIFEST = '.talc-manifest';
const HEADER = '# talc manifest 1: the files that Talc wrote here, and will remove once they are stale';

/** The paths that the last build wrote. A line that leads out of the directory is passed over. */
export function readManifest(directory: string): string[] {
  const path = join(directory, MANIFEST);
  if (!lstatSync(path, { throwIfNoEntry: false })?.isFile()) return [];
  const lines = readFileSync(path, 'utf8').split(/\r?\n/);
  return lines.filter(
    (line) => line !== '' && !line.startsWith('# talc manifest ') && line !== MANIFEST && isPlainPath(line),
  );
}

function isPlainPath(line: string): boolean {
  return /^\w[\w.-]*$/.test(line) || joinInside(line) === line;
}

export function manifestText(paths: string[]): string {
  return `${[HEADER, ...paths].join('\n')}\n`;
}
