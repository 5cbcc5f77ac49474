// Deploys with git that are tried in every variation.
import { execFileSync } from 'node:child_process';
import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { blog, run, branchesOf } from '../support/blog.js';
import { beforePush } from '../support/git-shim.js';
import { clone, git, makeOrigin } from '../support/git.js';
import { startGitHub } from '../support/github/double.js';
import { checkout, runAction, runActionOk } from '../support/github/runner.js';
import { filesOn, NEW_POST, pushFiles } from '../support/github/scenes.js';
import { makeProject, writeFiles } from '../support/project.js';
import { talc, talcOk } from '../support/run.js';
import { posixTest } from '../support/site.js';

function setUp(files, settings) {
  const origin = makeOrigin(blog(files, settings));
  return { origin, root: clone(origin) };
}

test('a site is committed once, and an old checkout does not take a newer one back', async () => {
  const github = await startGitHub(blog());
  const old = checkout(github);
  const deploy = async (options) => (await runActionOk(github, { deploy: 'branch' }, options)).outputs;
  await deploy();
  expect(await deploy()).toMatchObject({ changed: 'false', commit: '' });
  pushFiles(github.origin, NEW_POST);
  await deploy();
  expect((await deploy({ workspace: old })).changed).toBe('false');
  expect(git(github.origin, 'rev-list', '--count', 'gh-pages')).toBe('2');
  expect(filesOn(github.origin)).toContain('new.html');
});

test('a token for both repositories serves both when checkout kept no credential', async () => {
  const github = await startGitHub(blog());
  const site = makeOrigin({ 'old.html': '' });
  github.repositories['writer/site'] = site;
  await runActionOk(github, { deploy: 'branch', token: github.userToken, repository: 'writer/site' });
  expect(filesOn(site)).toContain('soup.html');
});

posixTest.each(['', '--single-commit'])(
  'a lost race is redone on the new tip, a bounded number of times %s',
  async (flag) => {
    const { origin, root } = setUp();
    await run(root, 'deploy');
    pushFiles(origin, { CNAME: '' }, 'gh-pages');
    const rival = clone(origin);
    git(rival, 'switch', 'gh-pages');
    const lines = 'echo x >> CNAME && "$GIT" commit -am Rival && "$GIT" push';
    const args = ['deploy', flag].filter(Boolean);
    writeFiles(root, NEW_POST);
    expect((await talc(root, args, beforePush(rival, lines, { always: true }).env)).stderr).toContain(
      'Others keep pushing',
    );
    await talcOk(root, args, beforePush(rival, lines).env);
    expect(git(origin, 'show', 'gh-pages:CNAME').split('\n')).toHaveLength(9);
    expect(filesOn(origin)).toContain('new.html');
  },
);

posixTest('links inside the project become plain files, and the others fail by name', async () => {
  const { origin, root } = setUp({ 'static/a.txt': 'a', 'more/b.txt': 'b' }, { static: 'static' });
  symlinkSync('a.txt', join(root, 'static/file'));
  symlinkSync('../more', join(root, 'static/folder'));
  await run(root, 'deploy');
  expect(git(origin, 'ls-tree', '-r', '--format=%(objectmode) %(path)', 'gh-pages', 'file', 'folder')).toBe(
    '100644 file\n100644 folder/b.txt',
  );
  for (const folder of ['static', 'built']) {
    for (const target of ['nothing', 'bad', '.', join(makeProject({ secret: '' }), 'secret')]) {
      symlinkSync(target, join(root, folder, 'bad'));
      expect(await talc(root, ['deploy'])).toMatchObject({
        code: 1,
        stderr: expect.stringContaining(`${folder}/bad: is a link`),
      });
      rmSync(join(root, folder, 'bad'));
    }
  }
});

test.each(['true', 'input'])(
  'with core.autocrlf %s, files go byte for byte and no change is a success',
  async (value) => {
    const { origin, root } = setUp({ '.gitattributes': '* text=auto\n' }, { static: 'static' });
    git(root, 'config', 'core.autocrlf', value);
    for (const [text, changed] of [
      ['a\n', true],
      ['a\r\n', true],
      ['a\r\n', false],
    ]) {
      writeFiles(root, { 'static/a.txt': text });
      expect(JSON.parse((await run(root, 'deploy --json')).stdout).changed).toBe(changed);
      expect(String(execFileSync('git', ['cat-file', 'blob', 'gh-pages:a.txt'], { cwd: origin }))).toBe(text);
    }
  },
);

test.each(['push', 'workflow_dispatch', 'schedule'])(
  'the sources are never overwritten, on %s',
  async (event) => {
    const github = await startGitHub(blog());
    const before = git(github.origin, 'for-each-ref');
    for (const destination of ['', 'published', '.github']) {
      const inputs = { command: 'build', deploy: 'branch', branch: 'main', destination };
      expect((await runAction(github, inputs, { event })).errors).toContain('would overwrite the sources');
    }
    expect(git(github.origin, 'for-each-ref')).toBe(before);
  },
);

test('a destination, kept files, a message and a committer; .nojekyll is at the top', async () => {
  const { origin, root } = setUp({ 'static/_assets/a.js': '' }, { static: 'static' });
  await run(root, 'deploy --destination v1');
  pushFiles(origin, { 'v2/kept.txt': '' }, 'gh-pages');
  const before = git(origin, 'for-each-ref');
  expect((await run(root, 'deploy --destination v2 --dry-run')).stdout).toMatch(
    /added soup\.html[^]*removed kept\.txt/,
  );
  expect(git(origin, 'for-each-ref')).toBe(before);
  await run(
    root,
    'deploy --destination v2 --keep-files --commit-message Ship --committer-name Bot --committer-email bot@example.org',
  );
  expect(filesOn(origin)).toEqual(
    expect.arrayContaining(['.nojekyll', 'v1/_assets/a.js', 'v2/_assets/a.js', 'v2/kept.txt']),
  );
  expect(git(origin, 'log', '-1', '--format=%s %cn %ce', 'gh-pages')).toBe('Ship Bot bot@example.org');
});

test('a clone that is behind is told to pull', async () => {
  const { origin, root } = setUp();
  pushFiles(origin, NEW_POST);
  expect(await talc(root, ['deploy'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('git pull'),
  });
  expect(branchesOf(origin)).toEqual(['main']);
});

test.each(['published/soup.md', 'published'])(
  'without %s the build is empty, and the branch stays',
  async (path) => {
    const { origin, root } = setUp();
    git(origin, 'branch', 'gh-pages', 'main');
    rmSync(join(root, path), { recursive: true });
    expect(await talc(root, ['deploy'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('the build in built/ is empty'),
    });
    expect(git(origin, 'rev-parse', 'gh-pages')).toBe(git(origin, 'rev-parse', 'main'));
  },
);
