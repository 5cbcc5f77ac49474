import { existsSync, mkdirSync, realpathSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { applyDefaults } from '../../config/apply-defaults.js';
import { CONFIG_FILES, loadConfigFile } from '../../config/load-config.js';
import { joinInside, toPosix } from '../../fs/paths.js';
import { diskFiles } from '../../fs/project-files.js';
import { Git } from '../../git/git.js';
import { usesLfs } from '../../git/lfs.js';
import { hasRemote } from '../../git/remote.js';
import { locateRepository, type Repository } from '../../git/repository.js';
import type { Reporter } from '../../diagnostics/reporter.js';
import { applyEdits } from '../apply-plan.js';
import { stampOf, type Host } from '../context.js';
import { checkCanCommit, commitPaths } from './commit-files.js';
import { checkActionName, planGitHubFiles, summarisePaths } from './github-files.js';
import { configFile, firstPost } from './starter-files.js';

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
}

/** Adds whatever a site lacks, and commits that. No file that exists is touched. */
export async function init(request: InitRequest, host: Host, reporter: Reporter): Promise<Initialised> {
  checkActionName(request.action);
  mkdirSync(request.directory, { recursive: true });
  const root = realpathSync.native(request.directory);
  const existing = CONFIG_FILES.map((name) => join(root, name)).find(existsSync);
  const config = existing
    ? await loadConfigFile(existing, reporter)
    : applyDefaults({ timeZone: host.timeZone }, root);
  const hasPosts = [config.published, config.drafts].some(
    (folder) => diskFiles(root).list(folder).length > 0,
  );
  const isAdopted = existing !== undefined || hasPosts;
  const repository = request.git ? await startRepository(root, host) : undefined;
  const top = repository?.git.directory ?? root;

  const wanted = new Map([
    ['.gitignore', `${joinInside(config.built) ? `/${config.built}/\n` : ''}node_modules/\n.DS_Store\n`],
  ]);
  if (!existing) wanted.set('talc.config.js', configFile(titleFrom(root), host.timeZone, hasPosts));
  if (!isAdopted) wanted.set('published/welcome.md', firstPost(stampOf({ config, host, reporter })));
  const prefix = repository?.prefix ?? '';
  const siteFiles = [...wanted]
    .filter(([path]) => !existsSync(join(root, path)))
    .map(([path, text]) => [prefix + path, Buffer.from(text)] as const);
  const github = planGitHubFiles({
    top,
    folder: prefix.slice(0, -1),
    action: request.action,
    upgrade: false,
    usesLfs: repository !== undefined && (await usesLfs(repository)),
  });
  const edits = new Map([...siteFiles, ...github.edits]);
  applyEdits(top, edits);
  if (repository)
    await commitPaths(repository.git, [...siteFiles.map(([path]) => path), ...github.owned], 'Set up Talc');
  for (const warning of github.warnings) reporter.warn(warning);

  const written = summarisePaths(edits).map((path) => toPosix(relative(root, join(top, path))));
  return {
    root,
    written,
    isAdopted,
    branch: repository?.branch,
    hasRemote: repository !== undefined && (await hasRemote(repository.git, config.git.remote)),
  };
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
