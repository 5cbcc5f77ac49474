import { blog, run, stateOf } from '../support/blog.js';
import { clone, git, makeOrigin } from '../support/git.js';
import { startGitHub } from '../support/github/double.js';
import { checkout, runActionOk } from '../support/github/runner.js';
import { filesOn, pushFiles } from '../support/github/scenes.js';
import { read, readTree, writeFiles } from '../support/project.js';

function setUp(files, settings) {
  const origin = makeOrigin(blog(files, settings));
  return { origin, root: clone(origin) };
}

test('a push commits exactly the built tree from a depth-1 checkout, and says that Pages serves another branch', async () => {
  const github = await startGitHub(blog(), { buildType: 'legacy', source: { branch: 'main', path: '/' } });
  const workspace = checkout(github);
  const before = { state: stateOf(workspace), config: read(workspace, '.git/config') };
  const { outputs, warnings } = await runActionOk(github, { deploy: 'branch' }, { workspace });
  expect(outputs).toMatchObject({
    changed: 'true',
    pages: '1',
    commit: git(github.origin, 'rev-parse', 'gh-pages'),
  });
  const deployed = clone(github.origin);
  git(deployed, 'switch', 'gh-pages');
  expect(readTree(deployed)).toEqual({ ...readTree(outputs['built-path']), '.nojekyll': '' });
  expect({ state: stateOf(workspace), config: read(workspace, '.git/config') }).toEqual(before);
  expect(warnings).toMatch(/serves the branch main, not the branch gh-pages[^]*environment/);
});

test('a deploy keeps CNAME and removes the rest, with and without history', async () => {
  const { origin, root } = setUp();
  await run(root, 'deploy --cname blog.example.org');
  for (const [command, commits] of [
    ['deploy', '3'],
    ['deploy --single-commit', '1'],
  ]) {
    pushFiles(origin, { 'stray.html': '' }, 'gh-pages');
    await run(root, command);
    expect(filesOn(origin)).toEqual(['.nojekyll', '.talc-manifest', 'CNAME', 'soup.html']);
    expect(git(origin, 'rev-list', '--count', 'gh-pages')).toBe(commits);
  }
  expect(git(origin, 'show', 'gh-pages:CNAME')).toBe('blog.example.org');
  expect(git(root, 'rev-parse', '--is-shallow-repository')).toBe('false');
});

test('--to commit adds an ignored built folder to the source branch, and cannot set itself off', async () => {
  const { origin, root } = setUp({ '.gitignore': 'docs\n', 'notes.txt': '1' }, { built: 'docs' });
  writeFiles(root, { 'notes.txt': '2' });
  git(root, 'add', 'notes.txt');
  await run(root, 'deploy --to commit');
  expect(git(origin, 'show', '--name-only', '--format=%b', 'main')).toBe(
    '[skip ci]\n\n\ndocs/.nojekyll\ndocs/.talc-manifest\ndocs/soup.html',
  );
  expect(git(root, 'status', '--porcelain')).toBe('M  notes.txt');
  expect(git(root, 'rev-parse', 'HEAD')).toBe(git(origin, 'rev-parse', 'main'));
  expect((await run(clone(origin), 'deploy --to commit')).stdout).toContain('already has this site');
});
