import { isUnder } from '../../fs/paths.js';
import { readCommits } from '../../git/log.js';
import { detectBase, POST_BRANCH, readRefs, type Refs } from '../../git/refs.js';
import { completeHistory, fetchBranches, hasRemote, noSuchRemote } from '../../git/remote.js';
import { RemoteError } from '../../git/remote-error.js';
import { readStatus, type Repository } from '../../git/repository.js';
import { TalcError } from '../../diagnostics/problem.js';
import type { Context } from '../context.js';
import { History } from '../store/history.js';
import { fromProject, gitObjects, type ObjectReader } from '../store/object-reader.js';
import { UNBORN } from '../store/version.js';
import { PROPOSAL_PREFIX } from './read-proposals.js';
import { readWorkingTree, type WorkingTree } from './working-tree.js';

/** How long an optional fetch may stay silent before Talc goes on without it. */
const FETCH_TIMEOUT = 15_000;

/** What git says of a repository, before any of it is read as posts. */
export interface RepositoryState {
  baseName: string;
  hasRemote: boolean;
  refs: Refs;
  history: History;
  objects: ObjectReader;
  workingTree: WorkingTree;
}

export async function readRepository(context: Context, repository: Repository): Promise<RepositoryState> {
  const { config } = context;
  const { git, branch, head = UNBORN } = repository;
  const { workflow, remote, push } = config.git;
  const objects = gitObjects(repository, config);
  const [known, status, isConnected, tree] = await Promise.all([
    readRefs(git, remote),
    readStatus(git),
    hasRemote(git, remote),
    objects.tree(head),
  ]);
  if (push && !isConnected) throw noSuchRemote(remote);
  if (workflow === 'commit' && !branch) throw detachedHead();
  const baseName = workflow === 'commit' && branch ? branch : (config.git.base ?? detectBase(known, branch));
  const isFetched =
    isConnected &&
    (push || context.mustFetch || context.fetch !== false) &&
    (await fetch(context, repository, baseName));
  const refs = isFetched ? await readRefs(git, remote) : known;
  if (head && !refs.local.has(baseName) && !refs.remote.has(baseName)) {
    throw new TalcError({
      message: `there is no base branch "${baseName}"`,
      remedy: 'Set git.base in the config to the branch of the live site.',
    });
  }

  const tips = [refs.local, refs.remote].flatMap((branches) =>
    [...branches]
      .filter(([name]) => name === baseName || POST_BRANCH.test(name) || name.startsWith(PROPOSAL_PREFIX))
      .map(([, commit]) => commit),
  );
  const hasOpenWork =
    tips.some((tip) => tip !== head) ||
    [...tree.keys()].some((path) => [config.drafts, config.updating].some((folder) => isUnder(folder, path)));
  // Whether a text has gone live is a question for the whole history.
  if (isFetched && hasOpenWork) await completeHistory(repository, remote);
  const commits = await readCommits(git, [...tips, head || [], ...refs.kept.values()].flat());
  const changes = new Map([...status].map(([path, code]) => [fromProject(repository, path), code]));
  return {
    baseName,
    hasRemote: isConnected,
    refs,
    history: new History(commits),
    objects,
    workingTree: readWorkingTree(config, { head, tree, branch, status: changes }),
  };
}

async function fetch(
  { config, reporter, mustFetch }: Context,
  { git }: Repository,
  base: string,
): Promise<boolean> {
  const { remote } = config.git;
  const isNeeded = config.git.push || mustFetch;
  reporter.progress(`Fetching from ${remote}`);
  try {
    await fetchBranches(
      git,
      remote,
      [base, 'draft/', 'update/', PROPOSAL_PREFIX],
      isNeeded ? undefined : FETCH_TIMEOUT,
    );
    return true;
  } catch (error) {
    if (isNeeded || !(error instanceof RemoteError)) throw error;
    reporter.warn({
      message: error.problems[0]?.message ?? error.message,
      remedy: 'Going on with what was last fetched. --no-fetch skips the attempt.',
    });
    return false;
  }
}

export function detachedHead(): TalcError {
  return new TalcError({
    message: 'HEAD is not on a branch',
    remedy: 'Run git switch with the name of one, or git switch -c to keep this commit on a new one.',
  });
}
