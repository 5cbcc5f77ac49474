import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withBuilt } from '../config/load-config.js';
import { listBuiltTree } from '../deploy/built-tree.js';
import { locateRepository } from '../git/repository.js';
import { changedPaths, readTree } from '../git/trees.js';
import { textOf } from '../content/post.js';
import { webUrl } from '../github/address.js';
import { GitHubError } from '../github/api.js';
import { TalcError, type Problem } from '../diagnostics/problem.js';
import type { Built } from '../build/build-site.js';
import { build, check, compareWith } from './build-and-check.js';
import { timed, type Job, type Results } from './job.js';
import { requireRepository } from './open-job.js';
import { mergeWarnings } from './run-writing-command.js';

const PREVIEW_DAYS = 7;

/** Builds what a pull request would make of the site, with its drafts, and tells the reviewers about it. */
export async function previewPullRequest(job: Job): Promise<void> {
  const { inputs, runner, config, results } = job;
  if (inputs.command !== 'build') {
    throw new TalcError({
      message: `the command ${inputs.command} cannot run on a pull request`,
      remedy: 'Run it from workflow_dispatch.',
    });
  }
  // Away from the built directory, where a later step might take the drafts for the site.
  const out = join(mkdtempSync(join(runner.temporaryFolder ?? tmpdir(), 'talc-')), 'preview');
  const built = await build(job, withBuilt(config, config.root, out), true);
  const baseCommit = await findBaseCommit(job);
  results.changes = await compareWith(job, built, baseCommit, true);
  if (baseCommit && results.changes) results.reviewedPosts = await listReviewedPosts(job, built, baseCommit);
  if (!inputs.dryRun) await timed(job, 'Upload', () => uploadPreview(job, built));
  results.mergeWarnings = await warnOfMerge(job, built);
  await check(job, built, { isLive: false });
}

/** These are about the merge and not the site, so `strict` does not count them. */
async function warnOfMerge(job: Job, { site }: Built): Promise<Problem[]> {
  const warnings = await mergeWarnings(job, site).catch((error: unknown) => {
    if (!(error instanceof GitHubError)) throw error;
    return error.problems;
  });
  for (const warning of warnings) job.log.annotate('warning', warning);
  return warnings;
}

/** The first parent of the test merge is the base as it is now. The event may name an older one. */
async function findBaseCommit({ config, host, runner }: Job): Promise<string | undefined> {
  const repository = await locateRepository(config.root, host.git);
  if (!repository?.head) return undefined;
  // Not HEAD^, which a checkout of depth 1 does not have.
  const [header = ''] = (await repository.git.run(['cat-file', 'commit', 'HEAD'])).split('\n\n');
  const parents = [...header.matchAll(/^parent (\w+)$/gm)].map(([, commit]) => commit);
  const isTestMerge = parents.length === 2 && repository.head !== runner.pullRequest?.headCommit;
  return isTestMerge ? parents[0] : runner.pullRequest?.baseCommit;
}

async function listReviewedPosts(
  job: Job,
  { site }: Built,
  baseCommit: string,
): Promise<Results['reviewedPosts']> {
  const { git, head, prefix } = await requireRepository(job);
  const paths = new Set(changedPaths(await readTree(git, baseCommit), await readTree(git, head)));
  return site.posts
    .filter(({ post }) => paths.has(prefix + post.path))
    .map(({ post, path, slug, body }) => {
      const { words, minutes } = body.reading;
      return { title: textOf(post, 'title') ?? slug, page: path, words, minutes };
    });
}

/** The preview is a convenience, so its failure is no finding, and fails no check. */
async function uploadPreview({ runner, log, results }: Job, built: Built): Promise<void> {
  const { uploadArtifact } = await import('../deploy/pages/upload-artifact.js');
  const name = `talc-preview-${runner.attempt}`;
  const files = listBuiltTree(built).map(({ location }) => location);
  try {
    const id = await uploadArtifact(name, files, built.directory, PREVIEW_DAYS);
    results.previewUrl = webUrl(runner, `actions/runs/${runner.runId}/artifacts/${id}`);
    log.info(`Uploaded the site, with its drafts, as the artifact ${name}.`);
  } catch (error) {
    if (!(error instanceof TalcError)) throw error;
    const message = `there is no preview: ${error.problems[0]?.message}`;
    log.annotate('warning', { message, remedy: 'To see the site, check the branch out and run: talc serve' });
    results.notes.push(`There is no preview: ${error.problems[0]?.message}`);
  }
}
