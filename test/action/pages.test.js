import { join } from 'node:path';
import { blog } from '../support/blog.js';
import { clone, commitFiles, git } from '../support/git.js';
import { startGitHub } from '../support/github/double.js';
import { SITE_URL } from '../support/github/pages.js';
import { failure } from '../support/github/replies.js';
import { checkout, runAction, runActionOk, startAction } from '../support/github/runner.js';
import { eventually } from '../support/preview.js';
import { makeProject, post, readTree } from '../support/project.js';
import { DATE, png, posixTest, themed } from '../support/site.js';

const CREATE = 'POST /pages/deployments';
const POLL = 'GET /pages/deployments/{pages_deployment_id}';
const CANCEL = 'POST /pages/deployments/{pages_deployment_id}/cancel';
const twirp = (status, msg) => ({ status, json: { msg } });

function pushChange(github, files) {
  const other = clone(github.origin);
  const commit = commitFiles(other, files);
  git(other, 'push');
  return commit;
}

test('a push deploys the built tree byte for byte, hidden files and long names included (case 11)', async () => {
  const long = `static/${'雨'.repeat(30)}/${'x'.repeat(90)}.png`;
  const github = await startGitHub(
    themed({
      'published/old.md': post({ title: 'Old', publish_date: DATE }),
      'static/.well-known/security.txt': 'a\r\n',
      'static/.github/x': '',
      [long]: png(1, 1),
    }),
  );
  const before = git(github.origin, 'rev-parse', 'main');
  const commit = pushChange(github, { 'published/old.md': post({ title: 'New', publish_date: DATE }) });
  const { outputs, workspace, summary, warnings } = await runActionOk(github, {}, { payload: { before } });

  const { '.github/x': excluded, ...tree } = readTree(join(workspace, 'built'), 'base64');
  expect([github.live, excluded, warnings]).toEqual([tree, '', '']);
  expect(Object.keys(tree)).toEqual(expect.arrayContaining(['.well-known/security.txt', long.slice(7)]));
  expect(atob(tree['feed.xml'])).toContain(`${SITE_URL}new.html`);
  expect(outputs).toMatchObject({
    'page-url': SITE_URL,
    commit,
    changed: 'true',
    pages: '6',
    published: '[]',
    'built-path': join(workspace, 'built'),
  });
  expect(summary).toMatch(/1 added, 2 changed, 1 removed[^]*### Removed\n\n- old\.html[^]*\| Deploy \|/);
});

test.each([
  ['Pages is off', { buildType: null }, /not turned on[^]*set Source to "GitHub Actions"/],
  ['Pages is set to a branch', { buildType: 'legacy' }, /from the branch gh-pages[^]*deploy: branch/],
  ['no pages permission', { permissions: { pages: false } }, /pages: write/],
  ['no id-token permission', { permissions: { idToken: false } }, /id-token: write/],
  ['no environment', { hasEnvironment: false }, /environment: github-pages/],
  ['a bad token', { faults: { 'GET /pages': [failure(401, 'Bad credentials')] } }, /Check the token/],
  [
    'read-only access to Pages',
    { faults: { [CREATE]: [failure(403, 'Resource not accessible')] } },
    /pages: write/,
  ],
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
  [
    'an outage',
    { faults: { [CREATE]: Array(5).fill({ ...failure(503, 'Down'), headers: { 'retry-after': '0.01' } }) } },
    /503 Down[^]*githubstatus/,
  ],
  [
    'a spent quota',
    { faults: { CreateArtifact: [twirp(403, 'insufficient usage to create artifact')] } },
    /storage limit/,
  ],
  [
    'a refused artifact',
    { faults: { FinalizeArtifact: [{ status: 200, json: { ok: false } }] } },
    /could not upload/,
  ],
  ['a refused blob', { faults: { blob: [{ status: 403 }] } }, /could not upload/],
  ['a refused OIDC request', { faults: { oidc: [{ status: 403 }] } }, /OIDC[^]*id-token: write/],
  ...['failed', 'content_failed', 'cancelled', 'lost'].map((end) => [
    `deployment_${end}`,
    { statuses: [`deployment_${end}`] },
    new RegExp(`ended as deployment_${end}`),
  ]),
])('%s fails with its remedy', async (_, settings, message) => {
  const github = await startGitHub(blog(), settings);
  expect(await runAction(github)).toMatchObject({
    code: 1,
    errors: expect.stringMatching(message),
    outputs: { changed: 'false' },
  });
  expect(github.live).toBeUndefined();
});

test('no checkout fails with its remedy', async () => {
  const github = await startGitHub(blog());
  for (const files of [{}, blog()])
    expect((await runAction(github, {}, { workspace: makeProject(files) })).errors).toContain(
      'actions/checkout',
    );
});

test.each([
  [
    'the REST API',
    {
      'GET /pages': [failure(500, 'Oops'), 'drop', failure(429, 'Slow down')],
      [CREATE]: [
        failure(502, 'Gateway'),
        failure(403, 'API rate limit exceeded'),
        failure(400, 'failed due to in progress deployment'),
      ],
      [POLL]: [null, failure(504, 'Late'), failure(404, 'Not Found')],
    },
  ],
  [
    'uploads',
    {
      CreateArtifact: ['drop', twirp(409, 'already exists on the workflow run'), twirp(503, 'busy')],
      blob: [{ status: 500 }],
      oidc: [{ status: 502 }, { status: 503 }, { status: 504 }],
    },
  ],
  [
    'finalizing',
    { CreateArtifact: [twirp(429, 'slow')], FinalizeArtifact: [{ status: 200, text: '<html>' }] },
  ],
])('passing faults of %s are retried', async (_, faults) => {
  const github = await startGitHub(blog(), { faults });
  await runActionOk(github);
  expect([Object.values(faults).flat(), 'soup.html' in github.live]).toEqual([[], true]);
});

test('polling goes on through every status that is not final', async () => {
  const statuses = [
    '',
    'deployment_queued',
    'deployment_attempt_error',
    'unknown_status',
    'not_found',
    'purging_cdn',
    'succeed',
  ];
  const github = await startGitHub(blog(), { statuses });
  expect((await runActionOk(github)).warnings.match(/Pages reports \w+/g)).toHaveLength(3);
});

test('a time-out cancels the deployment', async () => {
  const github = await startGitHub(blog(), { isStuck: true });
  expect(await runAction(github, { timeout: 2 })).toMatchObject({
    code: 1,
    errors: expect.stringContaining('timed out'),
  });
  expect(github.calls.at(-1)).toBe(CANCEL);
});

test('ten errors while polling cancel the deployment', async () => {
  const github = await startGitHub(blog(), { faults: { [POLL]: Array(11).fill(failure(500, 'Oops')) } });
  expect((await runAction(github)).errors).toContain("could not read the deployment's status");
  expect(github.calls.at(-1)).toBe(CANCEL);
});

posixTest.each(['SIGINT', 'SIGTERM'])('%s cancels the deployment', async (signal) => {
  const github = await startGitHub(blog(), { isStuck: true });
  const { child, done } = startAction(github);
  await eventually(() => expect(github.deployments).toHaveLength(1));
  child.kill(signal);
  expect([(await done).code, github.deployments[0].statuses]).toEqual([1, ['deployment_cancelled']]);
});

test('an old job never replaces a newer site, even one that overtakes it during the upload', async () => {
  const github = await startGitHub(blog());
  const [old, overtaken] = [checkout(github), checkout(github)];
  github.faults.FinalizeArtifact = [
    () => pushChange(github, { 'published/new.md': post({ title: 'New', publish_date: DATE }) }),
  ];
  for (const workspace of [overtaken, old])
    expect((await runActionOk(github, {}, { workspace })).stdout).toContain('newer changes');
  expect([github.deployments.length, github.artifacts.length]).toEqual([0, 1]);
});

test('a newer commit that cannot change the site does not hold it back, and a commit deployed twice is warned of (case 13)', async () => {
  const github = await startGitHub(blog(), { keepsFirstOfVersion: true });
  const workspace = checkout(github);
  pushChange(github, { 'README.md': 'Hi' });
  expect((await runActionOk(github, {}, { workspace })).warnings).toBe('');
  expect((await runActionOk(github, {}, { workspace })).warnings).toContain('was deployed before');
});

test('an empty build is refused, and a dry run uploads nothing', async () => {
  const [empty, full] = [await startGitHub(themed({})), await startGitHub(blog())];
  expect((await runAction(empty)).errors).toContain('is empty');
  expect((await runActionOk(full, { 'dry-run': true })).stdout).toContain('Would deploy');
  expect([...empty.artifacts, ...full.artifacts]).toEqual([]);
});
