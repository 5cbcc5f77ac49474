import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { applyDefaults } from '../../config/apply-defaults.js';
import { CONFIG_FILES, loadConfigFile } from '../../config/load-config.js';
import { joinInside, toPosix } from '../../fs/paths.js';
import { diskFiles } from '../../fs/project-files.js';
import { Git } from '../../git/git.js';
import { hasRemote } from '../../git/remote.js';
import { locateRepository, refuseOperationInProgress, type Repository } from '../../git/repository.js';
import { TalcError } from '../../diagnostics/problem.js';
import type { Reporter } from '../../diagnostics/reporter.js';
import { applyEdits } from '../apply-plan.js';
import { stampOf, type Host } from '../context.js';
import { ACTION, configFile, firstPost, workflowFile } from './starter-files.js';

const WORKFLOW = '.github/workflows/talc.yml';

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
  const { action = ACTION } = request;
  if (!/^([\w.-]+\/[\w./-]+@[\w./+-]+|\.\/[\w./-]*)$/.test(action)) {
    throw new TalcError({
      message: `"${action}" does not name an action`,
      remedy: 'Write it as owner/repo@ref.',
    });
  }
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
  const edits = new Map(
    [...wanted].map(([path, text]) => [(repository?.prefix ?? '') + path, Buffer.from(text)]),
  );
  if (!usesAction(top, action))
    edits.set(WORKFLOW, Buffer.from(workflowFile(action, repository?.prefix.slice(0, -1) ?? '')));
  for (const path of edits.keys()) if (existsSync(join(top, path))) edits.delete(path);
  applyEdits(top, edits);
  if (repository && edits.size > 0) await commit(repository.git, [...edits.keys()]);

  const written = [...edits.keys()].map((path) => toPosix(relative(root, join(top, path))));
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
  if (repository) refuseOperationInProgress(repository);
  // Before anything is written, so that running init again does the whole job.
  await repository?.git.run(['var', 'GIT_COMMITTER_IDENT']);
  return repository;
}

async function commit(git: Git, paths: string[]): Promise<void> {
  await git.run(['add', '--force', '--', ...paths]);
  await git.run(['commit', '--quiet', '--only', '--message', 'Set up Talc', '--', ...paths]);
}

function usesAction(top: string, action: string): boolean {
  const folder = join(top, '.github', 'workflows');
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => /\.ya?ml$/.test(name)) : [];
  return names.some((name) =>
    readFileSync(join(folder, name), 'utf8').includes(`uses: ${action.replace(/@.*/, '@')}`),
  );
}

function titleFrom(root: string): string {
  return (
    basename(root)
      .replace(/[-_]+/g, ' ')
      .trim()
      .replace(/^./u, (letter) => letter.toUpperCase()) || 'Blog'
  );
}
