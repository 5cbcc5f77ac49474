import { describeReply, GitHubError, TRY_LATER, type GitHubApi } from '../../github/api.js';
import { cancelDeployment, pollDeployment } from '../../github/pages.js';
import { TalcError } from '../../diagnostics/problem.js';
import { pauseBeforePoll, stopped, type CreatedDeployment, type Waiting } from './create-deployment.js';
import { REMEDIES } from './remedies.js';

const MAX_POLL_ERRORS = 10;
const FAILURES = new Map([
  ['deployment_failed', TRY_LATER],
  ['deployment_content_failed', 'Pages refused the files. A site has to stay under 1 GB.'],
  [
    'deployment_cancelled',
    'Someone or a later job cancelled it. Run the job again if the site should go live.',
  ],
  ['deployment_lost', TRY_LATER],
]);
const DOUBTFUL = ['deployment_attempt_error', 'unknown_status', 'not_found'];

/** Polls until the deployment is live. One that Talc gives up on is cancelled, so that it cannot go live later. */
export async function awaitDeployment(
  api: GitHubApi,
  { id, version }: CreatedDeployment,
  { signal, reporter }: Waiting,
): Promise<void> {
  const aborted = new Promise<undefined>((resolve) =>
    signal.addEventListener('abort', () => resolve(undefined)),
  );
  const reusedRemedy = version.isReused ? REMEDIES.newCommit : undefined;
  let errors = 0;
  let lastStatus = '';
  let failure: TalcError | undefined;
  for (let turn = 0; !signal.aborted && !failure; turn++) {
    await pauseBeforePoll(turn, signal);
    // The runner kills a cancelled job within seconds, so a slow answer must not hold up the cancelling.
    const reply = signal.aborted ? undefined : await Promise.race([pollDeployment(api, id), aborted]);
    if (!reply) break;
    const { status = '' } = reply.data;
    if (status === 'succeed') return;
    if (FAILURES.has(status))
      throw new TalcError({
        message: `the Pages deployment ended as ${status}`,
        remedy: reusedRemedy ?? FAILURES.get(status),
      });
    if (status !== lastStatus && DOUBTFUL.includes(status))
      reporter.warn({ message: `Pages reports ${status}; still waiting` });
    lastStatus = status;
    if (reply.status !== 200 && ++errors === MAX_POLL_ERRORS)
      failure = new GitHubError("read the deployment's status", reply, TRY_LATER);
  }
  const cancelled = await cancelDeployment(api, id);
  if (cancelled.status !== 204)
    reporter.warn({ message: `could not cancel the deployment: ${describeReply(cancelled)}` });
  throw failure ?? stopped(signal, reusedRemedy);
}
