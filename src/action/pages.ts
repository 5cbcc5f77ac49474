import { randomUUID } from 'node:crypto';
import { listBuiltTree } from '../deploy/built-tree.js';
import type { Deployment } from '../deploy/deployment.js';
import { deployToPages } from '../deploy/pages/deploy-to-pages.js';
import { readPagesUrl } from '../deploy/pages/pages-site.js';
import { REMEDIES } from '../deploy/pages/remedies.js';
import { uploadArtifact } from '../deploy/pages/upload-artifact.js';
import type { Repository } from '../git/repository.js';
import { TalcError } from '../diagnostics/problem.js';
import type { Built } from '../build/build-site.js';
import { apiOf } from './github.js';
import { note, type Job } from './job.js';

const PREVIEW_DAYS = 7;

/** The site's address. Throws the remedy for whatever is known to stand in the way of a deployment. */
export async function checkPagesSetUp(job: Job): Promise<string> {
  const url = await readPagesUrl(apiOf(job));
  if (!job.runner.hasIdToken)
    throw new TalcError({
      message: 'the job cannot get the OIDC token that Pages asks for',
      remedy: REMEDIES.idToken,
    });
  return url;
}

export async function deployPages(job: Job, repository: Repository, built: Built): Promise<Deployment> {
  const { inputs, runner, base, log, host } = job;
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

export async function uploadPreview(job: Job, built: Built): Promise<void> {
  const name = `talc-preview-${job.runner.attempt}`;
  const files = listBuiltTree(built).map(({ location }) => location);
  await uploadArtifact(name, files, built.directory, PREVIEW_DAYS);
  note(job, `Uploaded the site, with its drafts, as the artifact ${name}.`);
}
