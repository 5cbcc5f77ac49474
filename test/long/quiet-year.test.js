// A blog that is left to its workflows.
import { blog } from '../support/blog.js';
import { cloneFrom, startGitHub } from '../support/github/double.js';
import { failure } from '../support/github/replies.js';
import {
  CREATE_DEPLOYMENT,
  NEW_POST,
  pushDrafts,
  pushFiles,
  REMOTE_ACTION,
  WORKFLOWS,
} from '../support/github/scenes.js';
import { passIdleDays, trigger } from '../support/github/workflow-runs.js';
import { talcOk } from '../support/run.js';

const start = () => startGitHub(blog(WORKFLOWS), REMOTE_ACTION);

test('an idle hour leaves no deployment record, and a failed deploy is made up for an hour later', async () => {
  const github = await start();
  await trigger(github, 'push');
  const [idle] = await trigger(github, 'schedule');
  expect(idle.jobs).toMatchObject({ due: { result: 'success' }, deploy: { result: 'skipped' } });
  expect(github.environmentRecords).toBe(1);

  pushDrafts(github.origin, { due: { publish_at: '2020-01-01' } });
  github.faults[CREATE_DEPLOYMENT] = [failure(422, 'No')];
  expect(await trigger(github, 'schedule')).toMatchObject([{ conclusion: 'failure' }]);
  expect(await trigger(github, 'schedule')).toMatchObject([{ conclusion: 'success' }]);
  expect(github.live).toHaveProperty(['due.html']);
  expect(github.caches.at(-1).wasRestored).toBe(true);
});

test('after 60 idle days a push still deploys, status names the cron, and a schedule turns it back on', async () => {
  const github = await start();
  passIdleDays(github);
  expect(await trigger(github, 'schedule')).toEqual([]);
  pushFiles(github.origin, NEW_POST);
  await trigger(github, 'push');
  expect(github.live).toHaveProperty(['new.html']);

  const laptop = cloneFrom(github);
  const talc = (...args) => talcOk(laptop, args, github.env);
  expect((await talc('status')).stdout).toContain('talc-schedule.yml is disabled after 60 idle days');
  await talc('new', 'Later');
  expect((await talc('schedule', '2999-01-01', '--push')).stderr).toContain('more than 60 days away');
  expect(github.workflowStates).toEqual({});
});

test('the deletion of a branch deploys nothing anew', async () => {
  const github = await start();
  await trigger(github, 'push');
  await trigger(github, 'push', { payload: { deleted: true } });
  expect(github.deployments).toHaveLength(1);
});
