// From an empty folder to a live post, and on through a quiet year, with the workflow files that init writes.
import { join } from 'node:path';
import { clone, commitFiles, git } from '../support/git.js';
import { startGitHub } from '../support/github/double.js';
import { SITE_URL } from '../support/github/pages.js';
import { failure } from '../support/github/replies.js';
import { checkout, runActionOk } from '../support/github/runner.js';
import {
  CREATE_DEPLOYMENT,
  DISPATCH,
  IDENTITY,
  NEW_POST,
  pushDrafts,
  pushFiles,
  served,
  startWithDrafts,
} from '../support/github/scenes.js';
import { passIdleDays, trigger } from '../support/github/workflow-runs.js';
import { makeProject, read, writeFiles } from '../support/project.js';
import { talcOk } from '../support/run.js';

test('init, new, publish and connect put a post live, and it stays a working blog', async () => {
  const github = await startGitHub(undefined, { runsWorkflows: true });
  const root = join(makeProject({ 'My blog/.keep': '' }), 'My blog');
  const talc = (...args) => talcOk(root, args, { ...IDENTITY, ...github.env });
  await talc('init');
  await talc('new', 'Hello, world');
  writeFiles(root, { 'drafts/hello-world.md': `${read(root, 'drafts/hello-world.md')}\nMy first words.\n` });
  await talc('publish');
  const { stdout, stderr } = await talc('connect', '--public', '--debug');
  expect(stdout).toBe(`Live at ${SITE_URL}\n`);
  expect(github).toMatchObject({ name: 'writer/My-blog', isPrivate: false, buildType: 'workflow' });
  expect(served(github, 'hello-world.html')).toContain('My first words.');
  expect(Object.keys(github.live).filter((path) => /github|bundle/.test(path))).toEqual([]);
  expect(stderr + read(root, '.git/config')).not.toMatch(/gho_|basic /i);
  expect(git(root, 'rev-parse', '@{upstream}')).toBe(git(github.origin, 'rev-parse', 'main'));

  // A second connect finds nothing to do.
  expect(JSON.parse((await talc('connect', '--json')).stdout)).toMatchObject({ url: SITE_URL, done: [] });

  // An idle hour leaves no deployment record.
  const records = github.environmentRecords;
  const [idle] = await trigger(github, 'schedule');
  expect(idle.jobs).toMatchObject({ due: { result: 'success' }, deploy: { result: 'skipped' } });
  expect(github.environmentRecords).toBe(records);

  // A scheduled post whose deploy fails goes live an hour later.
  pushDrafts(github.origin, { due: { publish_at: '2020-01-01' } });
  github.faults[CREATE_DEPLOYMENT] = [failure(422, 'No')];
  expect(await trigger(github, 'schedule')).toMatchObject([{ conclusion: 'failure' }]);
  expect(await trigger(github, 'schedule')).toMatchObject([{ conclusion: 'success' }]);
  expect(github.live).toHaveProperty(['due.html']);
  expect(github.caches.at(-1).wasRestored).toBe(true);

  // After two quiet months the cron is off, and a push still deploys.
  passIdleDays(github);
  expect(await trigger(github, 'schedule')).toEqual([]);
  expect((await talc('status')).stdout).toContain('talc-schedule.yml is disabled after 60 idle days');
  pushFiles(github.origin, NEW_POST);
  await trigger(github, 'push');
  expect(github.live).toHaveProperty(['new.html']);
});

test('the copy goes on running when its command moves the checkout to a commit without it', async () => {
  const github = await startWithDrafts({ one: {} });
  const laptop = clone(github.origin);
  await talcOk(laptop, ['init']);
  git(laptop, 'push');
  const workspace = checkout(github);
  git(laptop, 'rm', '-r', '--quiet', '.github');
  commitFiles(laptop, {});
  git(laptop, 'push');
  await runActionOk(
    github,
    { post: 'one' },
    { ...DISPATCH, workspace, folder: join(workspace, '.github/actions/talc') },
  );
  expect(git(workspace, 'ls-files', '.github')).toBe('');
  expect(github.live).toHaveProperty(['one.html']);
});
