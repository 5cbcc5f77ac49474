import { ATTEMPTS, backOff, GitHubError, pause, type GitHubApi, type Reply } from '../../github/api.js';
import { PAGES_PERMISSION, requestDeployment } from '../../github/pages.js';
import { TalcError } from '../../diagnostics/problem.js';
import type { Reporter } from '../../diagnostics/reporter.js';
import type { BuildVersion } from './build-version.js';
import { REMEDIES } from './remedies.js';

export interface Waiting {
  /** Fires at the time-out, and when the job is cancelled. */
  signal: AbortSignal;
  reporter: Reporter;
}

/** The three functions are asked before each attempt: any of their answers may change during a wait. */
export interface DeploymentRequest extends Waiting {
  artifactId: number;
  isStillWanted: () => Promise<boolean>;
  chooseVersion: () => Promise<BuildVersion>;
  getOidcToken: () => Promise<string>;
}

export interface CreatedDeployment {
  id: string;
  url?: string;
  version: BuildVersion;
}

const SLOWEST_POLL = 5_000;

export function pauseBeforePoll(turn: number, signal: AbortSignal): Promise<void> {
  return pause(Math.min(250 * 1.5 ** turn, SLOWEST_POLL), signal);
}

export function stopped(signal: AbortSignal, remedy = 'Run the job again.'): TalcError {
  const isTimeOut = (signal.reason as Error | undefined)?.name === 'TimeoutError';
  return new TalcError({
    message: `the deployment ${isTimeOut ? 'timed out' : 'was interrupted'}, and is cancelled`,
    remedy: `The last site stays up. ${remedy}`,
  });
}

/** Waits out an outage, and its turn behind another deployment. Undefined once it is no longer wanted. */
export async function createDeployment(
  api: GitHubApi,
  request: DeploymentRequest,
): Promise<CreatedDeployment | undefined> {
  const { artifactId, signal, reporter } = request;
  let failures = 0;
  let waits = 0;
  while (!signal.aborted) {
    if (!(await request.isStillWanted())) return undefined;
    const version = await request.chooseVersion();
    const reply = await requestDeployment(api, artifactId, version.commit, await request.getOidcToken());
    if (reply.status === 200) {
      const url = reply.data.page_url?.replace(/^(?!https?:\/\/)/, 'https://');
      return { id: String(reply.data.id ?? version.commit), url, version };
    }
    if (/in progress deployment/i.test(reply.message)) {
      if (waits === 0) reporter.info('Waiting for another deployment to finish.');
      await pauseBeforePoll(waits++, signal);
    } else if (reply.isTransient && ++failures < ATTEMPTS) await backOff(reply, failures, signal);
    else throw new GitHubError('create the Pages deployment', reply, remedyFor(reply));
  }
  throw stopped(signal);
}

function remedyFor({ status, message }: Reply<unknown>): string {
  if (/missing environment/i.test(message)) return REMEDIES.environment;
  if (/invalid deployment branch/i.test(message))
    return `${REMEDIES.source}\nIf it is set so, allow this branch in Settings → Environments → github-pages.`;
  if (status === 404) return `Pages is off, or the commit is not pushed. ${REMEDIES.source}`;
  return status === 403 ? PAGES_PERMISSION : 'Run the job again, with debug logging.';
}
