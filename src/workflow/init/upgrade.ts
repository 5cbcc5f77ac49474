import { createTwoFilesPatch } from 'diff';
import { loadConfig } from '../../config/load-config.js';
import { release } from '../../fs/release.js';
import { usesLfs } from '../../git/lfs.js';
import { locateRepository, type Repository } from '../../git/repository.js';
import { CRON_WORKFLOW } from '../../github/paths.js';
import { TalcError } from '../../diagnostics/problem.js';
import type { Reporter } from '../../diagnostics/reporter.js';
import { applyEdits } from '../apply/apply-edits.js';
import type { Host } from '../context.js';
import { checkCanCommit, commitPaths, refusePostBranch } from './commit-files.js';
import { findWorkflowsOnDisk } from './find-workflows.js';
import { checkActionName, planGitHubFiles, summarisePaths } from './github-files.js';
import type { InitRequest } from './init.js';

export interface Upgraded {
  /** From the top of the repository. */
  written: string[];
  isCommitted: boolean;
  /** The workflows that the user edited, each with its difference from what Talc would write. */
  kept: { path: string; diff: string }[];
}

/** Brings the copy of the Action, and the workflows that Talc wrote, to this version in one commit. */
export async function upgrade(request: InitRequest, host: Host, reporter: Reporter): Promise<Upgraded> {
  checkActionName(request.action);
  const config = await loadConfig(request.directory, reporter);
  const repository = await locateRepository(config.root, host.git);
  const top = repository?.git.directory ?? config.root;
  if (findWorkflowsOnDisk(top, request.action).length === 0)
    throw new TalcError({
      message: 'there is no workflow here that runs Talc',
      remedy: 'Add one with: talc init',
    });
  if (repository && request.git) {
    await checkCanCommit(repository);
    await refusePostBranch(repository, config.git, { change: 'an upgrade', command: 'talc init --upgrade' });
  }

  const { edits, owned, edited, warnings } = planGitHubFiles({
    top,
    folder: repository?.prefix.slice(0, -1) ?? '',
    action: request.action,
    upgrade: true,
    usesLfs: repository !== undefined && (await usesLfs(repository)),
    isCronDeleted: repository !== undefined && (await hasHistory(repository, CRON_WORKFLOW)),
  });
  applyEdits(top, edits);
  const message = `Upgrade Talc to ${release().version}`;
  const isCommitted =
    repository !== undefined && request.git && (await commitPaths(repository.git, owned, message));
  for (const warning of warnings) reporter.warn(warning);
  return {
    written: summarisePaths(edits),
    isCommitted,
    kept: edited.map(({ path, text, wanted }) => ({
      path,
      diff: createTwoFilesPatch(`a/${path}`, `b/${path}`, text, wanted, undefined, undefined, {
        context: 2,
      }).replace(/^=+\n/, ''),
    })),
  };
}

async function hasHistory({ git, head }: Repository, path: string): Promise<boolean> {
  return head !== undefined && (await git.run(['rev-list', '--max-count=1', head, '--', path])) !== '';
}
