import { join } from 'node:path';
import { run } from '../support/blog.js';
import { git, makeRepository } from '../support/git.js';
import { makeProject, post, read, readTree, writeFiles } from '../support/project.js';
import { talc, talcOk } from '../support/run.js';
import { built, DATE } from '../support/site.js';
import { workflowErrors } from '../support/workflow-parser.js';

const IDENTITY = {
  GIT_AUTHOR_NAME: 'W',
  GIT_AUTHOR_EMAIL: 'w@example.org',
  GIT_COMMITTER_NAME: 'W',
  GIT_COMMITTER_EMAIL: 'w@example.org',
};

test('init, new and publish give a clean repository and a site that passes a strict check', async () => {
  const folder = makeProject();
  const root = join(folder, "kim's-notes");
  expect((await talcOk(folder, ['init', "kim's-notes"], { ...IDENTITY, TZ: 'Asia/Tokyo' })).stdout).toContain(
    'set Source to "GitHub Actions"',
  );
  for (const args of [['new', 'Hello'], ['publish'], ['check', '--strict']])
    await talcOk(root, args, IDENTITY);
  expect(read(root, 'talc.config.js')).toMatch(/timeZone: 'Asia\/Tokyo'[^]*slugs: 'unicode'/);
  expect((await built({}, { root })).site['hello.html']).toContain('<title>Hello · Kim&#39;s notes</title>');
  expect(git(root, 'status', '--porcelain')).toBe('');
  expect(workflowErrors(read(root, '.github/workflows/talc.yml'))).toEqual([]);
});

test('adopts a site in a subfolder, overwrites nothing, and commits only what it wrote', async () => {
  const top = makeRepository({
    'blog/published/a.md': post({ title: 'Tea & Toast', publish_date: DATE }),
    'blog/.gitignore': 'mine\n',
  });
  writeFiles(top, { 'staged.txt': '' });
  git(top, 'add', 'staged.txt');
  await run(top, 'init blog --action me/talc@main');
  expect([
    git(top, 'show', '--name-only', '--format='),
    git(top, 'status', '--porcelain'),
    read(top, 'blog/.gitignore'),
  ]).toEqual(['.github/workflows/talc.yml\nblog/talc.config.js', 'A  staged.txt', 'mine\n']);
  const workflow = read(top, '.github/workflows/talc.yml');
  expect([
    workflow.match(/uses: me\/talc@main\n +with:\n +working-directory: "blog"\n/g).length,
    workflowErrors(workflow),
  ]).toEqual([2, []]);
  const before = readTree(top);
  await run(top, 'init blog');
  expect(readTree(top)).toEqual(before);
  expect((await built({}, { root: join(top, 'blog') })).site).toHaveProperty(['tea-amp-toast.html']);
});

test('with no git identity it says how to set one, and writes nothing', async () => {
  const root = makeProject();
  const strict = {
    GIT_CONFIG_COUNT: '1',
    GIT_CONFIG_KEY_0: 'user.useConfigOnly',
    GIT_CONFIG_VALUE_0: 'true',
  };
  expect(await talc(root, ['init'], strict)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('git config --global user.name'),
  });
  expect(readTree(root)).toEqual({});
});
