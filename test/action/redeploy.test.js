// A deployment's id is its commit, and deployments fail.
import { blog } from '../support/blog.js';
import { git } from '../support/git.js';
import { startGitHub } from '../support/github/double.js';
import { failure } from '../support/github/replies.js';
import { checkout, runAction, runActionOk } from '../support/github/runner.js';
import {
  CREATE_DEPLOYMENT,
  CRON,
  filesOn,
  NEW_POST,
  pushFiles,
  startWithDrafts,
} from '../support/github/scenes.js';

const BUSY = { ...failure(503, 'Busy'), headers: { 'retry-after': '0.01' } };

async function withEarlierDeployment(status, settings) {
  const github = await startGitHub(blog(), settings);
  const tip = git(github.origin, 'rev-parse', 'main');
  github.deployments.push({ id: tip, statuses: [status], isLive: true });
  return { github, tip };
}

test('a commit whose deployment was cancelled goes live under a new commit, and the cron then rests', async () => {
  const { github, tip } = await withEarlierDeployment('deployment_cancelled');
  const { outputs } = await runActionOk(github);
  const { id } = github.deployments[1];
  expect(github.live).toHaveProperty(['soup.html']);
  expect(id).not.toBe(tip);
  expect(git(github.origin, 'diff', '--name-only', tip, id)).toBe('');
  expect(git(github.origin, 'rev-parse', 'main')).toBe(tip);
  expect(outputs.commit).toBe(tip);

  const before = git(github.origin, 'for-each-ref');
  await runActionOk(github, {}, CRON);
  expect(github.artifacts).toHaveLength(1);
  expect(git(github.origin, 'for-each-ref')).toBe(before);
});

test('a job that may not push advises a new commit, not a re-run', async () => {
  const { github } = await withEarlierDeployment('deployment_failed', { permissions: { contents: false } });
  const { errors } = await runAction(github);
  expect(errors).toContain('git commit --allow-empty');
  expect(errors).not.toMatch(/run the job again/i);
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

test('an old job that GitHub told to wait does not replace a newer site', async () => {
  const github = await startGitHub(blog());
  github.faults[CREATE_DEPLOYMENT] = [() => pushFiles(github.origin, NEW_POST) && BUSY];
  expect((await runActionOk(github)).stdout).toContain('newer changes');
  expect(github.deployments).toEqual([]);
});

test('a job that is behind uploads nothing', async () => {
  const github = await startGitHub(blog());
  const workspace = checkout(github);
  pushFiles(github.origin, NEW_POST);
  expect((await runActionOk(github, {}, { workspace })).stdout).toContain('newer changes');
  expect(github.artifacts).toEqual([]);
});

test('a wait that outlasts the OIDC token ends in a deployment, and a newer README does not hold it back', async () => {
  const github = await startGitHub(blog());
  const workspace = checkout(github);
  pushFiles(github.origin, { 'README.md': 'Hi' });
  github.faults[CREATE_DEPLOYMENT] = [() => github.oidcTokens.splice(0) && BUSY];
  expect((await runActionOk(github, {}, { workspace })).warnings).toBe('');
  expect(github.live).toHaveProperty(['soup.html']);
});
