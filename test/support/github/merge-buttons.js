import { clone, git } from '../git.js';
import { rulesOf } from './rules.js';

export const BUTTONS = ['merge', 'squash', 'rebase'];

/** Merges a branch of a bare origin as one of GitHub's buttons does. Gives the base's new tip; a conflict throws. */
export function pressButton(
  origin,
  head,
  button,
  { base = 'main', title = head, number = 1, deleteBranch } = {},
) {
  if (button === 'merge' && rulesOf(origin, base).linearHistory)
    throw new Error('Merge commits are not allowed on this branch.');
  const root = clone(origin);
  git(root, 'switch', '--detach', `origin/${base}`);
  if (button === 'merge') {
    const message = `Merge pull request #${number} from writer/${head}\n\n${title}`;
    git(root, 'merge', '--no-ff', '--message', message, `origin/${head}`);
  } else if (button === 'squash') {
    git(root, 'merge', '--squash', `origin/${head}`);
    git(root, 'commit', '--allow-empty', '--message', `${title} (#${number})`);
  } else {
    // GitHub drops merge commits and empty commits, and gives the others new ids even if it could fast-forward.
    git(root, 'switch', '--detach', `origin/${head}`);
    git(root, '-c', 'user.name=GitHub', 'rebase', '--force-rebase', '--no-keep-empty', `origin/${base}`);
  }
  // A fetch runs no hook: the buttons are not subject to the rule that demands them.
  git(origin, 'fetch', '--quiet', root, `HEAD:refs/heads/${base}`);
  if (deleteBranch) git(origin, 'branch', '--delete', '--force', head);
  return git(origin, 'rev-parse', base);
}

/** The merge commit that a pull_request run checks out. It is left at `refs/pull/<number>/merge`. */
export function makeTestMerge(origin, head, { base = 'main', number = 1 } = {}) {
  const root = clone(origin);
  git(root, 'switch', '--detach', `origin/${base}`);
  git(root, 'merge', '--no-ff', '--message', `Merge ${head} into ${base}`, `origin/${head}`);
  git(origin, 'fetch', '--quiet', root, `+HEAD:refs/pull/${number}/merge`);
  return git(root, 'rev-parse', 'HEAD');
}
