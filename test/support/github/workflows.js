// The REST routes for workflows and their runs.
import { git } from '../git.js';
import { failure, FORBIDDEN, NOT_FOUND, ok } from './replies.js';
import { trigger, workflowsAt } from './workflow-runs.js';

const workflowOf = (github, id) => workflowsAt(github)[id - 1];
const jobsOf = (run) =>
  Object.entries(run.jobs).map(([name, job], index) => ({ id: run.id * 10 + index, name, ...job }));

/** Errors of a queued run surface when the test ends, through `github.idle`. */
const inBackground = (runs) => void runs.catch(() => {});

export function branchTips(github) {
  const rows = git(github.origin, 'for-each-ref', '--format=%(refname) %(objectname)', 'refs/heads');
  return new Map(
    rows
      .split('\n')
      .filter(Boolean)
      .map((row) => row.split(' ')),
  );
}

/** What GitHub does by itself after a push that was not made with the workflow's token. */
export function afterPush(github, tipsBefore) {
  // A new user site serves its first branch unasked.
  if (tipsBefore.size === 0 && github.name.endsWith('.github.io'))
    Object.assign(github, { buildType: 'legacy', source: { branch: 'main', path: '/' } });
  if (!github.runsWorkflows) return;
  for (const [ref, tip] of branchTips(github)) {
    const before = tipsBefore.get(ref) ?? '0'.repeat(40);
    if (tip !== before) inBackground(trigger(github, 'push', { ref, payload: { before } }));
  }
}

export const WORKFLOW_ROUTES = {
  'GET /actions/workflows'(github) {
    const workflows = workflowsAt(github).map(({ path, name }, index) => ({
      id: index + 1,
      name,
      path,
      state: github.workflowStates[path] ?? 'active',
    }));
    return ok({ total_count: workflows.length, workflows });
  },

  'PUT /actions/workflows/{workflow_id}/enable'(github, { isUser }, id) {
    if (!isUser) return FORBIDDEN;
    delete github.workflowStates[workflowOf(github, id).path];
    return { status: 204 };
  },

  'POST /actions/workflows/{workflow_id}/dispatches'(github, { body: { ref, inputs = {} }, isUser }, id) {
    const { path, on } = workflowOf(github, id);
    if (!isUser) return FORBIDDEN;
    if (github.workflowStates[path])
      return failure(422, "Cannot trigger a 'workflow_dispatch' on a disabled workflow");
    if (!('workflow_dispatch' in on))
      return failure(422, "Workflow does not have 'workflow_dispatch' trigger");
    if (Object.keys(inputs).some((name) => !on.workflow_dispatch?.inputs?.[name]))
      return failure(422, 'Unexpected inputs provided');
    inBackground(trigger(github, 'workflow_dispatch', { ref: `refs/heads/${ref}`, inputs, only: path }));
    return { status: 204 };
  },

  'GET /actions/workflows/{workflow_id}/runs'(github, { query }, id) {
    const { path } = workflowOf(github, id);
    const runs = github.runs
      .filter((run) => run.path === path && run.ref === `refs/heads/${query.get('branch')}`)
      .map(({ id: runId, sha, status, conclusion = null }) => ({
        id: runId,
        html_url: `${github.serverUrl}/${github.name}/actions/runs/${runId}`,
        head_sha: sha,
        status,
        conclusion,
      }));
    return ok({ total_count: runs.length, workflow_runs: runs.reverse() });
  },

  'GET /actions/runs/{run_id}/jobs'(github, _, id) {
    const jobs = jobsOf(github.runs[id - 1]).map(({ id: jobId, name, result: conclusion }) => ({
      id: jobId,
      name,
      conclusion,
      steps: [{ name: 'Run Talc', conclusion }],
    }));
    return ok({ total_count: jobs.length, jobs });
  },

  'GET /check-runs/{check_run_id}/annotations'(github, _, id) {
    const job = github.runs.flatMap(jobsOf).find((each) => each.id === Number(id));
    if (!job) return NOT_FOUND;
    const messages = job.talc.errors.split(/^::error.*?::/m).filter(Boolean);
    return ok(messages.map((message) => ({ annotation_level: 'failure', message: message.trim() })));
  },
};
