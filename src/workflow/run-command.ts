import { completeHistory } from '../git/remote.js';
import { redoOnRace, RemoteError } from '../git/remote-error.js';
import { refuseOperationInProgress } from '../git/repository.js';
import { TalcError } from '../diagnostics/problem.js';
import { applyEdits } from './apply-plan.js';
import { newDraft, type NewRequest } from './commands/new-draft.js';
import { publish, publishDue, type PublishRequest } from './commands/publish.js';
import { edit, save } from './commands/save-and-edit.js';
import { schedule } from './commands/schedule.js';
import { finishUpdate, startUpdate, type FinishRequest } from './commands/update.js';
import { abortUpdate, discard, unpublish } from './commands/withdraw.js';
import type { Context } from './context.js';
import type { Desk } from './desk/desk.js';
import { applyPlan, recover } from './journal.js';
import { withLock } from './lock.js';
import { lockFolder, openDesk, repositoryOf } from './open-desk.js';
import type { Planned } from './plan.js';

export type Request =
  | ({ command: 'new' } & NewRequest)
  | ({ command: 'publish' | 'publish-due' } & PublishRequest)
  | ({ command: 'update-finish' } & FinishRequest)
  | { command: 'schedule'; name?: string; when: string }
  | { command: 'save' | 'edit' | 'update-start' | 'update-abort' | 'unpublish' | 'discard'; name?: string };

/** Branch protection refused a plan's push. The plan is there to be proposed as a pull request. */
export class ProtectedBranchError extends TalcError {
  constructor(
    refusal: RemoteError,
    readonly planned: Planned,
  ) {
    super(refusal.problems);
  }
}

function planCommand(context: Context, desk: Desk, request: Request): Promise<Planned> {
  switch (request.command) {
    case 'new':
      return newDraft(context, desk, request);
    case 'save':
      return save(desk, request.name);
    case 'edit':
      return edit(desk, request.name);
    case 'publish':
      return publish(context, desk, request);
    case 'publish-due':
      return publishDue(context, desk, request);
    case 'schedule':
      return schedule(context, desk, request.name, request.when);
    case 'update-start':
      return startUpdate(context, desk, request.name);
    case 'update-finish':
      return finishUpdate(context, desk, request);
    case 'update-abort':
      return abortUpdate(context, desk, request.name);
    case 'unpublish':
      return unpublish(context, desk, request.name);
    case 'discard':
      return discard(context, desk, request.name);
  }
}

/** Reads the state, makes a plan, and applies it unless this is a dry run. A lost race starts over. */
export async function runCommand(context: Context, request: Request): Promise<Planned> {
  const { config, host, dryRun } = context;
  const first = await repositoryOf(context);
  if (!first && config.git.push && config.git.workflow !== 'off') {
    throw new TalcError({
      message: 'there is nothing to push: this is not a git repository',
      remedy: 'Start one with: talc init',
    });
  }
  const asked = JSON.stringify(request);
  const seen = new Map<string, string | undefined>();

  async function attempt(): Promise<Planned> {
    // Read again now that the lock is held: the command before this one may have switched branches.
    const repository = first && (await repositoryOf(context));
    if (repository) refuseOperationInProgress(repository);
    const planned = await planCommand(context, await openDesk(context, repository, seen), request);
    if (dryRun) return planned;
    if (!repository) applyEdits(config.root, planned.plan.edits ?? new Map());
    else {
      await applyPlan(context, repository, asked, planned).catch((error: unknown) => {
        throw error instanceof RemoteError && error.fault === 'protected'
          ? new ProtectedBranchError(error, planned)
          : error;
      });
    }
    return planned;
  }

  const result = await withLock(lockFolder(context, first), host, async () => {
    const finished = first && !dryRun ? await recover(context, first) : undefined;
    return finished?.request === asked
      ? finished
      : redoOnRace(attempt, async () => first && completeHistory(first, config.git.remote));
  });
  for (const warning of result.plan.warnings) context.reporter.warn(warning);
  return result;
}
