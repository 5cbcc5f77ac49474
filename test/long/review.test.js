import { blog, branchesOf } from '../support/blog.js';
import { git } from '../support/git.js';
import { cloneFrom, startGitHub } from '../support/github/double.js';
import { BUTTONS } from '../support/github/merge-buttons.js';
import { mergePull, openPull } from '../support/github/pulls.js';
import { protect } from '../support/github/rules.js';
import { runActionOk } from '../support/github/runner.js';
import { read } from '../support/project.js';
import {
  cron,
  editOnWeb,
  filesOn,
  remedyIn,
  rewrite,
  states,
  talc,
  talcOk,
  type,
} from '../support/writer.js';

async function team(settings) {
  const github = await startGitHub(blog({}, settings));
  const root = cloneFrom(github);
  return { github, origin: github.origin, root, run: (command) => talcOk(root, command, github.env) };
}

const mergeLast = (github, button) => mergePull(github, github.pulls.at(-1), button);

test.each(BUTTONS)(
  'with the button %s, a post is published, updated and unpublished by pull requests',
  async (button) => {
    const { github, origin, root, run } = await team();
    protect(origin);
    await run('new Stew');
    type(root, 'drafts/stew.md', 'Onions');
    await run('publish --pr');
    expect(git(origin, 'rev-list', '--parents', 'main..publish/stew').split(' ')).toHaveLength(2);
    mergeLast(github, button);
    await run('update start stew');
    type(root, 'updating/stew.md', 'Salt');
    await run('update finish --pr');
    mergeLast(github, button);
    expect(git(origin, 'show', 'main:published/stew.md')).toContain('Onions\nSalt');
    await run('unpublish stew --pr');
    mergeLast(github, button);
    await run('sync');
    expect(await states(root)).toEqual(['stew draft draft/stew', 'soup published main']);
    expect(branchesOf(origin)).toEqual(['draft/stew', 'main']);
  },
);

test("an update under review on its own branch takes the writer's further edits, and a fix to the live post", async () => {
  const { github, origin, root, run } = await team();
  await run('update start soup');
  rewrite(root, 'updating/soup.md', 'First', 'Top');
  await run('save --push');
  const pull = openPull(github, { head: 'update/soup' });
  editOnWeb(origin, 'main', 'published/soup.md', 'Third', 'Last');
  await run('update finish --pr');
  rewrite(root, 'published/soup.md', 'Top', 'Topmost');
  await run('save --push');
  mergePull(github, pull, 'squash');
  await run('sync');
  expect(read(root, 'published/soup.md')).toMatch(/update_date[^]*Topmost[^]*Last/);
  expect(branchesOf(origin)).toEqual(['main']);
});

test('a post that is approved early waits for its time, and a protected branch is named up front', async () => {
  const { github, origin, run } = await team();
  await run('new Stew');
  await run('schedule 2999-01-01');
  protect(origin);
  expect((await run('publish --pr')).stderr).toContain(
    'main is protected, which forbids the cron to publish the post at 2999',
  );
  mergeLast(github, 'squash');
  expect(filesOn(origin, 'main', 'published')).toEqual(['published/soup.md']);
  protect(origin, {});
  editOnWeb(origin, 'main', 'drafts/stew.md', '2999', '2020');
  await cron(origin);
  expect(filesOn(origin, 'main', 'published')).toContain('published/stew.md');
});

test('with no token, --pr pushes the branch and prints the link that opens the request', async () => {
  const { github, origin, root, run } = await team();
  await run('new Stew');
  const { stdout } = await talcOk(root, 'publish --pr', { ...github.env, GH_TOKEN: '' });
  expect(stdout).toContain('/compare/main...publish/stew');
  expect(branchesOf(origin)).toEqual(['main', 'publish/stew']);
});

test('a protected branch holds back no withdrawal, and sync --pr proposes what it refused', async () => {
  const { github, origin, root, run } = await team();
  for (const command of ['new Gone --push', 'discard', 'new Stew', 'publish']) await run(command);
  protect(origin);
  const { output } = await talc(root, 'sync', github.env);
  expect(branchesOf(origin)).toEqual(['main']);
  await run(remedyIn(output, /--pr/));
  mergeLast(github, 'squash');
  await run('sync');
  expect(git(root, 'rev-parse', 'main')).toBe(git(origin, 'rev-parse', 'main'));
});

test("the cron proposes a due draft once, says what its token cannot do, and leaves a reviewer's edit", async () => {
  const { github, origin, run } = await team();
  await run('new Stew');
  await run('schedule 2020-01-01 --push');
  protect(origin);
  const runCron = () => runActionOk(github, { deploy: 'none' }, { event: 'schedule' });
  await runCron();
  expect(github.pulls[0].body).toMatch(/checks wait until[^]*signed commits/);
  editOnWeb(origin, 'publish/stew', 'published/stew.md', 'title: Stew', 'title: Fine stew');
  const tip = git(origin, 'rev-parse', 'publish/stew');
  await runCron();
  expect(git(origin, 'rev-parse', 'publish/stew')).toBe(tip);
  expect(github.pulls).toHaveLength(1);
});

test.each(BUTTONS)(
  "with publishOnMerge, the run after the %s of a draft's branch publishes it",
  async (button) => {
    const { github, origin, run } = await team({ git: { publishOnMerge: true } });
    await run('new Stew --push');
    const before = git(origin, 'rev-parse', 'main');
    mergePull(github, openPull(github, { head: 'draft/stew' }), button, { deleteBranch: true });
    const { outputs } = await runActionOk(github, { deploy: 'none' }, { payload: { before } });
    expect(outputs.published).toBe('["stew"]');
  },
);
