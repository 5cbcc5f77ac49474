// Faults and waits of a Pages deployment that take a whole run of the bundle, or many seconds, each.
import { blog } from '../support/blog.js';
import { clone, git } from '../support/git.js';
import { startGitHub } from '../support/github/double.js';
import { failure } from '../support/github/replies.js';
import { checkout, runAction, runActionOk, startAction } from '../support/github/runner.js';
import {
  NEW_POST,
  pushFiles,
  READ_DEPLOYMENT,
  CREATE_DEPLOYMENT,
  CRON,
  filesOn,
  startWithDrafts,
} from '../support/github/scenes.js';
import { eventually } from '../support/preview.js';
import { pasteOk, printedAfter } from '../support/remedy.js';
import { posixTest, themed } from '../support/site.js';

async function withEarlierDeployment(status, settings) {
  const github = await startGitHub(blog(), settings);
  const tip = git(github.origin, 'rev-parse', 'main');
  github.deployments.push({ id: tip, statuses: [status], isLive: true });
  return { github, tip };
}

const CANCEL = 'POST /pages/deployments/{pages_deployment_id}/cancel';
const STUCK = { isStuck: true, statuses: ['syncing_files', 'succeed'] };
const twirp = (status, msg) => ({ status, json: { msg } });

test.each([
  [
    'a spent quota',
    { CreateArtifact: [twirp(403, 'insufficient usage to create artifact')] },
    /storage limit/,
  ],
  ['a refused artifact', { FinalizeArtifact: [{ status: 200, json: { ok: false } }] }, /could not upload/],
  ['a refused blob', { blob: [{ status: 403 }] }, /could not upload/],
  ['a refused OIDC request', { oidc: [{ status: 403 }] }, /OIDC[^]*id-token: write/],
])('%s fails with its remedy', async (_, faults, message) => {
  const github = await startGitHub(blog(), { faults });
  expect(await runAction(github)).toMatchObject({
    code: 1,
    errors: expect.stringMatching(message),
    outputs: { changed: 'false' },
  });
  expect(github.live).toBeUndefined();
});

test.each([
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
  expect(Object.values(faults).flat()).toEqual([]);
  expect(github.live).toHaveProperty(['soup.html']);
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
  const github = await startGitHub(blog(), STUCK);
  expect(await runAction(github, { timeout: 3 })).toMatchObject({
    code: 1,
    errors: expect.stringContaining('timed out'),
  });
  expect(github.calls.at(-1)).toBe(CANCEL);
});

test('ten errors while polling cancel the deployment', async () => {
  const faults = { [READ_DEPLOYMENT]: [null, ...Array(10).fill(failure(500, 'Oops'))] };
  const github = await startGitHub(blog(), { faults });
  expect((await runAction(github)).errors).toContain("could not read the deployment's status");
  expect(github.calls.at(-1)).toBe(CANCEL);
});

posixTest.each(['SIGINT', 'SIGTERM'])('%s cancels the deployment, and a re-run goes live', async (signal) => {
  const github = await startGitHub(blog(), STUCK);
  const { child, done } = startAction(github);
  await eventually(() => expect(github.deployments).toHaveLength(1));
  child.kill(signal);
  expect((await done).code).toBe(1);
  expect(github.deployments[0].statuses).toEqual(['deployment_cancelled']);
  github.isStuck = false;
  await runActionOk(github, {}, { env: { GITHUB_RUN_ATTEMPT: '2' } });
  expect(github.live).toHaveProperty(['soup.html']);
});

test('a job that is overtaken during its upload deploys nothing', async () => {
  const github = await startGitHub(blog());
  github.faults.FinalizeArtifact = [() => pushFiles(github.origin, NEW_POST)];
  expect((await runActionOk(github)).stdout).toContain('newer changes');
  expect(github.deployments).toEqual([]);
});

test('a commit is deployed anew each time that it is asked for, and with a warning by a job that may not push', async () => {
  const github = await startGitHub(blog());
  for (let run = 0; run < 3; run++) await runActionOk(github);
  expect(new Set(github.deployments.map(({ id }) => id)).size).toBe(3);
  github.permissions.contents = false;
  expect((await runActionOk(github, {}, { workspace: checkout(github) })).warnings).toContain(
    'was deployed before',
  );
});

posixTest('a job that may not push advises a new commit, not a re-run', async () => {
  const { github } = await withEarlierDeployment('deployment_failed', { permissions: { contents: false } });
  const { errors } = await runAction(github);
  expect(errors).not.toMatch(/run the job again/i);
  await pasteOk(clone(github.origin), printedAfter(errors, 'Push a new one'));
  await runActionOk(github, {}, { workspace: checkout(github) });
  expect(github.live).toHaveProperty(['soup.html']);
});

test('the cron run after a failed deploy puts the post live, and publishes nothing twice', async () => {
  const faults = { [CREATE_DEPLOYMENT]: [failure(422, 'No')] };
  const github = await startWithDrafts({ one: { publish_at: '2020-01-01' } }, { faults });
  expect(await runAction(github, {}, CRON)).toMatchObject({ code: 1, outputs: { published: '["one"]' } });
  expect((await runActionOk(github, {}, CRON)).outputs.published).toBe('[]');
  expect(github.live).toHaveProperty(['one.html']);
});

test('the cron also deploys a tip that the site branch lacks', async () => {
  const github = await startGitHub(blog());
  await runActionOk(github, { deploy: 'branch' }, CRON);
  expect(filesOn(github.origin)).toContain('soup.html');
});

test('an idle cron run warns, and does not fail, while Pages is off', async () => {
  const github = await startGitHub(blog(), { buildType: null });
  expect((await runActionOk(github, {}, CRON)).warnings).toContain('not turned on');
});

test('a job that is behind uploads nothing', async () => {
  const github = await startGitHub(blog());
  const workspace = checkout(github);
  pushFiles(github.origin, NEW_POST);
  expect((await runActionOk(github, {}, { workspace })).stdout).toContain('newer changes');
  expect(github.artifacts).toEqual([]);
});

test('a job without the id-token permission fails before it builds', async () => {
  const github = await startGitHub(blog(), { permissions: { idToken: false } });
  expect(await runAction(github)).toMatchObject({
    code: 1,
    errors: expect.stringContaining('id-token: write'),
    outputs: { changed: 'false', pages: '0' },
  });
});

test('an empty build is refused', async () => {
  const github = await startGitHub(themed({}));
  expect((await runAction(github)).errors).toContain('is empty');
  expect(github.artifacts).toEqual([]);
});

test('a dry run uploads nothing', async () => {
  const github = await startGitHub(blog());
  expect((await runActionOk(github, { 'dry-run': true })).stdout).toContain('Would deploy');
  expect(github.artifacts).toEqual([]);
});
