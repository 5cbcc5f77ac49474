import { findUnservedTarget, readPagesUrl } from '../deploy/pages/pages-source.js';
import { REMEDIES } from '../deploy/pages/remedies.js';
import { GitHubError } from '../github/api.js';
import { isDeployed, readPagesSite } from '../github/pages.js';
import { TalcError } from '../diagnostics/problem.js';
import { apiOf } from './github.js';
import type { Job } from './job.js';

/** The site's address. Throws the remedy for whatever is known to stand in the way of a deployment. */
export async function checkPagesSetUp(job: Job): Promise<string> {
  const url = await readPagesUrl(apiOf(job), job.base);
  if (!job.runner.hasIdToken)
    throw new TalcError({
      message: 'the job cannot get the OIDC token that Pages asks for',
      remedy: REMEDIES.idToken,
    });
  return url;
}

/** Whether Pages is set up and has never served this commit. A cron run with nothing due must not fail over it. */
export async function isMissingFromPages(job: Job, commit: string): Promise<boolean> {
  try {
    if (await isDeployed(apiOf(job), commit)) return false;
    await readPagesUrl(apiOf(job), job.base);
    return true;
  } catch (error) {
    if (!(error instanceof TalcError)) throw error;
    for (const problem of error.problems) job.log.warn(problem);
    return false;
  }
}

/** Warns if Pages serves something other than the branch that the site was just pushed to. */
export async function checkBranchIsServed(job: Job, branch: string): Promise<void> {
  try {
    const site = await readPagesSite(apiOf(job));
    // With Pages off, the branch is for some other host.
    const problem = site && findUnservedTarget(site, branch);
    if (problem) job.log.warn(problem);
  } catch (error) {
    if (!(error instanceof GitHubError)) throw error;
    // A job that deploys with git needs no access to Pages.
    job.log.debug(error.message);
  }
}
