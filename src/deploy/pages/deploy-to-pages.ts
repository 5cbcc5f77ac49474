import { statSync } from 'node:fs';
import { join } from 'node:path';
import { getIDToken } from '@actions/core';
import type { Repository } from '../../git/repository.js';
import { inScratchFolder } from '../../git/scratch.js';
import { messageOf, TalcError } from '../../diagnostics/problem.js';
import type { Reporter } from '../../diagnostics/reporter.js';
import type { Built } from '../../build/build-site.js';
import { listBuiltTree } from '../built-tree.js';
import { superseded, type Deployment } from '../deployment.js';
import { isSuperseded } from '../is-superseded.js';
import { awaitDeployment, createDeployment } from './create-deployment.js';
import type { GitHubApi } from '../../github/api.js';
import { packTar } from './pack-tar.js';
import { REMEDIES } from './remedies.js';
import { uploadArtifact } from './upload-artifact.js';

const GIB = 1024 ** 3;

export interface PagesOptions {
  api: GitHubApi;
  base: string;
  artifactName: string;
  /** Milliseconds for the deployment, from its creation. */
  timeout: number;
  /** Fires when the job is cancelled. */
  signal: AbortSignal;
  reporter: Reporter;
  now: Date;
  temporaryFolder?: string;
  dryRun?: boolean;
}

export async function deployToPages(
  repository: Repository,
  built: Built,
  options: PagesOptions,
): Promise<Deployment> {
  const { api, base, reporter } = options;
  const { head: commit = '' } = repository;
  const files = listBuiltTree(built);
  const isStillWanted = async (): Promise<boolean> => !(await isSuperseded(repository, built.site, base));
  if (!(await isStillWanted())) return superseded(base);
  if (options.dryRun) return { status: 'planned', message: `Would deploy ${files.length} files to Pages.` };

  const artifactId = await inScratchFolder(async (folder) => {
    const tar = join(folder, 'artifact.tar');
    packTar(files, tar, options.now);
    const { size } = statSync(tar);
    const problem = {
      message: `the site is ${(size / GIB).toFixed(1)} GB, and Pages supports 1 GB`,
      remedy: 'Host large videos and downloads elsewhere.',
    };
    if (size > 10 * GIB) throw new TalcError(problem);
    if (size > GIB) reporter.warn(problem);
    return uploadArtifact(options.artifactName, [tar], folder, 1);
  }, options.temporaryFolder);

  const oidcToken = await getIDToken().catch((error: unknown) => {
    throw new TalcError({
      message: `could not get the OIDC token: ${messageOf(error).replace(/\s+/g, ' ')}`,
      remedy: REMEDIES.idToken,
    });
  });
  const earlier = await api.once<{ status: string }>('GET /pages/deployments/{pages_deployment_id}', {
    pages_deployment_id: commit,
  });
  if (earlier.data.status === 'succeed') {
    reporter.warn({
      message: `commit ${commit.slice(0, 7)} was deployed before, and Pages may go on serving that deployment`,
      remedy: 'If the site looks stale, push a new commit.',
    });
  }

  // A timer of our own: one from AbortSignal.timeout can be collected while only a combined signal refers to it.
  const timeOut = new AbortController();
  const timer = setTimeout(() => timeOut.abort(new DOMException('', 'TimeoutError')), options.timeout);
  try {
    const request = {
      artifactId,
      commit,
      oidcToken,
      reporter,
      signal: AbortSignal.any([options.signal, timeOut.signal]),
    };
    const created = await createDeployment(api, request, isStillWanted);
    if (!created) return superseded(base);
    await awaitDeployment(api, created.id, request);
    const url = created.url?.replace(/^(?!https?:\/\/)/, 'https://');
    return { status: 'deployed', commit, url, message: `Deployed ${commit.slice(0, 7)} to Pages.` };
  } finally {
    clearTimeout(timer);
  }
}
