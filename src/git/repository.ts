import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { TalcError } from '../diagnostics/problem.js';
import { Git, gitFailure, type GitSettings } from './git.js';

export interface Repository {
  /** At the top of the working tree. */
  git: Git;
  /** The way from the top to the project: empty, or ending in a slash. */
  prefix: string;
  gitDirectory: string;
  /** Shared by all linked worktrees. */
  commonDirectory: string;
  isShallow: boolean;
  /** Undefined before the first commit. */
  head?: string;
  /** Undefined when HEAD is detached. */
  branch?: string;
}

/** Undefined outside a repository. */
export async function locateRepository(
  directory: string,
  settings: GitSettings,
): Promise<Repository | undefined> {
  const here = new Git(directory, settings);
  const args = [
    'rev-parse',
    '--show-toplevel',
    '--absolute-git-dir',
    '--git-common-dir',
    '--is-shallow-repository',
    '--show-prefix',
    '--revs-only',
    'HEAD',
    '--symbolic-full-name',
    'HEAD',
  ];
  const result = await here.attempt(args);
  if (
    /not a git repository/i.test(result.stderr) ||
    (result.stderr.includes('ENOENT') && !existsSync(join(directory, '.git')))
  )
    return undefined;
  if (result.code !== 0) throw gitFailure(args, result);
  const [top = '', gitDirectory = '', common = '', shallow, prefix = '', head, ref] = result.stdout
    .toString()
    .split('\n');
  const git = here.at(resolve(top));
  // Before the first commit HEAD is no revision, but it names a branch all the same.
  const branch = head ? /^refs\/heads\/(.*)/.exec(ref ?? '')?.[1] : await currentBranch(git);
  return {
    git,
    prefix,
    gitDirectory,
    commonDirectory: resolve(directory, common),
    isShallow: shallow === 'true',
    head: head || undefined,
    branch,
  };
}

export async function currentBranch(git: Git): Promise<string | undefined> {
  return (await git.ask(['symbolic-ref', '--quiet', 'HEAD']))?.slice('refs/heads/'.length);
}

const OPERATIONS = {
  MERGE_HEAD: 'merge',
  'rebase-merge': 'rebase',
  'rebase-apply': 'rebase',
  CHERRY_PICK_HEAD: 'cherry-pick',
  REVERT_HEAD: 'revert',
};

export function refuseOperationInProgress({ gitDirectory }: Repository): void {
  const name = Object.entries(OPERATIONS).find(([file]) => existsSync(join(gitDirectory, file)))?.[1];
  if (name)
    throw new TalcError({
      message: `a ${name} is in progress`,
      remedy: `Finish it with git ${name} --continue, or give it up with git ${name} --abort.`,
    });
}

/** The two-letter status of each path that is not as committed. Ignored files are not among them. */
export async function readStatus(git: Git): Promise<Map<string, string>> {
  const output = await git.run([
    'status',
    '--porcelain',
    '-z',
    '--untracked-files=all',
    '--no-renames',
    '--ignore-submodules=all',
  ]);
  return new Map(
    output
      .split('\0')
      .filter(Boolean)
      .map((row) => [row.slice(3), row.slice(0, 2)]),
  );
}

export async function isAncestor(git: Git, ancestor: string, descendant: string): Promise<boolean> {
  // A commit that this clone lacks is an error to git, and no ancestor to us.
  return (
    ancestor === descendant ||
    (await git.attempt(['merge-base', '--is-ancestor', ancestor, descendant])).code === 0
  );
}
