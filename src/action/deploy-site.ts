import { randomUUID } from 'node:crypto';
import { isEmptyBuild, refuseEmptyBuild } from '../deploy/built-tree.js';
import { deployWithGit } from '../deploy/deploy-with-git.js';
import type { Deployment } from '../deploy/deployment.js';
import { DEFAULT_BRANCH } from '../deploy/git-target.js';
import type { Repository } from '../git/repository.js';
import type { Built } from '../build/build-site.js';
import { build, check, compareWith } from './build-and-check.js';
import { apiOf } from './github.js';
import { note, timed, type Job } from './job.js';
import { requireRepository } from './open-job.js';
import { checkBranchIsServed, checkPagesSetUp, isMissingFromPages } from './pages-settings.js';

export interface DeployOptions {
  /** The commit that the summary compares the site with. */
  before?: string;
  /** Nothing new was published: deploy only what an earlier run failed to. */
  onlyIfMissing?: boolean;
}

/** Builds the base branch, which is checked out, checks it, and deploys it as the inputs say. */
export async function deploySite(job: Job, { before, onlyIfMissing }: DeployOptions): Promise<void> {
  const { inputs, results } = job;
  const { deploy } = inputs;
  if (deploy === 'none') return onlyIfMissing ? undefined : buildOnly(job);
  const repository = await requireRepository(job);
  const isForPages = deploy === 'pages' || deploy === 'later';
  // A deploy with git finds out by itself that the branch has this site already.
  if (onlyIfMissing && isForPages && !(await isMissingFromPages(job, repository.head ?? ''))) return;
  if (deploy === 'later') {
    results.needsDeploy = !inputs.dryRun;
    return note(job, `The tip of ${job.base} is not live yet. A later job deploys it.`);
  }

  if (deploy === 'pages') results.siteUrl ??= await checkPagesSetUp(job);
  const built = await buildLiveSite(job);
  if (onlyIfMissing && isEmptyBuild(built)) return;
  // Taking down the last post is the one way to mean an empty site.
  if (inputs.command !== 'unpublish') refuseEmptyBuild(built);
  const deployment = await timed(job, 'Deploy', () =>
    deploy === 'pages' ? deployPages(job, repository, built) : deployBranch(job, repository, built, deploy),
  );
  results.deployment = deployment;
  results.isChanged = deployment.status === 'deployed';
  results.changes = deployment.changes ?? (await compareWith(job, built, before)) ?? built;
  if (deployment.status === 'superseded')
    job.log.annotate('notice', {
      message: deployment.message,
      remedy: 'The run for the newer commit deploys it.',
    });
  note(job, deployment.message);
}

async function buildLiveSite(job: Job): Promise<Built> {
  const { results } = job;
  results.siteUrl = job.config.site.url ?? results.siteUrl;
  job.config = { ...job.config, site: { ...job.config.site, url: results.siteUrl } };
  const built = await build(job, job.config);
  results.changes = built;
  await check(job, built, { isLive: true });
  return built;
}

async function buildOnly(job: Job): Promise<void> {
  const { added, changed, removed } = await buildLiveSite(job);
  job.results.isChanged = added.length + changed.length + removed.length > 0;
}

async function deployBranch(
  job: Job,
  repository: Repository,
  built: Built,
  to: 'branch' | 'commit',
): Promise<Deployment> {
  const { inputs, runner, base } = job;
  const { gitDeploy, dryRun } = inputs;
  const deployment = await deployWithGit(repository, built, {
    ...gitDeploy,
    to,
    base,
    dryRun,
    serverUrl: runner.serverUrl,
  });
  if (deployment.status === 'deployed' && inputs.token && !gitDeploy.repository)
    await checkBranchIsServed(job, to === 'commit' ? base : (gitDeploy.branch ?? DEFAULT_BRANCH));
  return deployment;
}

async function deployPages(job: Job, repository: Repository, built: Built): Promise<Deployment> {
  const { inputs, runner, base, log, host } = job;
  const { deployToPages } = await import('../deploy/pages/deploy-to-pages.js');
  const cancelled = new AbortController();
  const cancel = (): void => cancelled.abort();
  process.on('SIGINT', cancel).on('SIGTERM', cancel);
  try {
    return await deployToPages(repository, built, {
      api: apiOf(job),
      base,
      // Never the same twice, since the artifacts of a run's earlier attempts stay.
      artifactName: `github-pages-${runner.attempt}-${randomUUID().slice(0, 8)}`,
      timeout: inputs.timeout * 1000,
      signal: cancelled.signal,
      reporter: log,
      now: new Date(host.now()),
      temporaryFolder: runner.temporaryFolder,
      dryRun: inputs.dryRun,
    });
  } finally {
    process.off('SIGINT', cancel).off('SIGTERM', cancel);
  }
}
