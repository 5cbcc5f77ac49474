import { loadConfig } from '../config/load-config.js';
import { POST_BRANCH } from '../git/refs.js';
import { locateRepository, type Repository } from '../git/repository.js';
import { messageOf, TalcError } from '../diagnostics/problem.js';
import { listPosts } from '../workflow/inspect.js';
import { build, check } from './build-and-check.js';
import { deploySite } from './deploy-site.js';
import { note, timed, type Job } from './job.js';
import { requireRepository } from './open-job.js';
import { checkPagesSetUp } from './pages-settings.js';
import { previewPullRequest } from './preview-pull-request.js';
import { contextOf, pruneBranches, publishMerged, runWritingCommand } from './run-writing-command.js';

const CHANGES_THE_SITE = ['publish', 'publish-due', 'update-finish', 'unpublish'];

export async function runJob(job: Job): Promise<void> {
  const { inputs, runner, results } = job;
  if (runner.eventName.startsWith('pull_request')) return previewPullRequest(job);
  if (inputs.command === 'build') await buildBranch(job);
  else await writeThenDeploy(job);

  // Only for the summary, so nothing here may fail the run. A command, or pruning, has fetched already.
  const fetch = inputs.command === 'build' && runner.ref !== `refs/heads/${job.base}`;
  const posts = await listPosts({ ...contextOf(job), fetch, dryRun: true }).catch((error) =>
    job.log.debug(messageOf(error)),
  );
  results.waiting = posts?.filter(({ state }) => state !== 'published');
  if (results.outcome?.failures.length) throw new TalcError(results.outcome.failures);
}

async function buildBranch(job: Job): Promise<void> {
  const { runner, config, host, base } = job;
  const repository = await locateRepository(config.root, host.git);
  const names = [runner.ref?.replace(/^refs\/heads\//, '') ?? [], repository?.branch ?? []].flat();
  const other = names.find((name) => name !== base);
  if (other === undefined) return deployBase(job, repository);
  await check(job, await build(job, config), { isLive: false, withDrafts: POST_BRANCH.test(other) });
  note(job, `Not deployed: ${other} is not the base branch, ${base}.`);
}

async function deployBase(job: Job, repository: Repository | undefined): Promise<void> {
  const { runner } = job;
  if (runner.isDeletion) return deploySite(job, { onlyIfMissing: true });
  // A detached checkout is some fixed commit that the user wants built, not the branch.
  const isOnBranch = repository?.branch !== undefined;
  if (isOnBranch) {
    await publishMerged(job);
    await reloadConfigIfMoved(job, repository.head);
  }
  await deploySite(job, { before: runner.before });
  if (isOnBranch) await pruneBranches(job);
}

/** A command brings the checkout up to the remote's tip, which may have another config. */
async function reloadConfigIfMoved(job: Job, before: string | undefined): Promise<void> {
  if ((await requireRepository(job)).head !== before) job.config = await loadConfig(job.config.root, job.log);
}

async function writeThenDeploy(job: Job): Promise<void> {
  const { inputs, results } = job;
  const { command, deploy, dryRun } = inputs;
  const before = (await requireRepository(job)).head;
  const changesSite = CHANGES_THE_SITE.includes(command);
  const isCron = command === 'publish-due';
  // A set-up mistake should show before a post is published, not after. A cron run mostly has nothing to do.
  if (changesSite && deploy === 'pages' && !isCron && !inputs.pullRequest)
    results.siteUrl = await checkPagesSetUp(job);
  await timed(job, 'Command', () => runWritingCommand(job));
  // Renaming changes the site only when the post is live.
  if (
    !(changesSite || (command === 'rename' && results.commit)) ||
    dryRun ||
    (results.pullRequest && !isCron)
  )
    return;

  const { head, branch } = await requireRepository(job);
  if (branch !== job.base)
    return note(job, `Not deployed: ${branch ?? 'this commit'} is not the base branch, ${job.base}.`);
  // A push by the workflow's token starts no other run, so this one deploys.
  await reloadConfigIfMoved(job, before);
  const isNew = results.commit !== undefined || (deploy === 'none' && head !== before);
  await deploySite(job, {
    before: results.commit ? `${results.commit}^` : before,
    onlyIfMissing: isCron && !isNew,
  });
}
