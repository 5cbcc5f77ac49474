import { webUrl } from '../../github/address.js';
import { pause, type GitHubApi } from '../../github/api.js';
import { isDeployed } from '../../github/pages.js';
import { readBranchTip } from '../../github/repositories.js';
import {
  dispatchWorkflow,
  enableWorkflow,
  explainFailedRun,
  listRuns,
  listWorkflows,
  type Workflow,
  type WorkflowRun,
} from '../../github/workflows.js';
import { TalcError } from '../../diagnostics/problem.js';
import type { Reporter } from '../../diagnostics/reporter.js';
import type { LocalSite } from './local-site.js';

export interface Progress {
  reporter: Reporter;
  /** Records a step that was done, and tells the user. */
  done(step: string, message: string): void;
}

export interface GoLiveRequest {
  /** The tip of the base branch on GitHub. */
  commit: string;
  /** This command pushed it, so a run is about to start. */
  wasPushed: boolean;
  /** This command set the Pages source, so a run that began before may have failed for that alone. */
  wasSourceSet: boolean;
}

// Milliseconds. GitHub lists a new workflow, and a new run, some seconds after the fact.
const WAIT_FOR_PUSH_RUN = 10_000;
const WAIT_FOR_LISTING = 60_000;
const WAIT_FOR_RUN = 20 * 60_000;

/** Asks, ever more slowly, until there is an answer. Undefined once the time is up. */
async function poll<T>(ask: () => Promise<T | undefined>, limit: number): Promise<T | undefined> {
  const start = performance.now();
  for (let wait = 200; ; wait = Math.min(wait * 1.5, 3_000)) {
    const answer = await ask();
    if (answer !== undefined || performance.now() - start >= limit) return answer;
    await pause(wait);
  }
}

/** Has the workflow deploy a commit, unless it has, and waits for that. Throws the reason of a run that fails. */
export async function goLive(
  api: GitHubApi,
  site: LocalSite,
  request: GoLiveRequest,
  progress: Progress,
): Promise<void> {
  const { base } = site;
  const { commit } = request;
  const workflow = await enableWorkflows(api, site, progress);
  if (await isDeployed(api, commit)) return;

  const findRun = async (matches: (run: WorkflowRun) => boolean): Promise<WorkflowRun | undefined> =>
    (await listRuns(api, workflow, base)).find(matches);
  const finish = async ({ id, url }: WorkflowRun): Promise<WorkflowRun> => {
    progress.reporter.info(`Waiting for the workflow: ${url}`);
    const start = performance.now();
    const completed = await poll(() => {
      progress.reporter.progress(
        `Building and deploying on GitHub, ${Math.round((performance.now() - start) / 1000)} s`,
      );
      return findRun((run) => run.id === id && run.status === 'completed');
    }, WAIT_FOR_RUN);
    if (completed) return completed;
    throw new TalcError({
      message: 'the workflow is still not done',
      remedy: `See ${url}, or run talc connect again to wait on.`,
    });
  };

  const underWay = await poll(
    () => findRun((run) => run.commit === commit && (request.wasPushed || run.status !== 'completed')),
    request.wasPushed ? WAIT_FOR_PUSH_RUN : 0,
  );
  let run = underWay && (await finish(underWay));
  if (!run || (run.conclusion !== 'success' && request.wasSourceSet)) {
    const lastId = (await findRun(() => true))?.id ?? 0;
    await dispatchWorkflow(
      api,
      workflow,
      base,
      /^ +command:$/m.test(site.mainWorkflow.text) ? { command: 'build' } : {},
    );
    progress.done('run', `Started ${workflow.path}.`);
    const started = await poll(() => findRun(({ id }) => id > lastId), WAIT_FOR_LISTING);
    if (!started)
      throw new TalcError({
        message: 'the workflow did not start',
        remedy: `See ${webUrl(api.address, 'actions')}`,
      });
    run = await finish(started);
  }
  if (run.conclusion !== 'success') {
    throw new TalcError({
      message: `the workflow ended with "${run.conclusion}", so the site is not live`,
      remedy: [
        ...(await explainFailedRun(api, run)),
        `See ${run.url}`,
        'Put that right, and run talc connect again.',
      ].join('\n'),
    });
  }
  // The run may have published a merged draft, and so deployed a commit of its own.
  const tip = (await readBranchTip(api, base))?.commit ?? commit;
  if (!(await isDeployed(api, commit)) && !(await isDeployed(api, tip))) {
    throw new TalcError({
      message: 'the workflow ran, but deployed nothing to Pages',
      remedy: `Check that ${workflow.path} leaves the input deploy at "pages". See ${run.url}`,
    });
  }
}

/** Turns on what GitHub turned off, and gives the workflow that deploys. A cron that a person turned off stays off. */
async function enableWorkflows(api: GitHubApi, site: LocalSite, progress: Progress): Promise<Workflow> {
  const isMain = ({ path }: Workflow): boolean => path === site.mainWorkflow.path;
  const listed = await poll(async () => {
    const workflows = await listWorkflows(api);
    return workflows.some(isMain) ? workflows : undefined;
  }, WAIT_FOR_LISTING);
  const main = listed?.find(isMain);
  if (!listed || !main) {
    throw new TalcError({
      message: `GitHub does not list the workflow ${site.mainWorkflow.path}`,
      remedy: `Allow Actions at ${webUrl(api.address, 'settings/actions')}, and run talc connect again.`,
    });
  }
  for (const workflow of listed.filter(({ path }) => site.workflows.some((file) => file.path === path))) {
    if (workflow.state === 'active' || (workflow.state === 'disabled_manually' && workflow !== main))
      continue;
    await enableWorkflow(api, workflow);
    progress.done('enable', `Turned ${workflow.path} back on.`);
  }
  return main;
}
