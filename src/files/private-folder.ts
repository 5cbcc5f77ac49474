import { lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TalcError } from '../report/problem.js';

export const PRIVATE_FOLDER = '.talc';

/** Makes `.talc/`, which ignores itself in git, and gives its path. */
export function makePrivateFolder(root: string): string {
  const folder = join(root, PRIVATE_FOLDER);
  if (lstatSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new TalcError({ file: PRIVATE_FOLDER, message: 'is not a plain folder', remedy: 'Delete it.' });
  }
  mkdirSync(folder, { recursive: true });
  if (!lstatSync(join(folder, '.gitignore'), { throwIfNoEntry: false }))
    writeFileSync(join(folder, '.gitignore'), '*\n');
  return folder;
}
