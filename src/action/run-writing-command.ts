import { TalcError } from '../diagnostics/problem.js';
import type { Context } from '../workflow/context.js';
import { propose } from '../workflow/propose.js';
import { ProtectedBranchError, runCommand, type Request } from '../workflow/run-command.js';
import type { Inputs } from './inputs.js';
import { note, type Job } from './job.js';
import { requireRepository } from './open-job.js';

function toRequest({ command, posts, title, at }: Inputs, isRerun: boolean): Request {
  const [name] = posts;
  if (posts.length > 1 && command !== 'publish')
    throw new TalcError({
      message: `the command ${command} takes one post`,
      remedy: 'Run it once for each.',
    });
  switch (command) {
    case 'new':
      return { command, title, mayBeDone: isRerun };
    case 'schedule':
      return { command, name, when: at };
    case 'update-finish':
      return { command, name, mayBeDone: true };
    case 'update-start':
    case 'unpublish':
      return { command, name };
    default:
      return { command: command === 'publish' ? command : 'publish-due', names: posts, catchUp: isRerun };
  }
}

/** The Action always pushes, and so always commits. */
export function contextOf({ config, base, host, log, inputs, runner }: Job): Context {
  const git = {
    ...config.git,
    base,
    push: true,
    workflow: config.git.workflow === 'off' ? 'commit' : config.git.workflow,
  } as const;
  const author = runner.eventName === 'workflow_dispatch' ? runner.actor : undefined;
  const env = {
    ...host.git.env,
    ...(author && { GIT_AUTHOR_NAME: author.name, GIT_AUTHOR_EMAIL: author.email }),
  };
  return {
    config: { ...config, git },
    host: { ...host, git: { ...host.git, env } },
    reporter: log,
    dryRun: inputs.dryRun,
  };
}

/** Runs the command. When branch protection refuses its commit, proposes that as a pull request instead. */
export async function runWritingCommand(job: Job): Promise<void> {
  const { inputs, runner, results, config } = job;
  try {
    const { plan, outcome } = await runCommand(contextOf(job), toRequest(inputs, runner.attempt > 1));
    results.outcome = inputs.dryRun ? { ...outcome, published: [] } : outcome;
    if (!inputs.dryRun) results.commit = plan.landing?.commit;
    for (const line of inputs.dryRun && plan.steps.length > 0
      ? plan.steps.map((step) => `Would ${step}`)
      : outcome.messages)
      note(job, line);
  } catch (error) {
    if (!(error instanceof ProtectedBranchError)) throw error;
    const proposal = await propose(await requireRepository(job), config.git.remote, error.planned);
    if (!proposal) throw error;
    const { openPullRequest } = await import('./open-pull-request.js');
    results.outcome = { ...error.planned.outcome, published: [] };
    results.pullRequest = await openPullRequest(job, proposal);
    note(job, `${proposal.base} is protected, so this waits in a pull request: ${results.pullRequest}`);
  }
}
