import { randomUUID } from 'node:crypto';
import { lstatSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TalcError } from '../diagnostics/problem.js';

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

/** A name to write under, so that no reader sees half of a file and no link is written through. */
export function temporaryName(root: string, name: string): string {
  return join(makePrivateFolder(root), `${name}.${randomUUID()}`);
}

export function putInPlace(temporary: string): void {
  const path = temporary.slice(0, temporary.lastIndexOf('.'));
  rmSync(path, { force: true, recursive: true });
  renameSync(temporary, path);
}

/** Not a link, which could lead a read or a write out of the project. */
export function isPlainFile(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false })?.isFile() === true;
}

export function isPlainFolder(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false })?.isDirectory() === true;
}
