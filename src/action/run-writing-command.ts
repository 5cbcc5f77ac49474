import { diskFiles } from '../fs/project-files.js';
import { POST_BRANCH } from '../git/refs.js';
import { textOf } from '../content/post.js';
import { messageOf, problemsOf, TalcError, type Problem } from '../diagnostics/problem.js';
import type { Site } from '../build/site.js';
import { withPush, type Context } from '../workflow/context.js';
import type { Planned } from '../workflow/plan/plan.js';
import { isPastDue } from '../workflow/posts/due-time.js';
import { commandFor, findMergedPosts, warnBeforeMerge } from '../workflow/review/merged-posts.js';
import { runReview } from '../workflow/review/run-review.js';
import { runCommand, type Request } from '../workflow/run-command.js';
import { ProtectedBranchError } from '../workflow/run-decision.js';
import { isNamedAfter } from '../workflow/snapshot/own-posts.js';
import { apiOf } from './github.js';
import type { Inputs } from './inputs.js';
import { note, type Job } from './job.js';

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
    case 'rename':
      return { command, name, title };
    case 'update-finish':
      return { command, name, mayBeDone: true };
    case 'update-start':
    case 'unschedule':
    case 'unpublish':
    case 'discard':
      return { command, name };
    case 'publish':
      return { command, names: posts };
    default:
      return { command: 'publish-due', names: [], catchUp: isRerun };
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

export function runWritingCommand(job: Job): Promise<void> {
  return runRequest(job, toRequest(job.inputs, job.runner.attempt > 1));
}

/** Runs a command. When branch protection refuses its commit, proposes that as a pull request instead. */
async function runRequest(job: Job, request: Request): Promise<void> {
  const { inputs, results } = job;
  const { plan, outcome } = await (inputs.pullRequest
    ? proposeInstead(job, request)
    : runCommand(contextOf(job), request).catch((error: unknown) => {
        if (!(error instanceof ProtectedBranchError)) throw error;
        note(job, `${job.base} is protected: ${error.reason}`);
        return proposeInstead(job, request, error.reason);
      }));
  const before = results.outcome;
  results.outcome = {
    messages: [...(before?.messages ?? []), ...outcome.messages],
    posts: [...(before?.posts ?? []), ...outcome.posts],
    published: [...(before?.published ?? []), ...(inputs.dryRun ? [] : outcome.published)],
    failures: [...(before?.failures ?? []), ...outcome.failures],
  };
  if (!inputs.dryRun) results.commit = plan.landing?.commit ?? results.commit;
  const lines =
    inputs.dryRun && plan.steps.length > 0 ? plan.steps.map((step) => `Would ${step}`) : outcome.messages;
  // The way back from a discard is a ref of the runner's clone, which ends with the job.
  for (const line of lines.filter((each) => !each.includes('talc restore'))) note(job, line);
  const [dropped] = request.command === 'discard' && !inputs.dryRun ? plan.pushes : [];
  if (dropped?.lease)
    note(job, `Its last commit was ${dropped.lease}. A clone that has the draft can push it again.`);
}

async function proposeInstead(job: Job, request: Request, refusal?: string): Promise<Planned> {
  const api = apiOf(job);
  const reviewed = await runReview(contextOf(job), request, {
    github: { address: api.address, api },
    isFromWorkflow: true,
    refusal,
  });
  job.results.pullRequest ??= reviewed.pullRequests[0];
  return reviewed;
}

/** Deletes the finished branches. This is only tidying, so a failure is no more than a line in the log. */
export async function pruneBranches(job: Job): Promise<void> {
  try {
    const { plan, outcome } = await runCommand(contextOf(job), { command: 'prune' });
    const deleted = plan.pushes.filter(({ to }) => !to).map(({ branch }) => branch);
    if (deleted.length > 0)
      note(job, `${job.inputs.dryRun ? 'Would delete' : 'Deleted'} what is finished: ${deleted.join(', ')}`);
    for (const message of outcome.messages) note(job, message);
  } catch (error) {
    job.log.info(`Finished branches were not deleted: ${messageOf(error)}`);
  }
}

/** After a push to the base branch: publishes or finishes the posts whose branches it merged. True if that made a commit. */
export async function publishMerged(job: Job): Promise<boolean> {
  const { config, inputs, runner, results, log } = job;
  const context = contextOf(job);
  const isWaiting = [config.drafts, config.updating].some(
    (folder) => diskFiles(config.root).list(folder).length > 0,
  );
  if (!runner.before || !isWaiting) return false;
  const api = inputs.token ? apiOf(job) : undefined;
  // The push has to be deployed all the same.
  const merged = await findMergedPosts(withPush(context, false), runner.before, api).catch(
    (error: unknown) => {
      log.warn({
        message: `could not look for merged drafts: ${messageOf(error)}`,
        remedy: 'Run the job again.',
      });
      return [];
    },
  );
  for (const post of merged) {
    const { path, title, isUpdate, isDue } = post;
    if (!config.git.publishOnMerge) {
      log.warn({
        file: path,
        message: `"${title}" is merged, but not live, since git.publishOnMerge is off`,
        remedy: `Run: ${commandFor(post)} --push`,
      });
      continue;
    }
    try {
      await runRequest(
        job,
        isUpdate
          ? { command: 'update-finish', name: path }
          : { command: isDue ? 'publish-due' : 'publish', names: [path] },
      );
    } catch (error) {
      // The rest of the push is still deployed. The run fails at its end.
      const failures = problemsOf(error);
      if (!failures) throw error;
      (results.outcome ??= { messages: [], posts: [], published: [], failures: [] }).failures.push(
        ...failures,
      );
    }
  }
  return results.commit !== undefined;
}

/** For the check of a pull request from a post's branch: what its merge will not do. `site` is built with its drafts. */
export async function mergeWarnings(job: Job, site: Site): Promise<Problem[]> {
  const { config, inputs, runner } = job;
  const head = runner.pullRequest?.head ?? '';
  const waiting = site.posts.filter(
    ({ state }) => POST_BRANCH.test(head) && state === (head.startsWith('draft/') ? 'draft' : 'updating'),
  );
  const found =
    waiting.find(({ post }) => isNamedAfter(config, head, post)) ??
    (waiting.length === 1 ? waiting[0] : undefined);
  if (!found) return [];
  const { post, slug, state } = found;
  const isHeld = state === 'draft' && !isPastDue(config, post, job.host.now());
  const summary = {
    path: post.path,
    slug,
    isUpdate: state === 'updating',
    publishAt: isHeld ? textOf(post, 'publish_at') : undefined,
  };
  const warning = await warnBeforeMerge(
    config,
    { base: job.base, post: summary },
    inputs.token ? apiOf(job) : undefined,
  );
  return warning ? [warning] : [];
}
