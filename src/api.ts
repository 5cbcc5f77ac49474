import type { Config } from './config/config.js';
import { loadConfig, withBuilt } from './config/load-config.js';
import { currentHost } from './host.js';
import type { Problem } from './diagnostics/problem.js';
import { silentReporter } from './diagnostics/reporter.js';
import { buildSite, summariseBuild, type BuildSummary } from './build/build-site.js';

export { loadConfig };

/** The body of the public `build`, apart so that importing Talc in a config loads next to nothing. */
export async function build(
  cwd: string,
  options: { config?: Config; out?: string; drafts?: boolean; cache?: boolean },
): Promise<BuildSummary & { warnings: Problem[] }> {
  const warnings: Problem[] = [];
  const reporter = { ...silentReporter, warn: (problem: Problem) => warnings.push(problem) };
  const config = withBuilt(options.config ?? (await loadConfig(cwd, reporter)), cwd, options.out);
  const built = await buildSite(config, {
    drafts: options.drafts,
    cache: options.cache ?? true,
    reporter,
    git: currentHost(reporter).git,
  });
  return { ...summariseBuild(built), warnings };
}
