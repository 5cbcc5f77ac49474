// The calls of a Pages deployment, on the source, against the double.
import { awaitDeployment } from '../../src/deploy/pages/await-deployment.js';
import { createDeployment } from '../../src/deploy/pages/create-deployment.js';
import { readPagesUrl } from '../../src/deploy/pages/pages-source.js';
import { silentReporter } from '../../src/diagnostics/reporter.js';
import { GitHubApi } from '../../src/github/api.js';
import { git, makeOrigin } from '../support/git.js';
import { startGitHub } from '../support/github/double.js';
import { failure } from '../support/github/replies.js';
import { CREATE_DEPLOYMENT as CREATE, READ_DEPLOYMENT as POLL } from '../support/github/scenes.js';

const origin = makeOrigin({ 'README.md': '' });
const commit = git(origin, 'rev-parse', 'main');
const passing = (status, message) => ({ ...failure(status, message), headers: { 'retry-after': '0.001' } });
const serving = (branch, path = '/') => ({ buildType: 'legacy', source: { branch, path } });

async function deploy(settings) {
  const artifacts = [{ isFinal: true, site: { 'index.html': '' } }];
  const github = await startGitHub(undefined, { origin, artifacts, oidcTokens: ['oidc'], ...settings });
  const api = new GitHubApi({ ...github, repository: github.name }, github.token);
  const waiting = { signal: new AbortController().signal, reporter: silentReporter };
  await readPagesUrl(api, 'main');
  const created = await createDeployment(api, {
    ...waiting,
    artifactId: 1,
    isStillWanted: async () => true,
    chooseVersion: async () => ({ commit, isReused: false }),
    getOidcToken: async () => 'oidc',
  });
  await awaitDeployment(api, created, waiting);
  return github;
}

test.each([
  ['Pages is off', { buildType: null }, /not turned on[^]*set Source to "GitHub Actions"/],
  [
    'Pages serves a branch',
    serving('site'),
    /serves the branch site[^]*"branch: site"[^]*"environment" lines/,
  ],
  [
    'Pages serves a folder of the base',
    serving('main', '/docs'),
    /serves \/docs of the branch main[^]*deploy: commit/,
  ],
  ['Pages serves the posts themselves', serving('main'), /serves the branch main[^]*run the job again\.$/],
  ['no pages permission', { permissions: { pages: false } }, /pages: write/],
  ['read-only access to Pages', { permissions: { pages: 'read' } }, /pages: write/],
  ['no environment', { hasEnvironment: false }, /environment: github-pages/],
  ['a bad token', { faults: { 'GET /pages': [failure(401, 'Bad credentials')] } }, /Check the token/],
  [
    'another branch',
    { faults: { [CREATE]: [failure(400, 'Invalid deployment branch')] } },
    /Settings → Environments/,
  ],
  ['an unknown commit', { faults: { [CREATE]: [failure(404, 'Not Found')] } }, /commit is not pushed/],
  [
    'a validation failure',
    { faults: { [CREATE]: [failure(422, 'Validation Failed')] } },
    /422 Validation Failed/,
  ],
  ['an outage', { faults: { [CREATE]: Array(5).fill(passing(503, 'Down')) } }, /503 Down[^]*githubstatus/],
  ...['failed', 'content_failed', 'cancelled', 'lost'].map((end) => [
    `deployment_${end}`,
    { statuses: [`deployment_${end}`] },
    `ended as deployment_${end}`,
  ]),
])('%s fails with its remedy', async (_, settings, message) => {
  await expect(deploy(settings)).rejects.toThrow(message);
});

test('passing faults of the REST API are retried', async () => {
  const faults = {
    'GET /pages': ['drop', passing(500, 'Oops'), passing(429, 'Slow down')],
    [CREATE]: [
      passing(502, 'Gateway'),
      passing(403, 'API rate limit exceeded'),
      failure(400, 'failed due to in progress deployment'),
    ],
    [POLL]: [failure(504, 'Late'), failure(404, 'Not Found')],
  };
  expect((await deploy({ faults })).live).toHaveProperty(['index.html']);
  expect(Object.values(faults).flat()).toEqual([]);
});
