import { loadConfig } from '../../config/load-config.js';
import { groupProblems } from '../../diagnostics/group-problems.js';
import { count, silentReporter } from '../../diagnostics/reporter.js';
import { loadSite, refuseNoSite } from '../../build/build-site.js';
import { checkSite } from '../../build/check/check-site.js';
import type { Exit, Session } from '../session.js';
import type { Problem } from '../../diagnostics/problem.js';

export interface CheckFlags {
  strict?: boolean;
  drafts?: boolean;
  cache: boolean;
  against?: string;
  fix?: boolean;
}

export async function runCheck(
  { cwd, terminal, host }: Session,
  { strict, drafts, cache }: CheckFlags,
): Exit {
  const warnings: Problem[] = [];
  const config = await loadConfig(cwd, { ...silentReporter, warn: (problem) => warnings.push(problem) });
  refuseNoSite(config);
  const site = await loadSite(config, { drafts, cache, reporter: terminal, git: host.git });
  const report = await checkSite(site);
  const { errors } = report;
  warnings.push(...report.warnings);
  for (const problem of groupProblems(errors)) terminal.problem('error', problem);
  for (const problem of groupProblems(warnings)) {
    if (strict) terminal.problem('warning', problem);
    else terminal.warn(problem);
  }
  terminal.result({ errors, warnings }, [
    `Checked ${count(site.posts.length, 'post')}: ${count(errors.length, 'error')}, ${count(warnings.length, 'warning')}`,
  ]);
  return errors.length > 0 || (strict && warnings.length > 0) ? 1 : 0;
}
