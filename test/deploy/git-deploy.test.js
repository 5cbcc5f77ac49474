import { execFileSync } from 'node:child_process';
import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { blog, branchesOf, run, stateOf } from '../support/blog.js';
import { clone, commitFiles, git, makeOrigin } from '../support/git.js';
import { beforePush } from '../support/git-shim.js';
import { startGitHub } from '../support/github/double.js';
import { checkout, runAction, runActionOk } from '../support/github/runner.js';
import { makeProject, post, read, readTree, writeFiles } from '../support/project.js';
import { talc, talcOk } from '../support/run.js';
import { DATE, posixTest } from '../support/site.js';

const filesOn = (origin, branch = 'gh-pages') =>
  git(origin, 'ls-tree', '-r', '--name-only', branch).split('\n');
const NEW_POST = { 'published/new.md': post({ title: 'New', publish_date: DATE }) };

function setUp(files, settings) {
  const origin = makeOrigin(blog(files, settings));
  return { origin, root: clone(origin) };
}

function commitOn(origin, branch, files) {
  const other = clone(origin);
  git(other, 'switch', branch);
  commitFiles(other, files);
  git(other, 'push');
  return other;
}

test('a push commits exactly the built tree, from a depth-1 checkout with no identity, and only once (case 5)', async () => {
  const github = await startGitHub(blog());
  const workspace = checkout(github);
  const before = [stateOf(workspace), read(workspace, '.git/config')];
  const { outputs } = await runActionOk(github, { deploy: 'branch' }, { workspace });
  expect(outputs).toMatchObject({
    changed: 'true',
    pages: '1',
    commit: git(github.origin, 'rev-parse', 'gh-pages'),
  });
  const deployed = clone(github.origin);
  git(deployed, 'switch', 'gh-pages');
  expect(readTree(deployed)).toEqual({ ...readTree(outputs['built-path']), '.nojekyll': '' });
  expect([stateOf(workspace), read(workspace, '.git/config')]).toEqual(before);

  expect((await runActionOk(github, { deploy: 'branch' })).outputs).toMatchObject({
    changed: 'false',
    commit: '',
  });
  commitOn(github.origin, 'main', NEW_POST);
  await runActionOk(github, { deploy: 'branch' });
  expect((await runActionOk(github, { deploy: 'branch' }, { workspace })).outputs.changed).toBe('false');
  expect([git(github.origin, 'rev-list', '--count', 'gh-pages'), filesOn(github.origin)]).toEqual([
    '2',
    expect.arrayContaining(['new.html']),
  ]);
});

test.each([
  ['', '3'],
  [' --single-commit', '1'],
])('deploy%s keeps CNAME and removes the rest (case 1)', async (flag, commits) => {
  const { origin, root } = setUp();
  await run(root, 'deploy');
  commitOn(origin, 'gh-pages', { CNAME: 'example.org\n', 'stray.html': '' });
  await run(root, `deploy${flag}`);
  expect([filesOn(origin), git(origin, 'rev-list', '--count', 'gh-pages')]).toEqual([
    ['.nojekyll', '.talc-manifest', 'CNAME', 'soup.html'],
    commits,
  ]);
  await run(root, 'deploy --cname blog.example.org');
  expect([git(origin, 'show', 'gh-pages:CNAME'), git(root, 'rev-parse', '--is-shallow-repository')]).toEqual([
    'blog.example.org',
    'false',
  ]);
});

test('a destination, kept files, a message and a committer; .nojekyll is at the top (case 2)', async () => {
  const { origin, root } = setUp({ 'static/_assets/a.js': '' }, { static: 'static' });
  await run(root, 'deploy --destination v1');
  commitOn(origin, 'gh-pages', { 'v2/kept.txt': '' });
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

test('another repository', async () => {
  const github = await startGitHub(blog());
  const site = (github.repositories['writer/site'] = makeOrigin({ 'old.html': '' }));
  await runActionOk(github, {
    token: github.userToken,
    deploy: 'branch',
    repository: 'writer/site',
    branch: 'main',
  });
  expect([filesOn(site, 'main'), branchesOf(github.origin)]).toEqual([
    ['.nojekyll', '.talc-manifest', 'soup.html'],
    ['main'],
  ]);
});

posixTest.each(['', '--single-commit'])(
  'a lost race is redone on the new tip, a bounded number of times (case 3) %s',
  async (flag) => {
    const { origin, root } = setUp();
    await run(root, 'deploy');
    const rival = commitOn(origin, 'gh-pages', { CNAME: '' });
    const lines = 'echo x >> CNAME && "$GIT" commit -am Rival && "$GIT" push';
    const args = ['deploy', flag].filter(Boolean);
    writeFiles(root, NEW_POST);
    expect((await talc(root, args, beforePush(rival, lines, { always: true }).env)).code).toBe(1);
    await talcOk(root, args, beforePush(rival, lines).env);
    expect([git(origin, 'show', 'gh-pages:CNAME').split('\n').length, filesOn(origin)]).toEqual([
      9,
      expect.arrayContaining(['new.html']),
    ]);
  },
);

test('a clone that is behind is told to pull', async () => {
  const { origin, root } = setUp();
  commitOn(origin, 'main', NEW_POST);
  expect(await talc(root, ['deploy'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('git pull'),
  });
  expect(branchesOf(origin)).toEqual(['main']);
});

posixTest('links inside the project become plain files, and the others fail by name (case 4)', async () => {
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
  'with core.autocrlf %s, files go byte for byte and no change is a success (case 6)',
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

test.each(['v4', 'v6', undefined])(
  "the given token is the only one sent, over checkout's %s layout (case 7)",
  async (layout) => {
    const github = await startGitHub(blog());
    const workspace = checkout(github, { layout, token: 'ghs_the-checkout-token' });
    await runActionOk(github, { deploy: 'branch' }, { workspace });
    expect([...new Set(github.gitTokens.map(String))]).toEqual([github.token]);
  },
);

test.each(['push', 'workflow_dispatch', 'schedule'])(
  'the sources are never overwritten, on %s (case 8)',
  async (event) => {
    const github = await startGitHub(blog());
    const before = git(github.origin, 'for-each-ref');
    for (const destination of ['', 'published', '.github']) {
      expect(
        (
          await runAction(
            github,
            { command: 'build', deploy: 'branch', branch: 'main', destination },
            { event },
          )
        ).errors,
      ).toContain('would overwrite the sources');
    }
    expect(git(github.origin, 'for-each-ref')).toBe(before);
  },
);

test('an empty build leaves the branch where it was (case 9)', async () => {
  const { origin, root } = setUp();
  await run(root, 'deploy');
  const before = git(origin, 'rev-parse', 'gh-pages');
  for (const path of ['published/soup.md', 'published']) {
    rmSync(join(root, path), { recursive: true });
    expect(await talc(root, ['deploy'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('the build in built/ is empty'),
    });
  }
  expect(git(origin, 'rev-parse', 'gh-pages')).toBe(before);
});

test('--to commit adds an ignored built folder to the source branch, and cannot set itself off', async () => {
  const { origin, root } = setUp({ '.gitignore': 'docs\n', 'notes.txt': '1' }, { built: 'docs' });
  writeFiles(root, { 'notes.txt': '2' });
  git(root, 'add', 'notes.txt');
  await run(root, 'deploy --to commit');
  expect(git(origin, 'show', '--name-only', '--format=%b', 'main')).toBe(
    '[skip ci]\n\n\ndocs/.nojekyll\ndocs/.talc-manifest\ndocs/soup.html',
  );
  expect([git(root, 'status', '--porcelain'), git(root, 'rev-parse', 'HEAD')]).toEqual([
    'M  notes.txt',
    git(origin, 'rev-parse', 'main'),
  ]);
  expect((await run(clone(origin), 'deploy --to commit')).stdout).toContain('already has this site');
});
