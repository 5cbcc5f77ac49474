import type { Config } from '../config/config.js';
import { fetchLfsContent } from '../git/lfs.js';
import { locateRepository } from '../git/repository.js';
import { messageOf, TalcError, type Problem } from '../diagnostics/problem.js';
import { count, silentReporter } from '../diagnostics/reporter.js';
import { buildSite, loadSite, type Built } from '../build/build-site.js';
import { changesSince } from '../build/changes-since.js';
import { checkSite } from '../build/check/check-site.js';
import { timed, type Job, type Results } from './job.js';
import { requireRepository } from './open-job.js';

export async function build(job: Job, config: Config, drafts = false): Promise<Built> {
  const { log, host, results } = job;
  const repository = await locateRepository(config.root, host.git);
  const fetched = repository ? await fetchLfsContent(repository, config.git.remote) : 0;
  if (fetched > 0) log.info(`Fetched ${count(fetched, 'file')} from Git LFS.`);
  const warnings: Problem[] = [];
  // Held back, because after a good build the check says the same, each at its proper level.
  const reporter = {
    ...silentReporter,
    info: (message: string) => log.info(message),
    warn: (problem: Problem) => warnings.push(problem),
  };
  try {
    results.built = await timed(job, 'Build', () =>
      buildSite(config, { drafts, cache: true, reporter, git: host.git }),
    );
  } catch (error) {
    for (const problem of warnings) log.warn(problem);
    throw error;
  }
  log.info(`Built ${count(results.built.pages, 'page')}.`);
  return results.built;
}

/** Annotates what `talc check` finds. A broken link does not hold back the live site, unless `strict` says so. */
export async function check(
  job: Job,
  built: Built,
  { isLive, withDrafts }: { isLive: boolean; withDrafts?: boolean },
): Promise<void> {
  const { log, inputs, host, config } = job;
  const { errors, warnings } = await timed(job, 'Check', async () =>
    checkSite(
      withDrafts
        ? await loadSite(config, { drafts: true, cache: true, reporter: log, git: host.git })
        : built.site,
    ),
  );
  job.results.findings = [
    ...errors.map((problem) => ({ level: 'Error' as const, problem })),
    ...warnings.map((problem) => ({ level: 'Warning' as const, problem })),
  ];
  const isFatal = inputs.strict || !isLive;
  for (const problem of [...(isFatal ? [] : errors), ...warnings]) log.warn(problem);
  if (isFatal && errors.length > 0) throw new TalcError(errors);
  const warned = log.warningCount;
  if (inputs.strict && warned > 0) {
    throw new TalcError({
      message: `the check found ${count(warned, 'warning')}, and strict is on`,
      remedy: 'Put them right, or turn strict off.',
    });
  }
}

/** How the pages differ from an earlier commit's. Only the summary shows that, so a failure here fails no run. */
export async function compareWith(
  job: Job,
  { site }: Built,
  earlier: string | undefined,
  drafts = false,
): Promise<Results['changes']> {
  if (!earlier) return undefined;
  try {
    return await changesSince(await requireRepository(job), job.config, site, earlier, drafts);
  } catch (error) {
    job.log.info(`The pages could not be compared with ${earlier.slice(0, 7)}: ${messageOf(error)}`);
    return undefined;
  }
}
