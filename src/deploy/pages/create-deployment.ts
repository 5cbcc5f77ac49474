import { TalcError } from '../../diagnostics/problem.js';
import type { Reporter } from '../../diagnostics/reporter.js';
import { describeReply, pause, type GitHubApi, type Reply } from '../../github/api.js';
import { REMEDIES } from './remedies.js';

export interface DeploymentRequest {
  artifactId: number;
  commit: string;
  oidcToken: string;
  /** Fires at the time-out, and when the job is cancelled. */
  signal: AbortSignal;
  reporter: Reporter;
}

interface Created {
  id: string | number;
  status_url: string;
  page_url: string;
}

const SLOWEST_POLL = 5_000;
const MAX_POLL_ERRORS = 10;
const FAILURES: Record<string, string> = {
  deployment_failed: REMEDIES.later,
  deployment_content_failed: 'Pages refused the files. A site has to stay under 1 GB.',
  deployment_cancelled: 'Someone or a later job cancelled it. Run the job again if the site should go live.',
  deployment_lost: REMEDIES.later,
};

function slowly(turn: number, signal: AbortSignal): Promise<void> {
  return pause(Math.min(250 * 1.5 ** turn, SLOWEST_POLL), signal);
}

function stopped(signal: AbortSignal): TalcError {
  const isTimeOut = (signal.reason as Error | undefined)?.name === 'TimeoutError';
  return new TalcError({
    message: `the deployment ${isTimeOut ? 'timed out' : 'was interrupted'}, and is cancelled`,
    remedy: 'The last site stays up. Run the job again.',
  });
}

/** Waits its turn behind another deployment. Undefined when `isStillWanted` says no before it is made. */
export async function createDeployment(
  api: GitHubApi,
  request: DeploymentRequest,
  isStillWanted: () => Promise<boolean>,
): Promise<{ id: string; url?: string } | undefined> {
  const { artifactId, commit, oidcToken, signal, reporter } = request;
  for (let turn = 0; !signal.aborted; turn++) {
    if (!(await isStillWanted())) return undefined;
    const reply = await api.call<Created>('POST /pages/deployments', {
      artifact_id: artifactId,
      pages_build_version: commit,
      oidc_token: oidcToken,
    });
    const { id, status_url: statusUrl, page_url: url } = reply.data;
    if (reply.status === 200)
      return {
        id: String(
          id ??
            statusUrl
              ?.replace(/\/status$/, '')
              .split('/')
              .at(-1) ??
            commit,
        ),
        url,
      };
    if (!/in progress deployment/i.test(reply.message)) {
      throw new TalcError({
        message: `could not create the Pages deployment: ${describeReply(reply)}`,
        remedy: remedyFor(reply),
      });
    }
    if (turn === 0) reporter.info('Waiting for another deployment to finish.');
    await slowly(turn, signal);
  }
  throw stopped(signal);
}

function remedyFor({ status, message, isTransient }: Reply<unknown>): string {
  if (/missing environment/i.test(message)) return REMEDIES.environment;
  if (/invalid deployment branch/i.test(message))
    return `${REMEDIES.source}\nIf it is set so, allow this branch in Settings → Environments → github-pages.`;
  if (isTransient) return REMEDIES.later;
  if (status === 404) return `Pages is off, or the commit is not pushed. ${REMEDIES.source}`;
  return (
    { 401: REMEDIES.token, 403: REMEDIES.pagesPermission }[status] ?? 'Run the job again, with debug logging.'
  );
}

/** Polls until the deployment is live. One that Talc gives up on is cancelled, so that it cannot go live later. */
export async function awaitDeployment(
  api: GitHubApi,
  id: string,
  { signal, reporter }: DeploymentRequest,
): Promise<void> {
  const parameters = { pages_deployment_id: id };
  const aborted = new Promise<undefined>((resolve) =>
    signal.addEventListener('abort', () => resolve(undefined)),
  );
  let [errors, last, failure] = [0, '', undefined as TalcError | undefined];
  for (let turn = 0; !signal.aborted && !failure; turn++) {
    await slowly(turn, signal);
    // The runner kills a cancelled job within seconds, so a slow answer must not hold up the cancelling.
    const reply = signal.aborted
      ? undefined
      : await Promise.race([
          api.once<{ status: string }>('GET /pages/deployments/{pages_deployment_id}', parameters),
          aborted,
        ]);
    if (!reply) break;
    const { status = '' } = reply.data;
    if (status === 'succeed') return;
    if (Object.hasOwn(FAILURES, status))
      throw new TalcError({ message: `the Pages deployment ended as ${status}`, remedy: FAILURES[status] });
    if (status !== last && /^(deployment_attempt_error|unknown_status|not_found)$/.test(status))
      reporter.warn({ message: `Pages reports ${status}; still waiting` });
    last = status;
    if (reply.status !== 200 && ++errors === MAX_POLL_ERRORS) {
      failure = new TalcError({
        message: `could not read the deployment's status: ${describeReply(reply)}`,
        remedy: REMEDIES.later,
      });
    }
  }
  const cancelled = await api.once('POST /pages/deployments/{pages_deployment_id}/cancel', parameters);
  if (cancelled.status !== 204)
    reporter.warn({ message: `could not cancel the deployment: ${describeReply(cancelled)}` });
  throw failure ?? stopped(signal);
}
