import type { Git } from '../../git/git.js';
import { refuseOperationInProgress, type Repository } from '../../git/repository.js';

/** Fails before anything is written, so that running the command again does the whole job. */
export async function checkCanCommit(repository: Repository): Promise<void> {
  refuseOperationInProgress(repository);
  await repository.git.run(['var', 'GIT_COMMITTER_IDENT']);
}

/** Commits these files and folders, and nothing else that is staged. False when they are committed already. */
export async function commitPaths(git: Git, paths: string[], message: string): Promise<boolean> {
  if (paths.length === 0) return false;
  // Forced: many a .gitignore names dist.
  await git.run(['add', '--all', '--force', '--', ...paths]);
  if ((await git.ask(['diff', '--cached', '--quiet', '--', ...paths])) !== undefined) return false;
  await git.run(['commit', '--quiet', '--only', '--message', message, '--', ...paths]);
  return true;
}
