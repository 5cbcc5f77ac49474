import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import type { Config } from '../config/config.js';
import { loadConfig } from '../config/load-config.js';
import { toPosix } from '../fs/paths.js';
import { detectBase, readRefs } from '../git/refs.js';
import { hasRemote, remoteDefaultBranch } from '../git/remote.js';
import { locateRepository, type Repository } from '../git/repository.js';
import { currentHost } from '../host.js';
import { TalcError } from '../diagnostics/problem.js';
import { gitSettingsFor } from './git-settings.js';
import type { Inputs } from './inputs.js';
import type { JobLog } from './job-log.js';
import type { Job, Results } from './job.js';
import type { Runner } from './runner.js';

function noCheckout(): TalcError {
  return new TalcError({
    message: 'the repository is not checked out',
    remedy:
      'Add "- uses: actions/checkout@v6" before this step. In a container, install git 2.31 or later first.',
  });
}

export async function openJob(inputs: Inputs, runner: Runner, log: JobLog, results: Results): Promise<Job> {
  if (!existsSync(runner.workspace) || readdirSync(runner.workspace).length === 0) throw noCheckout();
  const workspace = realpathSync.native(runner.workspace);
  log.folder = toPosix(inputs.workingDirectory);
  const config = await loadConfig(resolve(workspace, inputs.workingDirectory), log);
  log.folder = toPosix(relative(workspace, config.root)) || '.';

  const host = currentHost(log);
  host.git = await gitSettingsFor(config.root, host.git, config.git.remote, inputs, runner);
  const base =
    config.git.base ??
    runner.defaultBranch ??
    (await findBase(await locateRepository(config.root, host.git), config));
  return { inputs, runner, log, host, config, base, results };
}

export async function requireRepository({ config, host }: Job): Promise<Repository> {
  const repository = await locateRepository(config.root, host.git);
  if (!repository?.head) throw noCheckout();
  return repository;
}

async function findBase(repository: Repository | undefined, { git: { remote } }: Config): Promise<string> {
  if (!repository) return 'main';
  const { git, branch } = repository;
  const named = (await hasRemote(git, remote)) ? await remoteDefaultBranch(git, remote) : undefined;
  return named ?? detectBase(await readRefs(git, remote), branch);
}
