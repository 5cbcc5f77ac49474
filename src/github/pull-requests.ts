import { webUrl, type GitHubAddress } from './address.js';
import { dataOf, GitHubError, type GitHubApi } from './api.js';

export interface PullRequest {
  number: number;
  url: string;
  state: 'open' | 'closed' | 'merged';
  title: string;
  body: string;
  /** The tip of its branch; for one that is not open, as it was at the end. */
  headCommit: string;
}

export interface Branches {
  head: string;
  base: string;
}

export interface NewPullRequest extends Branches {
  title: string;
  body: string;
}

interface PullRequestData {
  number: number;
  html_url: string;
  state: 'open' | 'closed';
  merged_at: string | null;
  title: string;
  body: string | null;
  head: { sha: string; ref: string };
}

const PERMISSION =
  'The token needs write access to pull requests. In a workflow, add "pull-requests: write" under permissions.';
const SETTING =
  'In Settings → Actions → General, turn on "Allow GitHub Actions to create and approve pull requests".';

function toPullRequest(data: PullRequestData): PullRequest {
  return {
    number: data.number,
    url: data.html_url,
    state: data.merged_at ? 'merged' : data.state,
    title: data.title,
    body: data.body ?? '',
    headCommit: data.head.sha,
  };
}

/** The pull requests from a branch of this repository, open or not, newest first. */
export async function listPullRequests(api: GitHubApi, { head, base }: Branches): Promise<PullRequest[]> {
  const [owner] = api.address.repository.split('/');
  const reply = await api.call<PullRequestData[]>('GET /pulls', {
    head: `${owner}:${head}`,
    base,
    state: 'all',
  });
  return dataOf(reply, 'list the pull requests', PERMISSION).map(toPullRequest);
}

/** The branches whose pull requests brought a commit in. It is the only trace of a squashed branch that is deleted. */
export async function listMergedBranches(api: GitHubApi, commit: string): Promise<string[]> {
  const reply = await api.call<PullRequestData[]>('GET /commits/{commit_sha}/pulls', { commit_sha: commit });
  const pulls = dataOf(reply, `ask which pull request brought ${commit.slice(0, 7)}`, PERMISSION);
  return pulls.filter((pull) => pull.merged_at).map(({ head }) => head.ref);
}

/** Opens a pull request, or gives the one that is open from that branch already. */
export async function createPullRequest(api: GitHubApi, request: NewPullRequest): Promise<PullRequest> {
  const { head, base, title, body } = request;
  const reply = await api.call<PullRequestData>('POST /pulls', { head, base, title, body });
  if (reply.status === 201) return toPullRequest(reply.data as PullRequestData);
  if (reply.message.includes('already exists')) {
    const open = (await listPullRequests(api, request)).find(({ state }) => state === 'open');
    if (open) return open;
  }
  const remedy = /not permitted to create or approve/i.test(reply.message) ? SETTING : PERMISSION;
  const byHand = `Open it yourself: ${newPullRequestUrl(api.address, { head, base })}`;
  throw new GitHubError(
    'open the pull request',
    reply,
    reply.status === 422 ? byHand : `${remedy}\n${byHand}`,
  );
}

export async function updatePullRequest(
  api: GitHubApi,
  number: number,
  changes: { title?: string; body?: string; state?: 'open' | 'closed' },
): Promise<PullRequest> {
  const reply = await api.call<PullRequestData>('PATCH /pulls/{pull_number}', {
    pull_number: number,
    ...changes,
  });
  return toPullRequest(dataOf(reply, `change pull request ${number}`, PERMISSION));
}

/** The page on which a person opens the pull request. It needs no token. */
export function newPullRequestUrl(
  address: GitHubAddress,
  { head, base, title }: Branches & { title?: string },
): string {
  const encode = (branch: string): string => branch.split('/').map(encodeURIComponent).join('/');
  const query = new URLSearchParams({ quick_pull: '1', ...(title && { title }) });
  return webUrl(address, `compare/${encode(base)}...${encode(head)}?${query.toString()}`);
}
