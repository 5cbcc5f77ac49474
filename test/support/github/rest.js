import { spawnSync } from 'node:child_process';
import { unpackSite } from './artifacts.js';

export const OIDC_TOKEN = 'oidc.identity.token';
export const SITE_URL = 'https://writer.example.org/blog/';

export const failure = (status, message, more) => ({
  status,
  json: { message, documentation_url: 'https://example.org/docs', status: String(status), ...more },
});
const forbidden = failure(403, 'Resource not accessible by integration');
const hasCommit = (github, name) =>
  spawnSync('git', ['cat-file', '-e', `${name}^{commit}`], { cwd: github.origin }).status === 0;

/** The REST routes, by their names in GitHub's description. */
export const ROUTES = {
  'GET /pages'(github) {
    if (!github.permissions.pages) return forbidden;
    if (!github.buildType) return failure(404, 'Not Found');
    const source = { branch: 'gh-pages', path: '/' };
    return {
      status: 200,
      json: {
        url: `${github.apiUrl}/pages`,
        html_url: SITE_URL,
        build_type: github.buildType,
        source,
        status: 'built',
        cname: null,
        custom_404: false,
        public: true,
      },
    };
  },

  'POST /pages/deployments'(
    github,
    { body: { artifact_id: artifactId, pages_build_version: id, oidc_token: oidc } },
  ) {
    const artifact = github.artifacts[artifactId - 1];
    if (!github.permissions.pages) return forbidden;
    if (!github.hasEnvironment) return failure(400, 'Missing environment. Ensure your workflow has one.');
    if (!github.buildType || !/^\w{40}$/.test(id) || !hasCommit(github, id)) return failure(404, 'Not Found');
    if (oidc !== OIDC_TOKEN || !artifact?.isFinal) return failure(400, 'Invalid token or artifact');
    const running = github.deployments.find(({ statuses }) => statuses.length > 1);
    if (running)
      return failure(
        400,
        `Deployment request failed for ${id} due to in progress deployment. Please cancel ${running.id} first.`,
      );
    const site = unpackSite(artifact);
    github.deployments.push({
      id,
      site,
      statuses: site ? [...github.statuses] : ['', 'deployment_content_failed'],
    });
    return {
      status: 200,
      json: {
        id,
        status_url: `${github.apiUrl}/pages/deployments/${id}/status`,
        page_url: SITE_URL.replace('https://', ''),
      },
    };
  },

  'GET /pages/deployments/{pages_deployment_id}'(github, _, id) {
    const deployment = github.deployments.findLast((each) => each.id === id);
    if (!deployment) return failure(404, 'Not Found');
    const { statuses } = deployment;
    const status = statuses.length > 1 && !github.isStuck ? statuses.shift() : statuses[0];
    if (statuses.length === 1 && statuses[0] === 'succeed' && !deployment.isLive) {
      deployment.isLive = true;
      github.live = (
        github.keepsFirstOfVersion ? github.deployments.find((each) => each.id === id) : deployment
      ).site;
    }
    // GitHub is reported to send these two, which its description lacks.
    return {
      status: 200,
      json: { status },
      isUndescribed: status === '' || status === 'deployment_queued' || /unknown|not_found/.test(status),
    };
  },

  'POST /pages/deployments/{pages_deployment_id}/cancel'(github, _, id) {
    const deployment = github.deployments.findLast((each) => each.id === id);
    if (deployment) deployment.statuses = ['deployment_cancelled'];
    return deployment ? { status: 204 } : failure(404, 'Not Found');
  },

  'GET /pulls': (github, { query }) => ({
    status: 200,
    json: github.pulls
      .filter(({ head }) => `writer:${head}` === query.get('head'))
      .map(({ html_url }) => ({ html_url })),
  }),

  'POST /pulls'(github, { body }) {
    if (!github.permissions.pullRequests) return forbidden;
    if (!github.mayOpenPulls)
      return failure(403, 'GitHub Actions is not permitted to create or approve pull requests.');
    if (!hasCommit(github, `refs/heads/${body.head}`)) return failure(422, 'Validation Failed');
    if (github.pulls.some(({ head }) => head === body.head)) {
      return failure(422, 'Validation Failed', {
        errors: [{ code: 'custom', message: `A pull request already exists for writer:${body.head}.` }],
      });
    }
    const html_url = `${github.serverUrl}/writer/blog/pull/${github.pulls.length + 1}`;
    github.pulls.push({ ...body, html_url });
    return { status: 201, json: { html_url } };
  },
};
