import { completeHistory } from '../git/remote.js';
import { redoOnRace, RemoteError } from '../git/remote-error.js';
import { refuseOperationInProgress, type Repository } from '../git/repository.js';
import { TalcError } from '../diagnostics/problem.js';
import { applyEdits } from './apply/apply-edits.js';
import { applyPlan, recover, type Journal } from './apply/journal.js';
import { lockFolder, withLock } from './apply/lock.js';
import type { Changes } from './changes.js';
import { completeChanges } from './complete-changes.js';
import type { Context } from './context.js';
import type { Planned } from './plan/plan.js';
import { toPlan } from './plan/to-plan.js';
import { linearise } from './review/one-commit.js';
import { readSnapshot, repositoryOf } from './snapshot/read-snapshot.js';
import type { RepoSnapshot } from './snapshot/snapshot.js';
import type { VerifyOptions } from './verify-site.js';

export interface Decision {
  /** Tells a command that is run again after a kill from another one. */
  key: string;
  decide(snapshot: RepoSnapshot, verifying: VerifyOptions): Promise<Changes>;
  /** What others push to a post's branch during a race stays there: the writer has not seen it. */
  pinsBranches?: boolean;
}

/** Branch protection refused a push to the base branch. A pull request gets past it. */
export class ProtectedBranchError extends TalcError {
  /** The server's own words. */
  readonly reason: string;

  constructor(refusal: RemoteError, remedy?: string) {
    super(refusal.problems.map((problem) => ({ ...problem, remedy: remedy ?? problem.remedy })));
    this.reason = refusal.reason;
  }
}

/** Does some work as the only command in the project. It is given the command that a killed run had left half done. */
export async function exclusively<T>(
  context: Context,
  work: (recovered: Journal | undefined) => Promise<T>,
): Promise<T> {
  const repository = await repositoryOf(context);
  const { push, workflow } = context.config.git;
  if (!repository && push && workflow !== 'off') {
    throw new TalcError({
      message: 'there is nothing to push: this is not a git repository',
      remedy: 'Start one with: talc init',
    });
  }
  return withLock(lockFolder(context, repository), context.host, async () =>
    work(repository && !context.dryRun ? await recover(context, repository) : undefined),
  );
}

/** Reads a snapshot, decides, plans, and applies the plan unless this is a dry run. A lost race starts over. */
export async function runDecision(
  context: Context,
  decision: Decision,
  protectedRemedy?: string,
): Promise<Planned> {
  const { config, reporter, dryRun } = context;
  const pins = new Map<string, string | undefined>();
  let repository: Repository | undefined;

  async function attempt(isLinear: boolean): Promise<Planned> {
    // The command before this one, or the step before, may have switched branches.
    repository = await repositoryOf(context);
    if (repository) refuseOperationInProgress(repository);
    const snapshot = await readSnapshot(context, repository, pins);
    const changes = await decision.decide(snapshot, {
      reporter,
      gitDirectory: repository?.gitDirectory,
      dryRun,
    });
    if (decision.pinsBranches) pinRemovedBranches(snapshot, changes, pins);
    if (isLinear) await linearise(snapshot, changes);
    const plan = await toPlan(context, repository, snapshot, completeChanges(snapshot, changes));
    const planned = { plan, outcome: changes.outcome };
    if (dryRun) return planned;
    try {
      if (repository) await applyPlan(context, repository, decision.key, planned);
      else applyEdits(config.root, plan.edits ?? new Map());
      return planned;
    } catch (error) {
      if (!(error instanceof RemoteError) || !changes.pushes.has(snapshot.base.name)) throw error;
      if (error.fault === 'protected') throw new ProtectedBranchError(error, protectedRemedy);
      if (error.fault !== 'linear-history' || isLinear) throw error;
      reporter.warn({
        message: `${snapshot.base.name} takes no merge commits, so this goes as one commit: ${error.reason}`,
        remedy: 'Set git.squash to true in the config to skip the first try.',
      });
      return attempt(true);
    }
  }

  return redoOnRace(
    () => attempt(false),
    async () => repository && completeHistory(repository, config.git.remote),
  );
}

function pinRemovedBranches(
  { copies, refs }: RepoSnapshot,
  changes: Changes,
  pins: Map<string, string | undefined>,
): void {
  for (const { branch, status } of copies) {
    const isRemoved = changes.branches.get(branch) === null || changes.pushes.get(branch)?.to === null;
    if (status === 'open' && isRemoved && !pins.has(branch)) pins.set(branch, refs.remote.get(branch));
  }
}
