import { lstatSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileStamp } from '../../fs/file-stamp.js';
import { compareText } from '../../fs/paths.js';
import type { CacheKind } from '../cache/cache.js';
import { FileWriter } from '../file-writer/file-writer.js';
import type { Output, Site } from '../site.js';
import { MANIFEST, manifestText } from './manifest.js';
import { PreviousSite } from './previous-site.js';

export const STAGING = '.talc-staging-';
const ABANDONED_AFTER = 60 * 60 * 1000;

export interface Changes {
  added: string[];
  changed: string[];
  removed: string[];
}

/** By path, the stamp of an output's file and the key that the output had when that file was last found right. */
const WRITTEN: CacheKind<string> = { name: 'written', storage: 'table' };

type WritableSite = Pick<Site, 'outputs' | 'diagnostics' | 'cache' | 'workers'>;

/** Writes what differs into a staging folder, and touches the previous site only once all of it is made. */
export async function writeOutputs(
  { outputs, diagnostics, cache, workers }: WritableSite,
  directory: string,
): Promise<Changes> {
  const paths = [...outputs.keys()].sort();
  const created = mkdirSync(directory, { recursive: true });
  const previous = new PreviousSite(directory, paths);
  // A new directory has nothing to protect, which spares a first build the moving of every file.
  const isNew = created !== undefined;
  const staging = isNew ? directory : mkdtempSync(join(directory, STAGING));
  const writer = new FileWriter(staging, workers);
  const changes: Changes = { added: [], changed: [], removed: previous.stale };
  const keysOfWritten = new Map<string, string>();

  async function update(output: Output): Promise<void> {
    const { path } = output;
    const stats = isNew ? undefined : previous.inspect(path);
    const key = output.key?.();
    if (stats && key && cache.get(WRITTEN, path) === `${fileStamp(stats)} ${key}`) return;
    const bytes = await output.read();
    if (stats && previous.holds(path, stats, bytes)) {
      if (key) cache.set(WRITTEN, path, `${fileStamp(stats)} ${key}`);
      return;
    }
    await writer.write(path, bytes);
    changes[stats ? 'changed' : 'added'].push(path);
    if (key) keysOfWritten.set(path, key);
  }

  try {
    if (isNew) writeFileSync(join(directory, MANIFEST), manifestText(paths));
    const updating = inParallel(outputs.values(), (output) => diagnostics.attemptAsync(() => update(output)));
    await updating.finally(() => writer.finish());
    diagnostics.throwErrors();
    if (!isNew) previous.replace(staging, [...changes.added, ...changes.changed]);
  } catch (error) {
    rmSync(created ?? staging, { recursive: true, force: true });
    throw error;
  }
  if (!isNew) removeStaging(directory, staging);

  for (const [path, key] of keysOfWritten) {
    // Moving a file out of the staging folder changes its stamp.
    const stamp = isNew ? writer.stampOf(path) : fileStamp(lstatSync(`${directory}/${path}`));
    cache.set(WRITTEN, path, `${stamp} ${key}`);
  }
  return { ...changes, added: changes.added.sort(compareText), changed: changes.changed.sort(compareText) };
}

/** A few at a time: enough to keep the workers busy with images, and few enough to bound the memory. */
async function inParallel<T>(items: Iterator<T>, work: (item: T) => Promise<unknown>): Promise<void> {
  const errors: unknown[] = [];
  const runLane = async (): Promise<void> => {
    for (let next = items.next(); !next.done && errors.length === 0; next = items.next())
      await work(next.value).catch((error) => errors.push(error));
  };
  // Every lane ends before an error is thrown, so that none writes into a folder that has been removed.
  await Promise.all(Array.from({ length: 8 * availableParallelism() }, runLane));
  if (errors.length > 0) throw errors[0];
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
