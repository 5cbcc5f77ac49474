import { unpackSite } from './artifacts.js';
import { commitOf, failure, FORBIDDEN, NOT_FOUND, ok } from './replies.js';

export const SITE_URL = 'https://writer.example.org/blog/';

function settingsOf(github) {
  return {
    url: `${github.apiUrl}/pages`,
    html_url: SITE_URL,
    build_type: github.buildType,
    source: github.source,
    status: 'built',
    cname: null,
    custom_404: false,
    public: true,
  };
}

/** A commit's first deployment is the one that its id goes on naming. */
const deploymentOf = (github, id) => github.deployments.find((each) => each.id === id);

export const PAGES_ROUTES = {
  'GET /pages'(github, { isUser }) {
    if (!isUser && !github.permissions.pages) return FORBIDDEN;
    return github.buildType ? ok(settingsOf(github)) : NOT_FOUND;
  },

  'POST /pages'(github, { body, isUser }) {
    if (!isUser) return FORBIDDEN;
    if (github.buildType) return failure(409, 'GitHub Pages is already enabled.');
    if (github.isPrivate && !github.hasPaidPlan)
      return failure(422, 'Your current plan does not support GitHub Pages for this repository.');
    if (!commitOf(github, 'HEAD'))
      return failure(422, 'The main branch must exist before GitHub Pages can be built.');
    github.buildType = body.build_type;
    return ok(settingsOf(github), 201);
  },

  'PUT /pages'(github, { body, isUser }) {
    if (!isUser) return FORBIDDEN;
    if (!github.buildType) return NOT_FOUND;
    github.buildType = body.build_type;
    return { status: 204 };
  },

  'POST /pages/deployments'(github, { body }) {
    const { artifact_id: artifactId, pages_build_version: id, oidc_token: oidcToken } = body;
    const artifact = github.artifacts[artifactId - 1];
    if (github.permissions.pages !== true) return FORBIDDEN;
    if (!github.hasEnvironment) return failure(400, 'Missing environment. Ensure your workflow has one.');
    if (!github.buildType || !/^\w{40}$/.test(id) || !commitOf(github, id)) return NOT_FOUND;
    // An OIDC token lasts minutes. A test lets them pass by emptying this list.
    if (!github.oidcTokens.includes(oidcToken)) return failure(400, 'The OIDC token has expired');
    if (!artifact?.isFinal) return failure(400, 'Invalid artifact');
    const running = github.deployments.find(({ statuses }) => statuses.length > 1);
    if (running) {
      const reason = `due to in progress deployment. Please cancel ${running.id} first.`;
      return failure(400, `Deployment request failed for ${id} ${reason}`);
    }
    const site = artifact.site ?? unpackSite(artifact);
    const statuses = site ? [...github.statuses] : ['', 'deployment_content_failed'];
    github.deployments.push({ id, site, statuses: deploymentOf(github, id) ? ['ignored'] : statuses });
    const page_url = SITE_URL.replace('https://', '');
    return ok({ id, status_url: `${github.apiUrl}/pages/deployments/${id}/status`, page_url });
  },

  'GET /pages/deployments/{pages_deployment_id}'(github, { isUser }, id) {
    if (!isUser && !github.permissions.pages) return FORBIDDEN;
    if (!github.buildType) return NOT_FOUND;
    const deployment = deploymentOf(github, id);
    const statuses = deployment?.statuses ?? [''];
    const status = statuses.length > 1 && !github.isStuck ? statuses.shift() : statuses[0];
    if (statuses.length === 1 && statuses[0] === 'succeed' && !deployment.isLive) {
      deployment.isLive = true;
      github.live = deployment.site;
    }
    // GitHub is reported to send these, which its description lacks.
    return { ...ok({ status }), isUndescribed: /^$|queued|unknown|not_found/.test(status) };
  },

  'POST /pages/deployments/{pages_deployment_id}/cancel'(github, _, id) {
    const deployment = deploymentOf(github, id);
    if (deployment) deployment.statuses = ['deployment_cancelled'];
    return deployment ? { status: 204 } : NOT_FOUND;
  },
};
