import { detectBase, readRefs } from '../../git/refs.js';
import type { Repository } from '../../git/repository.js';
import { GitHubError, type GitHubApi } from '../../github/api.js';
import { findGitHub } from '../../github/find-github.js';
import { readRepository } from '../../github/repositories.js';
import { enableWorkflow, listWorkflows } from '../../github/workflows.js';
import type { Problem } from '../../diagnostics/problem.js';
import type { Context } from '../context.js';
import { findWorkflowsAt } from '../init/find-workflows.js';
import { QUICK } from './github-status.js';

const IDLE_LIMIT = 60 * 24 * 60 * 60 * 1000;

export interface CronCheck {
  messages: string[];
  warnings: Problem[];
}

/** After `schedule`: says what may keep GitHub's cron from publishing at `due`, and turns a disabled cron back on. */
export async function checkCron(
  { config, host, dryRun }: Pick<Context, 'config' | 'host' | 'dryRun'>,
  { git, branch }: Repository,
  due: number,
  { isPushed }: { isPushed: boolean },
): Promise<CronCheck> {
  const check: CronCheck = { messages: [], warnings: [] };
  const isFar = due - host.now() > IDLE_LIMIT;
  if (!isFar && !isPushed) return check;
  const refs = await readRefs(git, config.git.remote);
  const base = config.git.base ?? detectBase(refs, branch);
  // GitHub runs the cron of the base branch, whatever a draft's branch has.
  const files = await findWorkflowsAt(git, refs.local.get(base) ?? refs.remote.get(base) ?? 'HEAD');
  const github = await findGitHub(git, config.git.remote, QUICK);
  // With neither, the cron is somebody else's.
  if (files.length === 0 && !github) return check;

  let isPrivate = false;
  try {
    if (github?.api && isPushed && !dryRun) {
      check.messages = await enableCrons(
        github.api,
        files.filter(({ hasSchedule }) => hasSchedule).map(({ path }) => path),
      );
      isPrivate = isFar && (await readRepository(github.api))?.visibility === 'private';
    }
  } catch (error) {
    if (!(error instanceof GitHubError)) throw error;
    check.warnings.push(...error.problems);
  }
  if (files.length > 0 && !files.some(({ hasSchedule }) => hasSchedule))
    check.warnings.push({
      message: 'no workflow has a schedule, so GitHub will not publish this',
      remedy: `Add one with: ${branch === base ? '' : `git switch ${base} && `}talc init && talc sync`,
    });
  else if (isFar && !isPrivate) {
    check.warnings.push({
      message:
        "that is more than 60 days away, and GitHub turns a public repository's cron off after 60 idle days",
      remedy:
        'Push something at least every 60 days. Before the day, talc status shows whether the cron is on.',
    });
  }
  return check;
}

async function enableCrons(api: GitHubApi, paths: string[]): Promise<string[]> {
  const disabled = (await listWorkflows(api)).filter(
    ({ path, state }) => paths.includes(path) && state.startsWith('disabled'),
  );
  for (const workflow of disabled) await enableWorkflow(api, workflow);
  return disabled.map(({ path }) => `${path} was disabled on GitHub, and is on again.`);
}
