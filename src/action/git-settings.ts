import { dirname } from 'node:path';
import { setSecret } from '@actions/core';
import { toPosix } from '../fs/paths.js';
import { withFallbackIdentity } from '../git/commits.js';
import { Git, type GitSettings } from '../git/git.js';
import { parseRemoteUrl, REPOSITORY_NAME } from '../github/address.js';
import { basicCredential, gitConfigForToken } from '../github/token.js';
import type { Inputs } from './inputs.js';
import type { Runner } from './runner.js';

/** How the job runs git: trusting the checkout, with the token, and as the bot unless told otherwise. */
export async function gitSettingsFor(
  root: string,
  settings: GitSettings,
  remote: string,
  inputs: Inputs,
  runner: Runner,
): Promise<GitSettings> {
  // In a container the checkout belongs to another user, and the trust that actions/checkout set up is gone.
  const trusted: GitSettings['config'] = [];
  for (let folder = root; dirname(folder) !== folder; folder = dirname(folder))
    trusted.push(['safe.directory', toPosix(folder)]);
  const git = new Git(root, settings).with({ config: trusted });
  const repositories = inputs.token ? await repositoriesForToken(git, remote, inputs, runner) : [];
  if (inputs.token) setSecret(basicCredential(inputs.token));
  const config = repositories.flatMap((repository) =>
    gitConfigForToken({ ...runner, repository }, inputs.token),
  );
  return (await withFallbackIdentity(git.with({ config }))).settings;
}

async function repositoriesForToken(
  git: Git,
  remote: string,
  inputs: Inputs,
  runner: Runner,
): Promise<string[]> {
  const nameOf = (url: string): string | undefined => {
    const address = parseRemoteUrl(url, git.settings.env);
    return address?.serverUrl === runner.serverUrl ? address.repository : undefined;
  };
  const source =
    nameOf((await git.ask(['config', '--get', `remote.${remote}.url`])) ?? '') ?? runner.repository;
  const written = inputs.gitDeploy.repository;
  const target = written && (REPOSITORY_NAME.test(written) ? written : nameOf(written));
  if (!target || target === source) return [source];
  // A token for another repository may not open the source, so that keeps the credential of actions/checkout.
  const left = await git.ask([
    'config',
    '--get-urlmatch',
    'http.extraheader',
    `${runner.serverUrl}/${source}`,
  ]);
  return left ? [target] : [target, source];
}
