import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../config/config.js';
import { diskFiles } from '../fs/project-files.js';
import type { GitSettings } from '../git/git.js';
import { TalcError } from '../diagnostics/problem.js';
import type { Reporter } from '../diagnostics/reporter.js';
import { HtmlPack } from './cache/html-pack.js';
import { LastBuild } from './cache/last-build.js';
import { builtDirectory } from './output/built-directory.js';
import { writeSite, type Changes } from './output/write-site.js';
import { planSite, type PlanOptions } from './plan-site.js';
import type { Site } from './site.js';

export interface SiteOptions extends Pick<PlanOptions, 'drafts' | 'memo' | 'onLongBuild'> {
  /** Use `.talc/`. */
  cache?: boolean;
  reporter: Reporter;
  /** How to run git, for `git.dates`. */
  git: GitSettings;
}

export interface Built extends Changes {
  site: Site;
  directory: string;
  /** How many HTML pages the site has. */
  pages: number;
}

export function isHtml(path: string): boolean {
  return /\.html?$/i.test(path);
}

async function planFromDisk(config: Config, options: SiteOptions & PlanOptions): Promise<Site> {
  const dates = config.git.dates ? await import('./load-revisions.js') : undefined;
  const revisionsOf = await dates?.loadRevisions(config, options.git);
  return planSite(config, diskFiles(config.root), { ...options, revisionsOf });
}

/** Plans the site that is on disk, and writes none of it. */
export async function loadSite(config: Config, options: SiteOptions): Promise<Site> {
  const pack = options.cache ? HtmlPack.open(config) : undefined;
  const site = await planFromDisk(config, { ...options, pack });
  await pack?.save();
  return site;
}

export async function buildSite(config: Config, options: SiteOptions): Promise<Built> {
  const { reporter } = options;
  refuseNoSite(config);
  const directory = builtDirectory(config);
  reporter.progress('Reading posts');
  const lastBuild = options.cache ? LastBuild.open(config.root) : undefined;
  const pack = options.cache ? HtmlPack.open(config, lastBuild?.pack) : undefined;
  const site = await planFromDisk(config, { ...options, lastBuild, pack });
  // Another thread writes the cache while this one writes the pages.
  const saving = pack?.save();
  const { diagnostics } = site;
  for (const problem of [...site.collisions, ...site.brokenLinks]) diagnostics.warn(problem);
  for (const warning of diagnostics.warnings) reporter.warn(warning);
  diagnostics.throwErrors();
  if (site.articles.length === 0) reporter.info(`There are no posts in ${config.published}/ yet.`);
  if ((config.feeds || config.sitemap) && !config.site.url) {
    reporter.info(
      'Feeds, sitemap and canonical links need site.url in the config. On Pages, the Action fills it in.',
    );
  }
  reporter.progress('Writing pages');
  const changes = writeSite(site, directory, lastBuild);
  lastBuild?.save(await saving);
  return { ...changes, site, directory, pages: [...site.pages.keys()].filter(isHtml).length };
}

/** A folder with neither a config nor posts is most likely the wrong folder. */
export function refuseNoSite(config: Config): void {
  if (
    config.file !== undefined ||
    [config.published, config.drafts].some((folder) => existsSync(join(config.root, folder)))
  )
    return;
  throw new TalcError({
    message: `there is no Talc site in ${config.root}: no config, and no posts in ${config.published}/`,
    remedy: 'Start one with: talc init',
  });
}

export type BuildSummary = Omit<Built, 'site'> & { posts: number };

export function summariseBuild({ site, directory, pages, added, changed, removed }: Built): BuildSummary {
  return { directory, posts: site.articles.length, pages, added, changed, removed };
}
