import { randomUUID } from 'node:crypto';
import { writeCommit } from '../../git/commits.js';
import { push, remoteTip } from '../../git/remote.js';
import { redoOnRace, RemoteError } from '../../git/remote-error.js';
import type { Repository } from '../../git/repository.js';
import { readTree } from '../../git/trees.js';
import type { GitHubApi } from '../../github/api.js';
import { readDeploymentStatus, REDEPLOY_BRANCH } from '../../github/pages.js';
import type { Reporter } from '../../diagnostics/reporter.js';
import { REMEDIES } from './remedies.js';

/** The commit that names a deployment. */
export interface BuildVersion {
  commit: string;
  /** It has named one before, whose status and site Pages may go on giving. */
  isReused: boolean;
}

/** The checked-out commit if Pages has not seen it, or else a new one with the same files. */
export async function chooseBuildVersion(
  api: GitHubApi,
  repository: Repository,
  remote: string,
  reporter: Reporter,
): Promise<BuildVersion> {
  const { head = '' } = repository;
  if ((await readDeploymentStatus(api, head)) === '') return { commit: head, isReused: false };
  try {
    const commit = await redoOnRace(
      () => pushEmptyCommit(repository, remote),
      () => Promise.resolve(),
    );
    reporter.info(
      `Pages has seen ${head.slice(0, 7)}, so the same files go as ${commit.slice(0, 7)} of ${REDEPLOY_BRANCH}.`,
    );
    return { commit, isReused: false };
  } catch (error) {
    if (!(error instanceof RemoteError)) throw error;
    reporter.warn({
      message: `commit ${head.slice(0, 7)} was deployed before, so Pages may ignore this deployment, and Talc ${error.problems[0]?.message}`,
      remedy: REMEDIES.newCommit,
    });
    return { commit: head, isReused: true };
  }
}

async function pushEmptyCommit({ git, head }: Repository, remote: string): Promise<string> {
  const tree = await readTree(git, head);
  // The id keeps two such commits of one second apart.
  const message = `Deploy the site again\n\n[skip ci] ${randomUUID()}`;
  const { commit } = await writeCommit(git, { commit: head, tree }, tree, message);
  const lease = await remoteTip(git, remote, REDEPLOY_BRANCH);
  await push(git, remote, [{ branch: REDEPLOY_BRANCH, to: commit, lease }]);
  return commit;
}
