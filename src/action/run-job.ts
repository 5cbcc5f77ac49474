import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadConfig, withBuilt } from '../config/load-config.js';
import { refuseEmptyBuild } from '../deploy/built-tree.js';
import { deployWithGit } from '../deploy/deploy-with-git.js';
import { POST_BRANCH } from '../git/refs.js';
import { locateRepository } from '../git/repository.js';
import { messageOf, TalcError } from '../diagnostics/problem.js';
import type { Built } from '../build/build-site.js';
import { changesSince } from '../build/changes-since.js';
import { listPosts } from '../workflow/inspect.js';
import { build, check } from './build-and-check.js';
import { note, timed, type Job } from './job.js';
import { requireRepository } from './open-job.js';
import { contextOf, runWritingCommand } from './run-writing-command.js';

const CHANGES_THE_SITE = ['publish', 'publish-due', 'update-finish', 'unpublish'];
const loadPages = () => import('./pages.js');

export async function runJob(job: Job): Promise<void> {
  const { inputs, runner, results } = job;
  if (runner.eventName.startsWith('pull_request')) return previewPullRequest(job);
  if (inputs.command === 'build') await buildBranch(job);
  else await writeThenDeploy(job);

  // Only for the summary, so nothing here may fail the run.
  const fetch = inputs.command === 'build';
  const posts = await listPosts({ ...contextOf(job), fetch, dryRun: true }).catch((error) =>
    job.log.debug(messageOf(error)),
  );
  results.waiting = posts?.filter(({ state }) => state !== 'published');
  if (results.outcome?.failures.length) throw new TalcError(results.outcome.failures);
}

async function previewPullRequest(job: Job): Promise<void> {
  const { inputs, runner, config } = job;
  if (inputs.command !== 'build') {
    throw new TalcError({
      message: `the command ${inputs.command} cannot run on a pull request`,
      remedy: 'Run it from workflow_dispatch.',
    });
  }
  // Away from the built directory, where a later step might take the drafts for the site.
  const out = join(mkdtempSync(join(runner.temporaryFolder ?? tmpdir(), 'talc-')), 'preview');
  const built = await build(job, withBuilt(config, config.root, out), true);
  if (!inputs.dryRun) await timed(job, 'Upload', async () => (await loadPages()).uploadPreview(job, built));
  await check(job, built, { isLive: false });
}

async function buildBranch(job: Job): Promise<void> {
  const { runner, config, host, base } = job;
  const branch = (await locateRepository(config.root, host.git))?.branch;
  const names = [runner.ref?.replace(/^refs\/heads\//, '') ?? [], branch ?? []].flat();
  const other = names.find((name) => name !== base);
  if (other === undefined) return buildAndDeploy(job, runner.before);
  await check(job, await build(job, config), { isLive: false, withDrafts: POST_BRANCH.test(other) });
  note(job, `Not deployed: ${other} is not the base branch, ${base}.`);
}

async function writeThenDeploy(job: Job): Promise<void> {
  const { inputs, results, log } = job;
  const { command, deploy, dryRun } = inputs;
  const before = (await requireRepository(job)).head;
  const changesSite = CHANGES_THE_SITE.includes(command);
  // A set-up mistake should show before a post is published, not after. A cron run mostly has nothing to do.
  if (changesSite && deploy === 'pages' && command !== 'publish-due')
    results.siteUrl = await (await loadPages()).checkPagesSetUp(job);
  await timed(job, 'Command', () => runWritingCommand(job));

  const { head, branch } = await requireRepository(job);
  if (!changesSite || dryRun || results.pullRequest || (command === 'publish-due' && head === before)) return;
  if (branch !== job.base)
    return note(job, `Not deployed: ${branch ?? 'this commit'} is not the base branch, ${job.base}.`);
  // A push by the workflow's token starts no other run. The base branch may have brought a new config, too.
  job.config = await loadConfig(job.config.root, log);
  await buildAndDeploy(job, results.commit ? `${results.commit}^` : before);
}

async function buildAndDeploy(job: Job, before: string | undefined): Promise<void> {
  const { inputs, results, runner, base } = job;
  const { deploy, dryRun } = inputs;
  const repository = deploy === 'none' ? undefined : await requireRepository(job);
  if (deploy === 'pages') results.siteUrl ??= await (await loadPages()).checkPagesSetUp(job);
  results.siteUrl = job.config.site.url ?? results.siteUrl;
  job.config = { ...job.config, site: { ...job.config.site, url: results.siteUrl } };

  const built = await build(job, job.config);
  await check(job, built, { isLive: true });
  if (!repository || deploy === 'none') {
    results.isChanged = built.added.length + built.changed.length + built.removed.length > 0;
    return;
  }
  // Taking down the last post is the one way to mean an empty site.
  if (inputs.command !== 'unpublish') refuseEmptyBuild(built);
  const deployment = await timed(job, 'Deploy', async () =>
    deploy === 'pages'
      ? (await loadPages()).deployPages(job, repository, built)
      : deployWithGit(repository, built, {
          ...inputs.gitDeploy,
          to: deploy,
          base,
          dryRun,
          serverUrl: runner.serverUrl,
        }),
  );
  results.deployment = deployment;
  results.isChanged = deployment.status === 'deployed';
  results.changes = deployment.changes ?? (await compareWith(job, built, before));
  if (deployment.status === 'superseded')
    job.log.annotate('notice', {
      message: deployment.message,
      remedy: 'The run for the newer commit deploys it.',
    });
  note(job, deployment.message);
}

/** Pages does not tell what it served before, so the summary compares with the commit before. */
async function compareWith(
  job: Job,
  { site }: Built,
  before: string | undefined,
): Promise<Job['results']['changes']> {
  if (!before) return undefined;
  return changesSince(await requireRepository(job), job.config, site, before).catch(
    (error) => void job.log.debug(messageOf(error)),
  );
}
