import { getInput, setOutput, summary } from '@actions/core';
import { messageOf, problemsOf, TalcError, type Problem } from '../diagnostics/problem.js';
import { readInputs } from './inputs.js';
import { JobLog } from './job-log.js';
import type { Results } from './job.js';
import { openJob } from './open-job.js';
import { runJob } from './run-job.js';
import { readRunner } from './runner.js';
import { summaryOf } from './summary.js';

export async function runAction(): Promise<void> {
  const log = new JobLog([getInput('token')]);
  const results: Results = { notes: [], findings: [], timings: [] };
  let problems: Problem[] = [];
  try {
    const runner = readRunner(process.env);
    // Before the config is loaded: it is code, and here it would be a stranger's, with a token that can write.
    if (runner.eventName === 'pull_request_target') {
      throw new TalcError({
        message: 'Talc refuses pull_request_target, which would run the config of a fork with your token',
        remedy: 'Use the pull_request event.',
      });
    }
    await runJob(await openJob(readInputs(runner.eventName), runner, log, results));
  } catch (error) {
    problems = problemsOf(error) ?? [
      {
        message: messageOf(error),
        remedy: 'Run the job again with debug logging, and please report what it prints.',
      },
    ];
    for (const problem of problems) log.annotate('error', problem);
    if (error instanceof Error) log.debug(error.stack ?? '');
    process.exitCode = 1;
  }
  for (const [name, value] of Object.entries(outputsOf(results))) setOutput(name, value);
  if (process.env.GITHUB_STEP_SUMMARY) await summary.addRaw(summaryOf(results, problems)).write();
}

function outputsOf({
  built,
  deployment,
  outcome,
  commit,
  siteUrl,
  pullRequest,
  isChanged,
  needsDeploy,
}: Results): Record<string, string> {
  const isDeployed = deployment?.status === 'deployed';
  return {
    'built-path': built?.directory ?? '',
    pages: String(built?.pages ?? 0),
    changed: String(isChanged ?? false),
    commit: (isDeployed ? deployment.commit : commit) ?? '',
    published: JSON.stringify(outcome?.published ?? []),
    'page-url': deployment?.url ?? siteUrl ?? '',
    'pull-request': pullRequest ?? '',
    'needs-deploy': String(needsDeploy ?? false),
  };
}
