import { posix } from 'node:path';
import type { Config } from '../config/config.js';
import { Diagnostics } from '../diagnostics/diagnostics.js';
import { silentReporter, type Reporter } from '../diagnostics/reporter.js';
import { loadDialect, type Dialect, type SiteContent } from '../dialects/dialect.js';
import { withFallback, withOverlay, type ProjectFiles } from '../fs/project-files.js';
import { themeFiles, themeTemplates } from '../theme/theme.js';
import { WorkerPool } from '../threads/worker-pool.js';
import { siteRoot } from './address.js';
import { Cache } from './cache/cache.js';
import type { Build, Project } from './site.js';

export interface BuildSettings {
  cache?: Cache;
  reporter?: Reporter;
  /** A pool that the caller goes on to use, and stops. */
  workers?: WorkerPool;
  /** The site's real address, when the config holds a preview's. */
  publicRoot?: string;
  /** For a build that only looks for mistakes. The search page stays. */
  skipsSearchIndex?: boolean;
}

/** A project as a build sees it: with the theme laid in, and the live images visible to staged updates. */
export function openProject(config: Config, plainFiles: ProjectFiles): Project {
  const files = withFallback({ ...plainFiles, encoding: config.encoding }, config.updating, config.published);
  const { theme } = config;
  if (theme === undefined) return { config, files, diagnostics: new Diagnostics() };
  const builtIn = [...themeFiles()].map(([name, bytes]) => [posix.join(theme, name), bytes] as const);
  return {
    config: { ...config, pages: { directories: [theme], templates: themeTemplates(config) } },
    files: withOverlay(files, new Map(builtIn.filter(([path]) => files.size(path) === undefined))),
    diagnostics: new Diagnostics(),
  };
}

export async function startBuild(project: Project, settings: BuildSettings = {}): Promise<Build> {
  const { cache = Cache.inMemory(), reporter = silentReporter } = settings;
  const dialect = await loadDialect(project.config);
  return {
    ...project,
    config: settings.skipsSearchIndex ? { ...project.config, search: false } : project.config,
    dialect: dialect && withContentFoundOnce(dialect),
    cache,
    reporter,
    workers: settings.workers ?? new WorkerPool((problem) => reporter.warn(problem)),
    publicRoot: settings.publicRoot ?? siteRoot(project.config),
  };
}

/** Several stages ask which files are content, and the answer takes a walk through the whole project. */
function withContentFoundOnce(dialect: Dialect): Dialect {
  let content: SiteContent | undefined;
  return { ...dialect, findContent: (files) => (content ??= dialect.findContent(files)) };
}
