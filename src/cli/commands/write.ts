import { join, resolve } from 'node:path';
import type { Config } from '../../config/config.js';
import type { Context } from '../../workflow/context.js';
import type { Planned } from '../../workflow/plan/plan.js';
import { runCommand, type Request } from '../../workflow/run-command.js';
import { repositoryOf } from '../../workflow/snapshot/read-snapshot.js';
import { openInEditor } from '../launch.js';
import { UsageError, type Exit, type Session } from '../session.js';
import { contextFor, inProject, type ContextFlags } from './workflow-context.js';

export interface WritingFlags extends ContextFlags {
  edit?: boolean;
  pr?: boolean;
}

export async function runWrite(session: Session, typed: Request, flags: WritingFlags): Exit {
  const { cwd, terminal } = session;
  if (flags.pr && flags.push === false) throw new UsageError('--pr has to push');
  const context = await contextFor(session, flags);
  const request = located(typed, cwd, context.config);
  const { plan, outcome, pullRequests } = flags.pr
    ? await runWithPullRequest(context, request)
    : { ...(await runCommand(context, request)), pullRequests: [] };
  const { posts, published, failures } = outcome;
  const pushed = plan.pushes.map(({ branch }) => branch);
  const aboutCron = request.command === 'schedule' ? await checkSchedule(context, { plan, outcome }) : [];
  const lines = flags.dryRun
    ? describePlan({ plan, outcome })
    : [...describeResult(context, request, { plan, outcome }), ...aboutCron];
  for (const problem of failures) terminal.problem('error', problem);
  const commit = plan.landing?.commit ?? null;
  terminal.result(
    {
      posts,
      published,
      pushed,
      commit,
      pullRequests,
      dryRun: flags.dryRun ?? false,
      steps: plan.steps,
      errors: failures,
    },
    lines,
  );
  if (flags.edit && !flags.dryRun && posts[0])
    openInEditor(join(context.config.root, posts[0].path), terminal);
  return failures.length > 0 ? 1 : 0;
}

function located(request: Request, cwd: string, config: Config): Request {
  if ('names' in request)
    return { ...request, names: request.names.map((name) => inProject(name, cwd, config)) };
  if (request.command === 'new') return { ...request, from: request.from && resolve(cwd, request.from) };
  return request.name === undefined ? request : { ...request, name: inProject(request.name, cwd, config) };
}

async function runWithPullRequest(
  context: Context,
  request: Request,
): Promise<Planned & { pullRequests: string[] }> {
  const { findGitHub } = await import('../../github/find-github.js');
  const { runReview } = await import('../../workflow/review/run-review.js');
  const repository = await repositoryOf(context);
  return runReview(context, request, {
    github: repository && (await findGitHub(repository.git, context.config.git.remote)),
  });
}

/** Warns of what may keep GitHub's cron from publishing a draft, and gives the lines for what was put right. */
async function checkSchedule(context: Context, { plan, outcome }: Planned): Promise<string[]> {
  const due = outcome.posts[0]?.publishAt;
  const repository = await repositoryOf(context);
  if (due === undefined || !repository) return [];
  const { checkCron } = await import('../../workflow/connect/check-cron.js');
  const { messages, warnings } = await checkCron(context, repository, due, {
    isPushed: plan.pushes.length > 0 || context.config.git.push,
  });
  for (const warning of warnings) context.reporter.warn(warning);
  return messages;
}

function describePlan({ plan, outcome }: Planned): string[] {
  if (plan.steps.length === 0) return outcome.messages;
  return ['Would do this, and did nothing:', ...plan.steps.map((step) => step.replace(/^/gm, '  '))];
}

function describeResult({ config }: Context, { command }: Request, { plan, outcome }: Planned): string[] {
  const { messages, posts, published, failures } = outcome;
  const addresses = posts.flatMap(({ slug, address }) =>
    address && published.includes(slug) ? [`Address: ${address}`] : [],
  );
  const lines = [...messages, ...addresses];
  if (plan.pushes.length > 0)
    return [
      ...lines,
      `Pushed to ${config.git.remote}: ${plan.pushes.map(({ branch, to }) => (to ? branch : `${branch} (deleted)`)).join(', ')}`,
    ];
  if (published.length > 0 && plan.landing) return [...lines, 'It goes live with your next push: talc sync'];
  return command === 'sync' && failures.length === 0
    ? [...lines, `In sync with ${config.git.remote}`]
    : lines;
}
