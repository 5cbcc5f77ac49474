import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../../config/config.js';
import { TalcError } from '../../diagnostics/problem.js';
import type { Git } from '../../git/git.js';
import { detectBase, POST_BRANCH, readRefs } from '../../git/refs.js';
import { refuseOperationInProgress, type Repository } from '../../git/repository.js';

/** Fails before anything is written, so that running the command again does the whole job. */
export async function checkCanCommit(repository: Repository): Promise<void> {
  refuseOperationInProgress(repository);
  await repository.git.run(['var', 'GIT_COMMITTER_IDENT']);
}

/** GitHub runs the workflows of the base branch, and a publish takes only the post along. */
export async function refusePostBranch(
  { git, branch = '' }: Repository,
  settings: Pick<Config['git'], 'base' | 'remote'>,
  { change, command }: { change: string; command: string },
): Promise<void> {
  if (!POST_BRANCH.test(branch)) return;
  const base = settings.base ?? detectBase(await readRefs(git, settings.remote), undefined);
  throw new TalcError({
    message: `you are on ${branch}, and ${change} belongs on ${base}`,
    remedy: `Run: talc save && git switch ${base} && ${command}`,
  });
}

/** Commits these files and folders, and nothing else that is staged. False when they are committed already. */
export async function commitPaths(git: Git, wanted: string[], message: string): Promise<boolean> {
  // git refuses a path that is neither on disk nor tracked, as is an untracked file that was moved away.
  const paths: string[] = [];
  for (const path of wanted)
    if (existsSync(join(git.directory, path)) || (await git.run(['ls-files', '--', path]))) paths.push(path);
  if (paths.length === 0) return false;
  // Forced: many a .gitignore names dist.
  await git.run(['add', '--all', '--force', '--', ...paths]);
  if ((await git.ask(['diff', '--cached', '--quiet', '--', ...paths])) !== undefined) return false;
  await git.run(['commit', '--quiet', '--only', '--message', message, '--', ...paths]);
  return true;
}
