import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { splitEncoded } from '../content/split-encoded.js';
import { digest } from '../fs/digest.js';
import { settledStamp } from '../fs/file-stamp.js';
import type { Task } from '../threads/task.js';
import type { KnownFile } from './post-file-cache.js';
import { renderTexts, type Rendered } from './render/markdown-task.js';
import type { KeyedSettings } from './render/text-settings.js';

export interface FileJob {
  path: string;
  location: string;
  /** The settings of a post whose metadata asks for no others. */
  guess: KeyedSettings;
}

export interface ReadFile {
  path: string;
  known: KnownFile;
  body?: Rendered & { key: string };
}

const HAS_OWN_SETTINGS = /^(lang|typography):/m;

/** One buffer for every file. A file that does not fit is left out. */
const space = Buffer.allocUnsafeSlow(1024 * 1024);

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
  const parts = file && splitEncoded(file.bytes);
  if (!parts) return undefined;
  const { head, bytes } = parts;
  const textDigest = digest(bytes);
  const found = markers.filter((marker) => bytes.includes(marker));
  const known: KnownFile = [file.stamp ?? '', head, textDigest, found];
  // Such a post would be rendered for nothing: it has tags to expand first, or other settings.
  if (found.length > 0 || HAS_OWN_SETTINGS.test(head)) return { path, known };
  const [result] = await renderTexts([{ bytes, file: path, settings: guess.settings }], []);
  const body = result && 'record' in result ? { key: guess.keyPrefix + textDigest, ...result } : undefined;
  return { path, known, body };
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
