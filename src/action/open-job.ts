import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { setSecret } from '@actions/core';
import type { Config } from '../config/config.js';
import { loadConfig } from '../config/load-config.js';
import { toPosix } from '../fs/paths.js';
import { withFallbackIdentity } from '../git/commits.js';
import { Git, type GitSettings } from '../git/git.js';
import { detectBase, readRefs } from '../git/refs.js';
import { hasRemote, remoteDefaultBranch } from '../git/remote.js';
import { locateRepository, type Repository } from '../git/repository.js';
import { currentHost } from '../host.js';
import { TalcError } from '../diagnostics/problem.js';
import type { Inputs } from './inputs.js';
import type { JobLog } from './job-log.js';
import type { Job, Results } from './job.js';
import type { Runner } from './runner.js';

function noCheckout(): TalcError {
  return new TalcError({
    message: 'the repository is not checked out',
    remedy: 'Add "- uses: actions/checkout@v6" before this step.',
  });
}

export async function openJob(inputs: Inputs, runner: Runner, log: JobLog, results: Results): Promise<Job> {
  if (!existsSync(runner.workspace) || readdirSync(runner.workspace).length === 0) throw noCheckout();
  const workspace = realpathSync.native(runner.workspace);
  log.folder = toPosix(inputs.workingDirectory);
  const config = await loadConfig(resolve(workspace, inputs.workingDirectory), log);
  log.folder = toPosix(relative(workspace, config.root)) || '.';

  const host = currentHost(log);
  host.git = (
    await withFallbackIdentity(new Git(config.root, gitSettings(host.git, inputs, runner, config.root)))
  ).settings;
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

function gitSettings(
  settings: GitSettings,
  { token }: Inputs,
  { serverUrl }: Runner,
  root: string,
): GitSettings {
  // In a container the checkout belongs to another user, and the trust that actions/checkout set up is gone.
  const config: GitSettings['config'] = [];
  for (let folder = root; dirname(folder) !== folder; folder = dirname(folder))
    config.push(['safe.directory', toPosix(folder)]);
  if (token) {
    const credential = Buffer.from(`x-access-token:${token}`).toString('base64');
    setSecret(credential);
    // The empty value drops the header that actions/checkout left, wherever it keeps it. GitHub refuses two.
    const key = `http.${new URL(serverUrl).origin}/.extraheader`;
    config.push([key, ''], [key, `AUTHORIZATION: basic ${credential}`]);
  }
  return { ...settings, config };
}

async function findBase(repository: Repository | undefined, { git: { remote } }: Config): Promise<string> {
  if (!repository) return 'main';
  const { git, branch } = repository;
  const named = (await hasRemote(git, remote)) ? await remoteDefaultBranch(git, remote) : undefined;
  return named ?? detectBase(await readRefs(git, remote), branch);
}
