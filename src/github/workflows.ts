import { dataOf, type GitHubApi } from './api.js';

export interface Workflow {
  id: number;
  /** From the top of the repository. */
  path: string;
  /** `active`, `disabled_inactivity`, `disabled_manually` and so on. */
  state: string;
}

export interface WorkflowRun {
  id: number;
  url: string;
  commit: string;
  /** `queued`, `in_progress`, `completed` and so on. */
  status: string;
  /** Once it is completed: `success`, `failure`, `cancelled` and so on. */
  conclusion?: string;
}

interface RunData {
  id: number;
  html_url: string;
  head_sha: string;
  status: string;
  conclusion: string | null;
}

interface JobData {
  id: number;
  name: string;
  conclusion: string | null;
  steps?: { name: string; conclusion: string | null }[];
}

const READ = 'The token needs read access to Actions.';
const WRITE = 'The token needs write access to Actions, and Actions must be on in Settings → Actions.';

function toRun({ id, html_url: url, head_sha: commit, status, conclusion }: RunData): WorkflowRun {
  return { id, url, commit, status, conclusion: conclusion ?? undefined };
}

export async function listWorkflows(api: GitHubApi): Promise<Workflow[]> {
  const reply = await api.call<{ workflows: Workflow[] }>('GET /actions/workflows', { per_page: 100 });
  return dataOf(reply, 'list the workflows', READ).workflows.map(({ id, path, state }) => ({
    id,
    path,
    state,
  }));
}

export async function enableWorkflow(api: GitHubApi, { id, path }: Workflow): Promise<void> {
  const reply = await api.call('PUT /actions/workflows/{workflow_id}/enable', { workflow_id: id });
  dataOf(reply, `turn ${path} on`, WRITE);
}

export async function dispatchWorkflow(
  api: GitHubApi,
  { id, path }: Workflow,
  branch: string,
  inputs: Record<string, string>,
): Promise<void> {
  const parameters = { workflow_id: id, ref: branch, inputs };
  const reply = await api.call('POST /actions/workflows/{workflow_id}/dispatches', parameters);
  const unfit = 'Give it the workflow_dispatch trigger that talc init --upgrade shows, or push a commit.';
  dataOf(reply, `start ${path}`, reply.status === 422 ? unfit : WRITE);
}

/** A workflow's latest runs on a branch, newest first. */
export async function listRuns(api: GitHubApi, { id }: Workflow, branch: string): Promise<WorkflowRun[]> {
  const reply = await api.call<{ workflow_runs: RunData[] }>('GET /actions/workflows/{workflow_id}/runs', {
    workflow_id: id,
    branch,
    per_page: 10,
  });
  return dataOf(reply, 'list the workflow runs', READ).workflow_runs.map(toRun);
}

/** Why a run failed: its error annotations, or else the name of the step. Empty when GitHub tells neither. */
export async function explainFailedRun(api: GitHubApi, run: WorkflowRun): Promise<string[]> {
  const reply = await api.call<{ jobs: JobData[] }>('GET /actions/runs/{run_id}/jobs', { run_id: run.id });
  const job = dataOf(reply, 'read the failed run', READ).jobs.find(
    ({ conclusion }) => conclusion === 'failure',
  );
  if (!job) return [];
  // A fine-grained token cannot read annotations. The step's name stands in for them then.
  const annotations = await api.call<{ annotation_level: string; message: string | null }[]>(
    'GET /check-runs/{check_run_id}/annotations',
    { check_run_id: job.id },
  );
  const errors = (Array.isArray(annotations.data) ? annotations.data : []).flatMap((each) =>
    each?.annotation_level === 'failure' && each.message ? [each.message] : [],
  );
  const step = job.steps?.find(({ conclusion }) => conclusion === 'failure');
  return errors.length > 0
    ? errors
    : [step ? `The step "${step.name}" failed.` : `The job "${job.name}" failed.`];
}
