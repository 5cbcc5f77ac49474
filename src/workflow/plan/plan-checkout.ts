import { createHash } from 'node:crypto';
import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Git } from '../../git/git.js';
import { changedPaths, type Tree } from '../../git/trees.js';
import { foldersAbove } from '../../fs/paths.js';
import type { Checkout } from './plan.js';

/** Undefined when there is no file. */
export function fingerprint(directory: string, path: string): string | undefined {
  const isBlocked = foldersAbove(path).some(
    (folder) => lstatSync(join(directory, folder), { throwIfNoEntry: false })?.isDirectory() === false,
  );
  const stats = isBlocked ? undefined : lstatSync(join(directory, path), { throwIfNoEntry: false });
  return stats && (stats.isFile() ? fingerprintOf(readFileSync(join(directory, path))) : 'not a file');
}

export function fingerprintOf(bytes: Buffer): string {
  return createHash('sha1').update(bytes).digest('hex');
}

/** Paths are from the top of the repository. */
export interface Worktree {
  git: Git;
  tree: Tree;
  status: ReadonlyMap<string, string>;
  /** The fingerprints of the files whose unsaved state is in a commit of the plan, and may be replaced. */
  captured: Map<string, string | undefined>;
}

/** The files to change, and those of them with uncommitted changes that git too would refuse to overwrite. */
export async function compareWorktree(
  { git, tree, status, captured }: Worktree,
  target: Tree,
): Promise<{ files: Checkout['files']; inTheWay: string[] }> {
  const paths = [...new Set([...changedPaths(tree, target), ...captured.keys()])];
  const files = paths.map((path) => ({
    path,
    before: captured.has(path) ? captured.get(path) : fingerprint(git.directory, path),
    entry: target.get(path),
  }));

  const inTheWay: string[] = [];
  for (const { path, before, entry } of files) {
    const state = status.get(path);
    const hasOwnContent = before !== undefined && (state !== undefined || !tree.has(path));
    if (captured.has(path) || !(hasOwnContent || /^[AM]/.test(state ?? ''))) continue;
    const isSame =
      hasOwnContent &&
      entry?.id === (await git.attempt(['hash-object', '--', path])).stdout.toString().trim();
    if (!isSame) inTheWay.push(path);
  }
  return { files, inTheWay };
}
