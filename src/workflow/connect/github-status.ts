import type { Repository } from '../../git/repository.js';
import { GitHubError, type GitHubApi } from '../../github/api.js';
import { findGitHub } from '../../github/find-github.js';
import { isDeployed, readPagesSite } from '../../github/pages.js';
import { readBranchTip } from '../../github/repositories.js';
import {
  explainFailedRun,
  listRuns,
  listWorkflows,
  type Workflow,
  type WorkflowRun,
} from '../../github/workflows.js';
import type { Problem } from '../../diagnostics/problem.js';
import type { Context } from '../context.js';
import { findStaleCopy } from '../init/action-copy.js';
import {
  COPIED_ACTION,
  findWorkflowsAt,
  isPlaceholder,
  warnOfPlaceholder,
  type WorkflowFile,
} from '../init/find-workflows.js';

/** What GitHub says about the base branch. `status --json` prints it. */
export interface GitHubFacts {
  repository: string;
  /** Null while Pages is off. */
  url: string | null;
  tip: string | null;
  /** Null when Pages serves a branch, and so does not tell. */
  isDeployed: boolean | null;
  runningUrl: string | null;
  failures: { workflow: string; url: string; reasons: string[] }[];
  disabled: { workflow: string; state: string }[];
}

export interface GitHubStatus {
  /** Null with no token, or no answer. */
  github: GitHubFacts | null;
  /** What is well, in a line each. */
  messages: string[];
  notices: Problem[];
}

/** For questions on the side of a command, which must not keep the writer waiting. */
export const QUICK = { timeout: 10_000, attempts: 1 };
const CONNECT = 'Run: talc connect';
const FAILED = ['failure', 'timed_out', 'startup_failure'];

/** GitHub's part of `status`. A failure to ask is one more notice. */
export async function readGitHubStatus(
  { config, fetch }: Pick<Context, 'config' | 'fetch'>,
  { git }: Repository,
  base: string,
): Promise<GitHubStatus> {
  const commit = `refs/heads/${base}`;
  const files = await findWorkflowsAt(git, commit);
  const notices = files.filter(({ action }) => isPlaceholder(action)).map(warnOfPlaceholder);
  const stale = files.some(({ action }) => action === COPIED_ACTION) && (await findStaleCopy(git, commit));
  if (stale) notices.push(stale);

  const api =
    fetch === false || files.length === 0
      ? undefined
      : (await findGitHub(git, config.git.remote, QUICK))?.api;
  if (!api) return { github: null, messages: [], notices };
  try {
    const github = await readFacts(api, base, files);
    const messages = github.isDeployed ? [`The tip of ${base} on GitHub is deployed: ${github.url}`] : [];
    const isForPages = !files.some(({ text }) => /^ +deploy: *['"]?(branch|commit)/m.test(text));
    return {
      github,
      messages,
      notices: [...notices, ...(isForPages ? describeSite(github, base) : []), ...describeWorkflows(github)],
    };
  } catch (error) {
    if (!(error instanceof GitHubError)) throw error;
    return { github: null, messages: [], notices: [...notices, ...error.problems] };
  }
}

async function readFacts(api: GitHubApi, base: string, files: WorkflowFile[]): Promise<GitHubFacts> {
  const [site, tip, all] = await Promise.all([
    readPagesSite(api),
    readBranchTip(api, base),
    listWorkflows(api),
  ]);
  const workflows = all.filter(({ path }) => files.some((file) => file.path === path));
  const [isLive, latest] = await Promise.all([
    site && tip ? isDeployed(api, tip.commit) : false,
    readLatestRuns(api, workflows, base),
  ]);
  // An older failure of the other workflow is history once the tip is live.
  const failed = (isLive ? latest.slice(0, 1) : latest).filter(({ run }) =>
    FAILED.includes(run.conclusion ?? ''),
  );
  return {
    repository: api.address.repository,
    url: site?.url ?? null,
    tip: tip?.commit ?? null,
    isDeployed: site?.source ? null : isLive,
    runningUrl: latest.find(({ run }) => run.status !== 'completed')?.run.url ?? null,
    failures: await Promise.all(
      failed.map(async ({ path, run }) => ({
        workflow: path,
        url: run.url,
        reasons: await explainFailedRun(api, run),
      })),
    ),
    disabled: workflows
      .filter(({ state }) => state.startsWith('disabled'))
      .map(({ path, state }) => ({ workflow: path, state })),
  };
}

/** The last run of each workflow, newest first. */
async function readLatestRuns(
  api: GitHubApi,
  workflows: Workflow[],
  base: string,
): Promise<{ path: string; run: WorkflowRun }[]> {
  const lists = await Promise.all(
    workflows.map(async (workflow) =>
      (await listRuns(api, workflow, base)).slice(0, 1).map((run) => ({ path: workflow.path, run })),
    ),
  );
  return lists.flat().sort((a, b) => b.run.id - a.run.id);
}

function describeSite({ url, isDeployed: isLive, runningUrl }: GitHubFacts, base: string): Problem[] {
  if (url === null) return [{ message: 'GitHub Pages is off, so nothing is live there', remedy: CONNECT }];
  if (isLive === null)
    return [
      {
        message: 'GitHub Pages serves a branch, not what the workflow deploys',
        remedy: `${CONNECT} --force`,
      },
    ];
  const remedy = runningUrl ? `A run is under way: ${runningUrl}` : CONNECT;
  return isLive ? [] : [{ message: `the tip of ${base} on GitHub is not deployed`, remedy }];
}

function describeWorkflows(facts: GitHubFacts): Problem[] {
  const notices: Problem[] = [];
  for (const { workflow, url, reasons } of facts.failures)
    notices.push({
      message: `the last run of ${workflow} failed`,
      remedy: [...reasons.slice(0, 3), `See ${url}`].join('\n'),
    });
  for (const { workflow, state } of facts.disabled) {
    const isIdle = state === 'disabled_inactivity';
    notices.push({
      message: `${workflow} is disabled${isIdle ? ' after 60 idle days' : ''}, so GitHub does not run it`,
      remedy: isIdle ? CONNECT : "Turn it on in the repository's Actions tab.",
    });
  }
  return notices;
}
