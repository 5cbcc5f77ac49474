import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../config/config.js';
import { groupProblems } from '../diagnostics/group-problems.js';
import { TalcError, type Problem } from '../diagnostics/problem.js';
import type { Reporter } from '../diagnostics/reporter.js';
import { diskFiles, type ProjectFiles } from '../fs/project-files.js';
import { release } from '../fs/release.js';
import type { GitSettings } from '../git/git.js';
import { WorkerPool } from '../threads/worker-pool.js';
import { isHtml } from './address.js';
import { Cache } from './cache/cache.js';
import type { BuildSettings } from './open-project.js';
import { builtDirectory } from './output/built-directory.js';
import { writeOutputs, type Changes } from './output/write-outputs.js';
import { planSite } from './plan-site.js';
import type { Site } from './site.js';

export { isHtml };

export interface SiteOptions {
  /** With drafts and staged updates. */
  drafts?: boolean;
  /** Use `.talc/`. */
  cache?: boolean;
  /** In place of the files on disk. */
  files?: ProjectFiles;
  reporter: Reporter;
  /** For a terminal: a long run of one warning is cut short. */
  groupWarnings?: boolean;
  /** How to run git, for `git.dates`. */
  git: GitSettings;
}

export interface Built extends Changes {
  site: Site;
  directory: string;
  /** How many HTML pages the site has. */
  pages: number;
}

export function openCache(config: Config, { cache, reporter }: SiteOptions): Cache {
  const warn = (problem: Problem): void => reporter.warn(problem);
  return cache ? Cache.open(config.root, { buildId: release().buildId, warn }) : Cache.inMemory();
}

/** Plans the site that is on disk, with its dates from git if the config asks for them. */
export async function planFromDisk(
  config: Config,
  { drafts, files = diskFiles(config.root), reporter, git }: SiteOptions,
  settings: BuildSettings,
): Promise<Site> {
  const history = config.git.dates ? await import('./load-revisions.js') : undefined;
  const revisionsOf = await history?.loadRevisions(config, git);
  return planSite(config, files, { drafts, reporter, revisionsOf, ...settings });
}

/** Plans the site, and writes none of it. */
export async function loadSite(config: Config, options: SiteOptions): Promise<Site> {
  const site = await planFromDisk(config, options, { cache: openCache(config, options) });
  await site.cache.save();
  return site;
}

export async function buildSite(config: Config, options: SiteOptions): Promise<Built> {
  refuseNoSite(config);
  const { reporter } = options;
  const directory = builtDirectory(config);
  const cache = openCache(config, options);
  const workers = new WorkerPool((problem) => reporter.warn(problem));
  try {
    reporter.progress('Reading posts');
    const site = await planFromDisk(config, options, { cache, workers });
    // Another thread writes the cache while this one writes the pages.
    void cache.save();
    reportProblems(site, options.groupWarnings);
    reporter.progress('Writing pages');
    const changes = await writeOutputs(site, directory);
    cache.prune();
    const pages = [...site.outputs.values()].filter(({ kind, path }) => kind !== 'asset' && isHtml(path));
    return { ...changes, site, directory, pages: pages.length };
  } finally {
    workers.stopIdle();
    // After a failure too, so that the next try is quick.
    await cache.close();
  }
}

function reportProblems(
  { config, diagnostics, reporter, posts, collisions, brokenLinks }: Site,
  isGrouped = false,
): void {
  for (const problem of [...collisions, ...brokenLinks]) diagnostics.warn(problem);
  for (const warning of isGrouped ? groupProblems(diagnostics.warnings) : diagnostics.warnings)
    reporter.warn(warning);
  diagnostics.throwErrors();
  if (posts.length === 0) reporter.info(`There are no posts in ${config.published}/ yet.`);
  if ((config.feeds || config.sitemap) && !config.site.url) {
    reporter.info(
      'Feeds, sitemap and canonical links need site.url in the config. On Pages, the Action fills it in.',
    );
  }
}

/** A folder with neither a config nor posts is most likely the wrong folder. */
export function refuseNoSite(config: Config): void {
  const hasPosts = [config.published, config.drafts].some((folder) => existsSync(join(config.root, folder)));
  if (config.file !== undefined || hasPosts) return;
  throw new TalcError({
    message: `there is no Talc site in ${config.root}: no config, and no posts in ${config.published}/`,
    remedy: 'Start one with: talc init',
  });
}

export type BuildSummary = Omit<Built, 'site'> & { posts: number };

export function summariseBuild({ site, directory, pages, added, changed, removed }: Built): BuildSummary {
  return { directory, posts: site.posts.length, pages, added, changed, removed };
}
