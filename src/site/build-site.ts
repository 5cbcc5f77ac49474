import type { Config } from '../config/config.js';
import { diskFiles } from '../files/project-files.js';
import type { GitSettings } from '../git/git.js';
import { TalcError } from '../report/problem.js';
import type { Reporter } from '../report/reporter.js';
import { builtDirectory } from './output/built-directory.js';
import { writeSite, type Changes } from './output/write-site.js';
import { planSite, type PlanOptions } from './plan-site.js';
import type { Site } from './site.js';

export interface SiteOptions extends Pick<PlanOptions, 'drafts' | 'cache' | 'memo'> {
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

/** Plans the site that is on disk. */
export async function loadSite(config: Config, options: SiteOptions): Promise<Site> {
  const dates = config.git.dates ? await import('./load-revisions.js') : undefined;
  const revisionsOf = await dates?.loadRevisions(config, options.git);
  return planSite(config, diskFiles(config.root), { ...options, revisionsOf });
}

export async function buildSite(config: Config, options: SiteOptions): Promise<Built> {
  const { reporter } = options;
  const directory = builtDirectory(config);
  reporter.progress('Reading posts');
  const site = await loadSite(config, options);
  const { findings } = site;
  for (const problem of [...site.collisions, ...site.brokenLinks]) findings.warn(problem);
  for (const warning of findings.warnings) reporter.warn(warning);
  findings.throwErrors();
  refuseNoSite(site);
  if ((config.feeds || config.sitemap) && !config.site.url) {
    reporter.info(
      'Feeds, sitemap and canonical links need site.url in the config. On Pages, the Action fills it in.',
    );
  }
  reporter.progress('Writing pages');
  return {
    ...writeSite(site, directory),
    site,
    directory,
    pages: [...site.pages.keys()].filter(isHtml).length,
  };
}

/** A folder with neither a config nor posts is most likely the wrong folder. */
export function refuseNoSite({ config, files, articles }: Site): void {
  if (
    config.file !== undefined ||
    articles.length > 0 ||
    [config.published, config.drafts].some((folder) => files.list(folder).length > 0)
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
