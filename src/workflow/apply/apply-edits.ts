import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { foldersAbove, isWithin } from '../../fs/paths.js';
import type { Overlay } from '../../fs/project-files.js';
import { TalcError } from '../../diagnostics/problem.js';
import { realPath } from '../../build/output/built-directory.js';

/** New files first, each whole or not at all, and removals last: at no moment is a text in neither place. */
export function applyEdits(root: string, edits: Overlay): void {
  const outside = [...edits.keys()].find((path) => !isWithin(root, realPath(dirname(join(root, path)))));
  if (outside)
    throw new TalcError({
      file: outside,
      message: 'is behind a link that leads outside the project',
      remedy: 'Make its folder a plain one.',
    });
  for (const [path, bytes] of edits) {
    if (!bytes) continue;
    const target = join(root, path);
    const temporary = join(dirname(target), `.#${randomUUID()}`);
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(temporary, bytes);
    renameSync(temporary, target);
  }
  for (const [path, bytes] of edits) if (!bytes) removeFile(root, path);
}

/** Empty folders go too, but for the top level: the folder that the user is standing in must not vanish. */
export function removeFile(root: string, path: string): void {
  rmSync(join(root, path), { force: true });
  for (const folder of foldersAbove(path).slice(1).reverse()) {
    const directory = join(root, folder);
    if (existsSync(directory) && readdirSync(directory).length === 0) rmdirSync(directory);
  }
}
