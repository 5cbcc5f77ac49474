import { dataOf, type GitHubApi } from './api.js';

export type Visibility = 'public' | 'private';

export interface RemoteRepository {
  visibility: Visibility;
  defaultBranch: string;
}

export interface BranchTip {
  commit: string;
  parent?: string;
}

interface BranchData {
  commit: { sha: string; parents: { sha: string }[] };
}

interface RepositoryData {
  private: boolean;
  default_branch: string;
}

function toRepository(data: RepositoryData): RemoteRepository {
  return { visibility: data.private ? 'private' : 'public', defaultBranch: data.default_branch };
}

/** The name of the account that the token belongs to. */
export async function readLogin(api: GitHubApi): Promise<string> {
  const reply = await api.call<{ login: string }>('GET /user');
  return dataOf(reply, 'ask whose token this is', "Use a personal token: a workflow's belongs to no account.")
    .login;
}

/** Undefined when it does not exist, or the token may not see it. */
export async function readRepository(api: GitHubApi): Promise<RemoteRepository | undefined> {
  const reply = await api.call<RepositoryData>('GET /');
  if (reply.status === 404) return undefined;
  return toRepository(dataOf(reply, `read ${api.address.repository}`, 'Give the token access to it.'));
}

export async function createRepository(api: GitHubApi, visibility: Visibility): Promise<RemoteRepository> {
  const { repository, serverUrl } = api.address;
  const [owner = '', name] = repository.split('/');
  const settings = { name, private: visibility === 'private' };
  const isOwn = (await readLogin(api)).toLowerCase() === owner.toLowerCase();
  const reply = isOwn
    ? await api.call<RepositoryData>('POST /user/repos', settings)
    : await api.call<RepositoryData>('POST /orgs/{org}/repos', { org: owner, ...settings });
  const remedy = reply.message.includes('already exists')
    ? 'Give the token access to that repository, or choose another name.'
    : `Check that the token may create repositories for ${owner}, or create an empty one at ${serverUrl}/new and run this again.`;
  return toRepository(dataOf(reply, `create ${repository}`, remedy));
}

/** Undefined when there is no such branch. */
export async function readBranchTip(api: GitHubApi, branch: string): Promise<BranchTip | undefined> {
  const reply = await api.call<BranchData>('GET /branches/{branch}', { branch });
  if (reply.status === 404) return undefined;
  const { commit } = dataOf(
    reply,
    `read the branch ${branch}`,
    'The token needs read access to the contents.',
  );
  return { commit: commit.sha, parent: commit.parents[0]?.sha };
}
