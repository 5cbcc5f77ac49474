import { dataOf, type GitHubApi, type Reply } from './api.js';
import { readBranchTip } from './repositories.js';

export interface PagesSite {
  url: string;
  /** The branch and folder that Pages serves; undefined when workflows deploy the site. */
  source?: { branch: string; path: string };
}

interface PagesData {
  html_url: string;
  build_type?: string | null;
  source?: { branch: string; path: string };
}

export const PAGES_PERMISSION =
  'The token needs access to Pages. In a workflow, add "pages: write" under permissions.';

/** Undefined when Pages is off. */
export async function readPagesSite(api: GitHubApi): Promise<PagesSite | undefined> {
  const reply = await api.call<PagesData>('GET /pages');
  if (reply.status === 404) return undefined;
  const {
    html_url: url,
    build_type: buildType,
    source,
  } = dataOf(reply, 'read the Pages settings', PAGES_PERMISSION);
  return { url, source: buildType === 'legacy' ? source : undefined };
}

export function describeSource({ branch, path }: NonNullable<PagesSite['source']>): string {
  return path === '/' ? `the branch ${branch}` : `${path} of the branch ${branch}`;
}

/** Turns Pages on if need be, and makes workflows its source. A workflow's own token may not. */
export async function setPagesSourceToActions(api: GitHubApi): Promise<void> {
  const settings = { build_type: 'workflow' };
  const created = await api.call('POST /pages', settings);
  const reply = created.status === 409 ? await api.call('PUT /pages', settings) : created;
  const remedy = /plan does not support/i.test(reply.message)
    ? 'Pages in a private repository needs a paid plan. Upgrade, or make the repository public in its settings.'
    : 'That takes an admin of the repository, and a token with write access to Pages and to administration.';
  dataOf(reply, 'set the Pages source', remedy);
}

/** How the deployment of a commit went, such as `succeed`; empty when it was never deployed. */
export async function readDeploymentStatus(api: GitHubApi, commit: string): Promise<string> {
  const reply = await api.call<{ status?: string }>('GET /pages/deployments/{pages_deployment_id}', {
    pages_deployment_id: commit,
  });
  if (reply.status === 404) return '';
  return dataOf(reply, 'read the last deployment', PAGES_PERMISSION).status ?? '';
}

/**
 * A deployment's id is its commit, so a commit can be deployed once. To deploy it again, Talc pushes an empty
 * commit on top of it to this branch.
 */
export const REDEPLOY_BRANCH = 'talc-redeploy';

/** Whether a commit's site has gone live, under its own id or by a redeployment. */
export async function isDeployed(api: GitHubApi, commit: string): Promise<boolean> {
  const status = await readDeploymentStatus(api, commit);
  if (status === 'succeed') return true;
  if (status === '') return false;
  const redeployed = await readBranchTip(api, REDEPLOY_BRANCH);
  return redeployed?.parent === commit && (await readDeploymentStatus(api, redeployed.commit)) === 'succeed';
}

// The next three make one attempt each: a deployment decides for itself when to try again.

export function requestDeployment(
  api: GitHubApi,
  artifactId: number,
  commit: string,
  oidcToken: string,
): Promise<Reply<{ id: string | number; page_url: string }>> {
  return api.once('POST /pages/deployments', {
    artifact_id: artifactId,
    pages_build_version: commit,
    oidc_token: oidcToken,
  });
}

export function pollDeployment(api: GitHubApi, id: string): Promise<Reply<{ status: string }>> {
  return api.once('GET /pages/deployments/{pages_deployment_id}', { pages_deployment_id: id });
}

export function cancelDeployment(api: GitHubApi, id: string): Promise<Reply<unknown>> {
  return api.once('POST /pages/deployments/{pages_deployment_id}/cancel', { pages_deployment_id: id });
}
