import { createHash } from 'node:crypto';
import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Tip } from '../../git/commits.js';
import type { Git } from '../../git/git.js';
import { changedPaths, type Tree } from '../../git/trees.js';
import { TalcError } from '../../diagnostics/problem.js';
import { foldersAbove } from '../../fs/paths.js';
import type { Checkout } from '../plan.js';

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

export interface Worktree {
  git: Git;
  branch?: string;
  tree: Tree;
  status: Map<string, string>;
  /** The fingerprints of the files whose unsaved state is in a commit of the plan, and may be replaced. */
  captured: Map<string, string | undefined>;
}

/** Refuses, as git would, when a file with other uncommitted changes is in the way. */
export async function planCheckout(
  { git, branch, tree, status, captured }: Worktree,
  to: string | undefined,
  target: Required<Tip>,
): Promise<Checkout> {
  const { directory } = git;
  const paths = [...new Set([...changedPaths(tree, target.tree), ...captured.keys()])];
  const files = paths.map((path) => ({
    path,
    before: captured.has(path) ? captured.get(path) : fingerprint(directory, path),
    entry: target.tree.get(path),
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
  if (inTheWay.length > 0) {
    const message = `has uncommitted changes that ${to ?? 'the base branch'} would overwrite`;
    throw new TalcError(
      inTheWay.map((file) => ({
        file,
        message,
        remedy: 'Nothing was changed. Commit or stash it, and run the command again.',
      })),
    );
  }
  return { directory, from: branch, to, commit: target.commit, files };
}
