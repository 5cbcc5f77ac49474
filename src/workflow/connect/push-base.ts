import { fetchTip, push, remoteTip } from '../../git/remote.js';
import { isAncestor } from '../../git/repository.js';
import { TalcError } from '../../diagnostics/problem.js';
import type { LocalSite } from './local-site.js';

/** The base branch's tip at `url`, and whether the local one has more. Throws if each has commits of its own. */
export async function compareBase(
  { repository, base, tip }: LocalSite,
  url: string,
): Promise<{ theirs?: string; isAhead: boolean }> {
  const { git } = repository;
  const theirs = await fetchTip(repository, url, base);
  if (!theirs) return { isAhead: true };
  if (await isAncestor(git, tip, theirs)) return { theirs, isAhead: false };
  if (await isAncestor(git, theirs, tip)) return { theirs, isAhead: true };
  const isRelated = repository.isShallow || (await git.ask(['merge-base', tip, theirs])) !== undefined;
  throw new TalcError(
    isRelated
      ? {
          message: `${base} here and on GitHub each have commits that the other lacks`,
          remedy: 'Run talc sync, then talc connect again.',
        }
      : {
          message: `${base} on GitHub holds another history than this blog's, and nothing was changed`,
          remedy: `Name a new repository. Or, to keep both: git pull --no-rebase --allow-unrelated-histories ${url} ${base}`,
        },
  );
}

/** The workflow deploys the default branch alone. In an empty repository, the first branch pushed becomes that. */
export async function refuseOtherDefaultBranch(
  { repository, base }: LocalSite,
  url: string,
  defaultBranch: string,
): Promise<void> {
  if (defaultBranch === base || !(await remoteTip(repository.git, url, defaultBranch))) return;
  throw new TalcError({
    message: `the default branch on GitHub is ${defaultBranch}, and this blog is on ${base}`,
    remedy: `Make ${base} the default branch in the repository's settings, or rename yours: git branch -m ${base} ${defaultBranch}`,
  });
}

/** Pushes the base branch alone: drafts stay on this machine. */
export async function pushBase({ repository: { git }, base, tip }: LocalSite, remote: string): Promise<void> {
  await push(git, remote, [{ branch: base, to: tip }]);
}

/** Lets a plain `git push` and `git pull` work. */
export async function setUpstream({ repository: { git }, base }: LocalSite, remote: string): Promise<void> {
  if (await git.ask(['config', '--get', `branch.${base}.remote`])) return;
  await git.run(['config', `branch.${base}.remote`, remote]);
  await git.run(['config', `branch.${base}.merge`, `refs/heads/${base}`]);
}
