import { lstatSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { outputOf, outputPaths, refuseFileAsFolder } from '../outputs.js';
import type { Site } from '../site.js';
import { LastSite } from './last-site.js';
import { MANIFEST, manifestText } from './manifest.js';

export const STAGING = '.talc-staging-';
const ABANDONED_AFTER = 60 * 60 * 1000;

export interface Changes {
  added: string[];
  changed: string[];
  removed: string[];
}

/** Writes what differs into a staging folder, and touches the last site only once all of it has rendered. */
export function writeSite(site: Site, directory: string): Changes {
  const paths = outputPaths(site);
  refuseFileAsFolder(site, paths);
  const created = mkdirSync(directory, { recursive: true });
  const last = new LastSite(directory, paths);
  // A new directory has nothing to protect, which spares a first build the moving of every file.
  const isFresh = created !== undefined;
  const staging = isFresh ? directory : mkdtempSync(join(directory, STAGING));
  const changes: Changes = { added: [], changed: [], removed: last.stale };
  const write = fileWriter(staging);
  try {
    if (isFresh) write(MANIFEST, manifestText(paths));
    for (const path of paths) {
      site.findings.attempt(() => {
        const content = outputOf(site, path) ?? '';
        const change = isFresh ? 'added' : last.compare(path, content);
        if (!change) return;
        write(path, content);
        changes[change].push(path);
      });
    }
    site.findings.throwErrors();
    if (!isFresh) last.replace(staging, [...changes.added, ...changes.changed]);
  } catch (error) {
    rmSync(created ?? staging, { recursive: true, force: true });
    throw error;
  }
  if (!isFresh) removeStaging(directory, staging);
  return changes;
}

function fileWriter(root: string): (path: string, content: string | Buffer) => void {
  const made = new Set(['.']);
  return (path, content) => {
    const folder = posix.dirname(path);
    if (!made.has(folder)) mkdirSync(join(root, folder), { recursive: true });
    made.add(folder);
    writeFileSync(`${root}/${path}`, content);
  };
}

/** Also clears what a killed build left, by the file system's clock. */
function removeStaging(directory: string, own: string): void {
  const now = lstatSync(own).mtimeMs;
  for (const name of readdirSync(directory).filter((each) => each.startsWith(STAGING))) {
    const path = join(directory, name);
    const age = now - (lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? now);
    if (path === own || age > ABANDONED_AFTER) rmSync(path, { recursive: true, force: true });
  }
}
