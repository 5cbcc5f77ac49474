import {
  closeSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  rmSync,
  writeFileSync,
  writevSync,
} from 'node:fs';
import { join } from 'node:path';
import { digest } from '../../fs/digest.js';
import { fileStamp } from '../../fs/file-stamp.js';
import type { LastBuild } from '../cache/last-build.js';
import { outputPaths, refuseFileAsFolder } from '../outputs.js';
import type { Site } from '../site.js';
import { LastSite } from './last-site.js';
import { MANIFEST, manifestText } from './manifest.js';
import { sketchPage, type Sketch } from './sketch.js';

export const STAGING = '.talc-staging-';
const ABANDONED_AFTER = 60 * 60 * 1000;

export interface Changes {
  added: string[];
  changed: string[];
  removed: string[];
}

/** Writes what differs into a staging folder, and touches the last site only once all of it has rendered. */
export function writeSite(site: Site, directory: string, lastBuild?: LastBuild): Changes {
  const paths = outputPaths(site);
  refuseFileAsFolder(site, paths);
  const created = mkdirSync(directory, { recursive: true });
  const last = new LastSite(directory, paths);
  // A new directory has nothing to protect, which spares a first build the moving of every file.
  const isFresh = created !== undefined;
  const staging = isFresh ? directory : mkdtempSync(join(directory, STAGING));
  const changes: Changes = { added: [], changed: [], removed: last.stale };
  const signatures = new Map<string, string>();
  const write = fileWriter(staging);

  function update(path: string): void {
    const sketch = sketchOf(site, path, lastBuild);
    const stats = isFresh ? undefined : last.inspect(path);
    const stamp = fileStamp(stats);
    const pieces = lastBuild?.vouchesFor(path, stamp, sketch.signature) ? undefined : sketch.pieces();
    if (!pieces || (stats && last.holds(path, stats, pieces)))
      return lastBuild?.noteOutput(path, stamp, sketch.signature);
    write(path, pieces);
    signatures.set(path, sketch.signature);
    changes[stats ? 'changed' : 'added'].push(path);
  }

  try {
    if (isFresh) write(MANIFEST, [Buffer.from(manifestText(paths))]);
    for (const path of paths) site.diagnostics.attempt(() => update(path));
    site.diagnostics.throwErrors();
    if (!isFresh) last.replace(staging, [...signatures.keys()]);
  } catch (error) {
    rmSync(created ?? staging, { recursive: true, force: true });
    throw error;
  }
  if (!isFresh) removeStaging(directory, staging);
  for (const [path, signature] of signatures) {
    lastBuild?.noteOutput(path, fileStamp(lstatSync(`${directory}/${path}`)), signature);
  }
  return changes;
}

function sketchOf({ pages, copies, files }: Site, path: string, lastBuild?: LastBuild): Sketch {
  const page = pages.get(path);
  if (page) return sketchPage(page);
  const source = copies.get(path) ?? '';
  const read = (): Buffer => files.read(source) ?? Buffer.alloc(0);
  const stamp = lastBuild?.stampOf(source);
  if (stamp) return { signature: stamp, pieces: () => [read()] };
  const bytes = read();
  return { signature: lastBuild ? digest(bytes) : '', pieces: () => [bytes] };
}

function fileWriter(root: string): (path: string, pieces: Buffer[]) => void {
  const made = new Set(['']);
  return (path, pieces) => {
    const folder = path.slice(0, path.lastIndexOf('/') + 1);
    if (!made.has(folder)) mkdirSync(join(root, folder), { recursive: true });
    made.add(folder);
    const descriptor = openSync(`${root}/${path}`, 'w');
    try {
      const written = writevSync(descriptor, pieces);
      // A disk that fills up shows as a short write. Writing the rest turns that into the error it is.
      if (written < pieces.reduce((sum, { length }) => sum + length, 0))
        writeFileSync(descriptor, Buffer.concat(pieces).subarray(written));
    } finally {
      closeSync(descriptor);
    }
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
