import type { Git } from '../git/git.js';
import { parseRemoteUrl, type GitHubAddress } from './address.js';
import { GitHubApi, type ApiOptions } from './api.js';
import { findToken } from './token.js';

export interface GitHub {
  address: GitHubAddress;
  /** Undefined when the user has no token. */
  api?: GitHubApi;
}

/** Undefined when there is no such remote, or it is not on GitHub. */
export async function addressOfRemote(git: Git, remote: string): Promise<GitHubAddress | undefined> {
  const written = await git.ask(['config', '--get', `remote.${remote}.url`]);
  if (written === undefined) return undefined;
  const { env } = git.settings;
  // A short form such as gh:me/blog names its host only once git has applied url.<base>.insteadOf.
  return (
    parseRemoteUrl(written, env) ?? parseRemoteUrl(await git.run(['remote', 'get-url', '--', remote]), env)
  );
}

/** The repository on GitHub that a remote names, with the user's token. Nothing goes over the network. */
export async function findGitHub(
  git: Git,
  remote: string,
  options?: ApiOptions,
): Promise<GitHub | undefined> {
  const address = await addressOfRemote(git, remote);
  if (!address) return undefined;
  const token = await findToken(address, git.settings.env);
  return { address, api: token ? new GitHubApi(address, token, options) : undefined };
}
