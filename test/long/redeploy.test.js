// A deployment's id is its commit, and deployments fail.
import { blog } from '../support/blog.js';
import { git } from '../support/git.js';
import { startGitHub } from '../support/github/double.js';
import { failure } from '../support/github/replies.js';
import { checkout, runActionOk } from '../support/github/runner.js';
import { CREATE_DEPLOYMENT, CRON, NEW_POST, pushFiles } from '../support/github/scenes.js';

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

test('an old job that GitHub told to wait does not replace a newer site', async () => {
  const github = await startGitHub(blog());
  github.faults[CREATE_DEPLOYMENT] = [() => pushFiles(github.origin, NEW_POST) && BUSY];
  expect((await runActionOk(github)).stdout).toContain('newer changes');
  expect(github.deployments).toEqual([]);
});

test('a wait that outlasts the OIDC token ends in a deployment, and a newer README does not hold it back', async () => {
  const github = await startGitHub(blog());
  const workspace = checkout(github);
  pushFiles(github.origin, { 'README.md': 'Hi' });
  github.faults[CREATE_DEPLOYMENT] = [() => github.oidcTokens.splice(0) && BUSY];
  expect((await runActionOk(github, {}, { workspace })).warnings).toBe('');
  expect(github.live).toHaveProperty(['soup.html']);
});
