import { randomUUID } from 'node:crypto';
import { TalcError } from '../diagnostics/problem.js';
import type { Git, GitResult } from './git.js';
import { explainRemoteFailure } from './remote-error.js';
import type { Repository } from './repository.js';

const FETCH = [
  'fetch',
  '--quiet',
  '--no-tags',
  '--no-recurse-submodules',
  '--no-write-fetch-head',
  '--no-auto-gc',
];

export interface PushRef {
  branch: string;
  /** Undefined deletes the branch. */
  to?: string;
  /** The commit that may be replaced or deleted. Without it, only a fast-forward goes through. */
  lease?: string;
}

export async function hasRemote(git: Git, remote: string): Promise<boolean> {
  return (await git.ask(['config', '--get', `remote.${remote}.url`])) !== undefined;
}

export function noSuchRemote(remote: string): TalcError {
  return new TalcError({
    message: `the repository has no remote named "${remote}"`,
    remedy: `Add one with: git remote add ${remote} <url>`,
  });
}

function checked(action: string, result: GitResult): string {
  if (result.code !== 0) throw explainRemoteFailure(action, result);
  return result.stdout.toString();
}

/** Brings the tracking refs of every branch that starts with one of the prefixes up to date. */
export async function fetchBranches(
  git: Git,
  remote: string,
  prefixes: string[],
  timeout?: number,
): Promise<void> {
  // A pattern, unlike a name, is no error when the remote has no such branch.
  const refspecs = prefixes.map((prefix) => `+refs/heads/${prefix}*:refs/remotes/${remote}/${prefix}*`);
  checked('fetch', await git.attempt([...FETCH, '--prune', '--', remote, ...refspecs], { timeout }));
}

export async function completeHistory(repository: Repository, remote: string): Promise<void> {
  // Asked again, since another part of this run may have done it.
  if (
    !repository.isShallow ||
    (await repository.git.run(['rev-parse', '--is-shallow-repository'])) === 'false'
  )
    return;
  const { git } = repository;
  const deepen = (...wanted: string[]): Promise<GitResult> =>
    git.attempt([...FETCH, '--unshallow', '--', remote, ...wanted]);
  // From where the history is cut, which spares fetching every other branch. Not every server allows that.
  const narrow = await deepen(await git.run(['rev-list', '--max-parents=0', '--max-count=1', 'HEAD']));
  const result = narrow.code === 0 ? narrow : await deepen();
  // A remote with no commits makes git fail without a word.
  if (result.code === 1 && result.stderr.trim() === '')
    throw new TalcError({
      message: `this clone is shallow, and ${remote} does not have its history`,
      remedy: 'Fetch it from where the clone came from: git fetch --unshallow',
    });
  checked('fetch the history', result);
  repository.isShallow = false;
}

export async function remoteTip(git: Git, remote: string, branch: string): Promise<string | undefined> {
  const listing = checked(
    'reach the remote',
    await git.attempt(['ls-remote', '--', remote, `refs/heads/${branch}`]),
  );
  return listing
    .split('\n')
    .map((row) => row.split('\t'))
    .find(([, ref]) => ref === `refs/heads/${branch}`)?.[0];
}

export async function remoteDefaultBranch(git: Git, remote: string): Promise<string | undefined> {
  return /^ref: refs\/heads\/(\S+)/m.exec(
    checked('reach the remote', await git.attempt(['ls-remote', '--symref', '--', remote, 'HEAD'])),
  )?.[1];
}

/** Fetches a commit's files and leaves no ref behind. A full clone is never made shallow. */
export async function fetchCommit(
  { git, isShallow }: Repository,
  remote: string,
  source: string,
): Promise<string> {
  const ref = `refs/talc-fetch/${randomUUID()}`;
  checked(
    'fetch',
    await git.attempt([
      ...FETCH,
      '--refmap=',
      ...(isShallow ? ['--depth=1'] : []),
      '--',
      remote,
      `${source}:${ref}`,
    ]),
  );
  const commit = await git.run(['rev-parse', ref]);
  await git.run(['update-ref', '-d', ref]);
  return commit;
}

/** A branch's tip, with its files at hand; undefined when the remote has no such branch. */
export async function fetchTip(
  repository: Repository,
  remote: string,
  branch: string,
): Promise<string | undefined> {
  const tip = await remoteTip(repository.git, remote, branch);
  const isAtHand = !tip || (await repository.git.attempt(['cat-file', '-e', `${tip}^{tree}`])).code === 0;
  return isAtHand ? tip : fetchCommit(repository, remote, `refs/heads/${branch}`);
}

/** All of the refs or none. */
export async function push(git: Git, remote: string, refs: PushRef[]): Promise<void> {
  const leases = refs.flatMap(({ branch, lease }) =>
    lease ? [`--force-with-lease=refs/heads/${branch}:${lease}`] : [],
  );
  const refspecs = refs.map(({ branch, to = '' }) => `${to}:refs/heads/${branch}`);
  const options = ['--porcelain', '--no-follow-tags', ...(refs.length > 1 ? ['--atomic'] : []), ...leases];
  checked('push', await git.attempt(['push', ...options, '--', remote, ...refspecs]));
}
