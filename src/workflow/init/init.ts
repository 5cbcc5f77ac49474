import { existsSync, mkdirSync, readdirSync, realpathSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { applyDefaults } from '../../config/apply-defaults.js';
import type { Config } from '../../config/config.js';
import { CONFIG_FILES, loadConfigFile } from '../../config/load-config.js';
import { toPosix } from '../../fs/paths.js';
import { diskFiles } from '../../fs/project-files.js';
import { Git } from '../../git/git.js';
import { usesLfs } from '../../git/lfs.js';
import { hasRemote } from '../../git/remote.js';
import { locateRepository, type Repository } from '../../git/repository.js';
import type { Reporter } from '../../diagnostics/reporter.js';
import type { Adoption } from '../adopt/adopt-site.js';
import { applyEdits } from '../apply/apply-edits.js';
import { stampOf, type Host } from '../context.js';
import { checkCanCommit, commitPaths, refusePostBranch } from './commit-files.js';
import { checkActionName, planGitHubFiles, summarisePaths } from './github-files.js';
import { configFile, firstPost, ignoreFile } from './starter-files.js';

export interface InitRequest {
  directory: string;
  action?: string;
  git: boolean;
}

export interface Initialised {
  root: string;
  /** From `root`. */
  written: string[];
  isAdopted: boolean;
  branch?: string;
  hasRemote: boolean;
  /** When the site was another tool's. */
  adoption?: Pick<Adoption, 'report' | 'lines'>;
}

/** The files of the site itself that `init` writes, by path from its root. Null removes one. */
interface SitePlan {
  edits: Map<string, Buffer | null>;
  isAdopted: boolean;
  git: Config['git'];
  adoption?: Adoption;
}

/** Adds whatever a site lacks, and commits that. Only the move from another tool touches a file that exists. */
export async function init(request: InitRequest, host: Host, reporter: Reporter): Promise<Initialised> {
  checkActionName(request.action);
  mkdirSync(request.directory, { recursive: true });
  const root = realpathSync.native(request.directory);
  const site = await planSiteFiles(root, host, reporter);
  const repository = request.git ? await startRepository(root, host) : undefined;
  const top = repository?.git.directory ?? root;
  const prefix = repository?.prefix ?? '';

  const siteEdits = [...site.edits].map(([path, bytes]) => [prefix + path, bytes] as const);
  const github = planGitHubFiles({
    top,
    folder: prefix.slice(0, -1),
    action: request.action,
    upgrade: false,
    usesLfs: repository !== undefined && (await usesLfs(repository)),
  });
  const edits = new Map([...siteEdits, ...github.edits]);
  if (repository && edits.size > 0)
    await refusePostBranch(repository, site.git, { change: 'the setup', command: 'talc init' });
  applyEdits(top, edits);
  if (repository)
    await commitPaths(repository.git, [...siteEdits.map(([path]) => path), ...github.owned], 'Set up Talc');
  for (const warning of github.warnings) reporter.warn(warning);

  const kept = new Map([...edits].filter(([, bytes]) => bytes));
  return {
    root,
    written: summarisePaths(kept).map((path) => toPosix(relative(root, join(top, path)))),
    isAdopted: site.isAdopted,
    branch: repository?.branch,
    hasRemote: repository !== undefined && (await hasRemote(repository.git, site.git.remote)),
    adoption: site.adoption && { report: site.adoption.report, lines: site.adoption.lines },
  };
}

async function planSiteFiles(root: string, host: Host, reporter: Reporter): Promise<SitePlan> {
  const disk = diskFiles(root);
  const existing = CONFIG_FILES.map((name) => join(root, name)).find(existsSync);
  const config = existing
    ? await loadConfigFile(existing, reporter)
    : applyDefaults({ timeZone: host.timeZone }, root);
  const { git } = config;
  const ignored = disk.read('.gitignore');

  const mayBeOldSite = !existing && readdirSync(root).some((name) => name !== '.git');
  const adoption = mayBeOldSite
    ? await (await import('../adopt/adopt-site.js')).adoptSite(root, host)
    : undefined;
  if (adoption) {
    const edits = new Map(adoption.edits);
    const ignoring = ignoreFile(adoption.built, ignored);
    if (ignoring !== ignored) edits.set('.gitignore', ignoring);
    return { edits, isAdopted: true, git, adoption };
  }

  const hasPosts = [config.published, config.drafts].some((folder) => disk.list(folder).length > 0);
  const isAdopted = existing !== undefined || hasPosts;
  const edits: SitePlan['edits'] = new Map();
  if (!ignored) edits.set('.gitignore', ignoreFile(config.built));
  if (!existing)
    edits.set('talc.config.js', Buffer.from(configFile(titleFrom(root), host.timeZone, hasPosts)));
  if (!isAdopted)
    edits.set('published/welcome.md', Buffer.from(firstPost(stampOf({ config, host, reporter }))));
  return { edits, isAdopted, git };
}

async function startRepository(root: string, host: Host): Promise<Repository | undefined> {
  if (!(await locateRepository(root, host.git)))
    await new Git(root, host.git).run(['init', '--quiet', '--initial-branch=main']);
  const repository = await locateRepository(root, host.git);
  if (repository) await checkCanCommit(repository);
  return repository;
}

function titleFrom(root: string): string {
  return (
    basename(root)
      .replace(/[-_]+/g, ' ')
      .trim()
      .replace(/^./u, (letter) => letter.toUpperCase()) || 'Blog'
  );
}
