import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { settledStamp } from '../../fs/file-stamp.js';
import type { Task } from '../../threads/task.js';
import type { StampedFacts } from '../post-files/post-files.js';
import { splitFile } from '../post-files/split-file.js';
import { renderTexts, type Rendered } from '../render/markdown-task.js';
import type { KeyedSettings } from '../render/text-settings.js';

export interface FileJob {
  path: string;
  location: string;
  /** The settings of a post whose metadata asks for no others. */
  guess: KeyedSettings;
}

export interface ReadFile {
  path: string;
  facts: StampedFacts;
  body?: Rendered & { key: string };
}

const HAS_OWN_SETTINGS = /^(lang|typography):/m;

/** One buffer for every file. A file that does not fit is left out. */
const space = Buffer.allocUnsafeSlow(1024 * 1024);

const SHARED_BYTES = 2 * 1024 * 1024;
const NO_BYTES: Buffer = Buffer.alloc(0);
let unusedShared = NO_BYTES;

/** What cannot be read or rendered is left out: the stages meet the same mistake, and report it. */
export const warmCacheTask: Task<{ jobs: FileJob[]; markers: string[] }, ReadFile[]> = {
  name: 'warmCache',
  async run({ jobs, markers }) {
    const files: ReadFile[] = [];
    for (const job of jobs) {
      const file = await readAndRender(job, markers);
      if (file) files.push(file);
    }
    return files;
  },
};

async function readAndRender(
  { path, location, guess }: FileJob,
  markers: string[],
): Promise<ReadFile | undefined> {
  const file = readIntoSpace(location);
  const parts = file && splitFile(file.bytes, markers);
  if (!parts) return undefined;
  const facts = { stamp: file.stamp, ...parts.facts };
  // Such a post would be rendered for nothing: it has tags to expand first, or other settings.
  if (facts.markers.length > 0 || HAS_OWN_SETTINGS.test(facts.head)) return { path, facts };
  const job = { bytes: parts.body, file: path, settings: guess.settings };
  let taken = NO_BYTES;
  const [result] = await renderTexts([job], [], (bytes) => (taken = takeShared(bytes)));
  if (!result || !('record' in result)) return { path, facts };
  unusedShared = taken.subarray(result.record.length);
  return { path, facts, body: { key: guess.keyPrefix + facts.digest, ...result } };
}

/**
 * Records lie one after another in shared memory, which spares an allocation for each and a copy between threads.
 * The caller has all that is unused until it gives the rest back, since another build may run on this thread.
 */
function takeShared(bytes: number): Buffer {
  const unused = unusedShared;
  unusedShared = NO_BYTES;
  return bytes <= unused.length ? unused : Buffer.from(new SharedArrayBuffer(Math.max(bytes, SHARED_BYTES)));
}

function readIntoSpace(location: string): { stamp?: string; bytes: Buffer } | undefined {
  let descriptor;
  try {
    descriptor = openSync(location, 'r');
    const stats = fstatSync(descriptor);
    const length = readSync(descriptor, space);
    return length === stats.size
      ? { stamp: settledStamp(stats), bytes: space.subarray(0, length) }
      : undefined;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
