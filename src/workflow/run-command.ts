import { RemoteError } from '../git/remote-error.js';
import { TalcError } from '../diagnostics/problem.js';
import { mayHoldPosition } from '../images/position.js';
import { saveAll, type SyncRequest } from './commands/sync.js';
import { withPush, type Context } from './context.js';
import { decideAndVerify } from './decide.js';
import type { Planned } from './plan/plan.js';
import { shellTitle, shellWord } from './posts/find-post.js';
import type { Request } from './request.js';
import { exclusively, ProtectedBranchError, runDecision, type Decision } from './run-decision.js';
import { repositoryOf } from './snapshot/read-snapshot.js';

export type { Request };
type Sync = { command: 'sync' } & SyncRequest;

/** After a kill these are planned afresh, since the writer may have typed since. Any other would fail the second time. */
const REPEATABLE: Request['command'][] = [
  'save',
  'sync',
  'schedule',
  'unschedule',
  'edit',
  'publish-due',
  'prune',
];
const PINNING: Request['command'][] = ['publish', 'update-finish', 'discard', 'update-abort'];

export async function runCommand(context: Context, request: Request): Promise<Planned> {
  const key = JSON.stringify(request);
  const result = await exclusively(context, async (recovered) => {
    if (recovered?.request === key && !REPEATABLE.includes(request.command)) return recovered;
    if (request.command === 'sync') return saveThenSync(context, request);
    if (request.command === 'save') return saveThenPush(context, request);
    return runRequest(context, request);
  });
  for (const warning of result.plan.warnings) context.reporter.warn(warning);
  return result;
}

function runRequest(context: Context, request: Request): Promise<Planned> {
  const decision: Decision = {
    key: JSON.stringify(request),
    decide: (snapshot, verifying) => decideAndVerify(snapshot, request, verifying),
    pinsBranches: PINNING.includes(request.command),
  };
  return runDecision(context, decision, pullRequestRemedy(request));
}

/** Saving needs nothing from the remote, and is what a writer waits for most often. */
function offline(context: Context): Context {
  return { ...withPush(context, false), fetch: false };
}

async function saveThenPush(context: Context, request: Request): Promise<Planned> {
  const saved = await runRequest(offline(context), request);
  const [post] = saved.outcome.posts;
  if (!context.config.git.push || context.config.git.workflow === 'off' || !post) return saved;
  return pushAfter(context, saved, {
    command: 'sync',
    names: [post.slug],
    branch: post.branch,
    isPartial: true,
  });
}

async function saveThenSync(context: Context, request: Sync): Promise<Planned> {
  if (context.config.git.workflow === 'off' || !(await repositoryOf(context)))
    throw new TalcError({
      message: 'there is nothing to sync without git',
      remedy: 'Start a repository with: talc init',
    });
  const saved = await runDecision(offline(context), {
    key: 'save all',
    decide: (snapshot) => saveAll(snapshot, request),
  });
  return pushAfter(context, saved, request);
}

/** The second step of a command that saves first. Whatever the network does, the text is committed by now. */
async function pushAfter(context: Context, saved: Planned, request: Sync): Promise<Planned> {
  const isSaved = saved.plan.refs.length > 0 && !context.dryRun;
  let synced: Planned;
  try {
    synced = await syncAroundProtection(
      { ...withPush(context, request.isPartial === true), mustFetch: true },
      request,
    );
  } catch (error) {
    if (!(error instanceof TalcError) || !(isSaved || error instanceof RemoteError) || context.dryRun)
      throw error;
    for (const warning of saved.plan.warnings) context.reporter.warn(warning);
    const again = ['talc sync', ...request.names.map(shellWord)].join(' ');
    const state = {
      message: 'everything is saved here, but nothing was pushed',
      remedy: `To try again: ${again}`,
    };
    throw new TalcError([...error.problems, state], { cause: error });
  }
  const isRepeated = (message: string): boolean => synced.outcome.messages.includes(message);
  const photos = saved.plan.warnings.filter(
    ({ file }) => file !== undefined && mayHoldPosition(file) && !context.dryRun,
  );
  return {
    plan: {
      ...synced.plan,
      steps: context.dryRun ? synced.plan.steps : [...saved.plan.steps, ...synced.plan.steps],
      landing: synced.plan.landing ?? saved.plan.landing,
      warnings: [...photos, ...synced.plan.warnings],
    },
    outcome: {
      ...synced.outcome,
      messages: [...saved.outcome.messages.filter((each) => !isRepeated(each)), ...synced.outcome.messages],
    },
  };
}

/** A protected base branch must not hold back a withdrawal, or the drafts. */
async function syncAroundProtection(context: Context, request: Sync): Promise<Planned> {
  try {
    return await runRequest(context, request);
  } catch (error) {
    if (!(error instanceof ProtectedBranchError)) throw error;
    const rest = await runRequest(context, { ...request, skipsBase: true });
    rest.outcome.failures.push(...error.problems);
    return rest;
  }
}

function pullRequestRemedy(request: Request): string {
  const words = (names: (string | undefined)[]): string[] =>
    names.flatMap((name) => (name === undefined ? [] : shellWord(name)));
  const options = [
    ...('all' in request && request.all ? ['--all'] : []),
    ...('prefer' in request && request.prefer ? ['--prefer', request.prefer] : []),
    '--pr',
  ];
  const command = (...parts: string[]): string =>
    `The branch is protected, so open a pull request: talc ${parts.join(' ')}`;
  switch (request.command) {
    case 'publish':
      return command('publish', ...options, ...words(request.names));
    case 'publish-due':
      return command('publish --due', ...options);
    case 'update-finish':
      return command('update finish', ...options, ...words([request.name]));
    case 'unpublish':
      return command('unpublish --pr', ...words([request.name]));
    case 'rename':
      return command('rename --pr', ...words([request.name]), shellTitle(request.title));
    case 'sync':
      return command('sync --pr');
    default:
      return 'The branch is protected. Run the command with --no-push, then open a pull request: talc sync --pr';
  }
}
