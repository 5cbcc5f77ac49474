import { loadConfig } from '../../config/load-config.js';
import { refuseEmptyBuild } from '../../deploy/built-tree.js';
import { deployWithGit } from '../../deploy/deploy-with-git.js';
import type { GitDeployOptions } from '../../deploy/git-target.js';
import { detectBase, readRefs } from '../../git/refs.js';
import { locateRepository } from '../../git/repository.js';
import { TalcError } from '../../diagnostics/problem.js';
import { buildSite } from '../../build/build-site.js';
import type { Exit, Session } from '../session.js';

export interface DeployFlags extends Omit<GitDeployOptions, 'to' | 'base'> {
  to: 'branch' | 'commit' | 'pages';
  cache: boolean;
}

export async function runDeploy(
  { cwd, terminal, host }: Session,
  { to, cache, ...options }: DeployFlags,
): Exit {
  if (to === 'pages') {
    const remedy = 'Push, and let the workflow that talc init writes deploy it. From here, use --to branch.';
    throw new TalcError({
      message: 'deploying to Pages needs a GitHub Actions runner, which alone can upload the artifact',
      remedy,
    });
  }
  const config = await loadConfig(cwd, terminal);
  const repository = await locateRepository(config.root, host.git);
  if (!repository)
    throw new TalcError({ message: 'this is not a git repository', remedy: 'Start one with: talc init' });
  const base =
    config.git.base ?? detectBase(await readRefs(repository.git, config.git.remote), repository.branch);
  const built = await buildSite(config, { cache, reporter: terminal, git: host.git });
  refuseEmptyBuild(built);
  terminal.progress('Deploying');
  const { status, message, commit, changes } = await deployWithGit(repository, built, {
    ...options,
    to,
    base,
  });
  if (status === 'superseded') throw new TalcError({ message, remedy: 'Run git pull, and deploy again.' });
  const listed =
    status === 'planned' && changes
      ? Object.entries({ ...changes }).flatMap(([kind, paths]) => paths.map((path) => `  ${kind} ${path}`))
      : [];
  terminal.result(
    { status, changed: status === 'deployed', commit: commit ?? null, pages: built.pages, files: changes },
    [message, ...listed],
  );
}
