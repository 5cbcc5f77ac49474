// From an empty folder to a live post, with the workflow files that init writes.
import { join } from 'node:path';
import { clone, commitFiles, git } from '../support/git.js';
import { startGitHub } from '../support/github/double.js';
import { SITE_URL } from '../support/github/pages.js';
import { checkout, runActionOk } from '../support/github/runner.js';
import { DISPATCH, IDENTITY, served, startWithDrafts } from '../support/github/scenes.js';
import { makeProject, read, writeFiles } from '../support/project.js';
import { talcOk } from '../support/run.js';

test('init, new, publish and connect put a post live', async () => {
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
