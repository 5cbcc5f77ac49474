import { statSync } from 'node:fs';
import { join } from 'node:path';
import { getIDToken } from '@actions/core';
import type { Repository } from '../../git/repository.js';
import { inScratchFolder } from '../../git/scratch.js';
import type { GitHubApi } from '../../github/api.js';
import { messageOf, TalcError } from '../../diagnostics/problem.js';
import type { Reporter } from '../../diagnostics/reporter.js';
import type { Built } from '../../build/build-site.js';
import { listBuiltTree, type BuiltFile } from '../built-tree.js';
import { superseded, type Deployment } from '../deployment.js';
import { isSuperseded } from '../is-superseded.js';
import { awaitDeployment } from './await-deployment.js';
import { chooseBuildVersion } from './build-version.js';
import { createDeployment } from './create-deployment.js';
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

  const artifactId = await uploadSite(files, options);

  // A timer of our own: one from AbortSignal.timeout can be collected while only a combined signal refers to it.
  const timeOut = new AbortController();
  const timer = setTimeout(() => timeOut.abort(new DOMException('', 'TimeoutError')), options.timeout);
  try {
    const waiting = { reporter, signal: AbortSignal.any([options.signal, timeOut.signal]) };
    const created = await createDeployment(api, {
      ...waiting,
      artifactId,
      isStillWanted,
      chooseVersion: () => chooseBuildVersion(api, repository, built.site.config.git.remote, reporter),
      getOidcToken,
    });
    if (!created) return superseded(base);
    await awaitDeployment(api, created, waiting);
    return {
      status: 'deployed',
      commit,
      url: created.url,
      message: `Deployed ${commit.slice(0, 7)} to Pages.`,
    };
  } finally {
    clearTimeout(timer);
  }
}

/** Gives the artifact's id. */
function uploadSite(files: BuiltFile[], options: PagesOptions): Promise<number> {
  return inScratchFolder(async (folder) => {
    const tar = join(folder, 'artifact.tar');
    packTar(files, tar, options.now);
    const { size } = statSync(tar);
    const problem = {
      message: `the site is ${(size / GIB).toFixed(1)} GB, and Pages supports 1 GB`,
      remedy: 'Host large videos and downloads elsewhere.',
    };
    if (size > 10 * GIB) throw new TalcError(problem);
    if (size > GIB) options.reporter.warn(problem);
    return uploadArtifact(options.artifactName, [tar], folder, 1);
  }, options.temporaryFolder);
}

async function getOidcToken(): Promise<string> {
  try {
    return await getIDToken();
  } catch (error) {
    throw new TalcError({
      message: `could not get the OIDC token: ${messageOf(error).replace(/\s+/g, ' ')}`,
      remedy: REMEDIES.idToken,
    });
  }
}
