import { closeSync, fstatSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileStamp } from '../../fs/file-stamp.js';
import type { Task } from '../../threads/task.js';

export interface NewFile {
  path: string;
  bytes: Uint8Array;
}

export const writeFilesTask: Task<{ root: string; files: NewFile[] }, string[]> = {
  name: 'writeFiles',
  run: ({ root, files }) => Promise.resolve().then(() => writeFiles(root, files)),
};

/** Gives the stamp of each file. */
export function writeFiles(root: string, files: NewFile[]): string[] {
  const folders = new Set(files.filter(({ path }) => path.includes('/')).map(({ path }) => dirname(path)));
  for (const folder of folders) mkdirSync(`${root}/${folder}`, { recursive: true });
  return files.map(({ path, bytes }) => {
    const descriptor = openSync(`${root}/${path}`, 'w');
    try {
      writeFileSync(descriptor, bytes);
      return fileStamp(fstatSync(descriptor));
    } finally {
      closeSync(descriptor);
    }
  });
}
