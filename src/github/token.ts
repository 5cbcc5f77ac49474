import { execFile } from 'node:child_process';
import type { GitSettings } from '../git/git.js';
import type { Environment, GitHubAddress, GitHubServer } from './address.js';

const GH_TIMEOUT = 5_000;

/** The user's token for a server: from the environment, or else from the GitHub CLI. */
export async function findToken({ serverUrl }: GitHubServer, env: Environment): Promise<string | undefined> {
  return env.GH_TOKEN?.trim() || env.GITHUB_TOKEN?.trim() || askGitHubCli(new URL(serverUrl).host, env);
}

/** A failure means that gh is not installed or not logged in, and so that there is no token. */
function askGitHubCli(host: string, env: Environment): Promise<string | undefined> {
  return new Promise((resolve) => {
    execFile('gh', ['auth', 'token', '--hostname', host], { env, timeout: GH_TIMEOUT }, (error, stdout) =>
      resolve(error ? undefined : stdout.trim() || undefined),
    );
  });
}

export function basicCredential(token: string): string {
  return Buffer.from(`x-access-token:${token}`).toString('base64');
}

/** The git config under which requests for one repository carry this token, and no other. */
export function gitConfigForToken(
  { serverUrl, repository }: GitHubAddress,
  token: string,
): NonNullable<GitSettings['config']> {
  const header = `AUTHORIZATION: basic ${basicCredential(token)}`;
  const url = `${serverUrl}/${repository}`;
  return [
    // The empty value drops the header that actions/checkout left, wherever it keeps it. GitHub refuses two.
    ...[url, `${url}.git`].flatMap((scope): [string, string][] => [
      [`http.${scope}.extraheader`, ''],
      [`http.${scope}.extraheader`, header],
    ]),
    // git-lfs ignores an empty value, but reads only the key that matches its URL best.
    [`http.${url}.git/info/lfs.extraheader`, header],
  ];
}
