import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { blog, branchesOf, run } from '../support/blog.js';
import { clone, commitFiles, git } from '../support/git.js';
import { wrapGit } from '../support/git-shim.js';
import { unzip } from '../support/github/artifacts.js';
import { startGitHub } from '../support/github/double.js';
import { SITE_URL } from '../support/github/pages.js';
import { openPull } from '../support/github/pulls.js';
import { failure } from '../support/github/replies.js';
import { checkout, runAction, runActionOk } from '../support/github/runner.js';
import { post, read, writeFiles } from '../support/project.js';
import { DATE, posixTest } from '../support/site.js';

const DISPATCH = { event: 'workflow_dispatch' };
const subjects = (github) => git(github.origin, 'log', '--first-parent', '--format=%s', 'main').split('\n');

async function withDrafts(commands, settings, files) {
  const github = await startGitHub(blog(files), settings);
  await run(clone(github.origin), ...commands.map((command) => `${command} --push`));
  return github;
}

test('a dispatch publishes a draft as its user, and deploys the new commit (case 13)', async () => {
  const github = await withDrafts(['new One', 'new Later', 'schedule 2999-01-01'], {
    keepsFirstOfVersion: true,
  });
  await runActionOk(github);
  const { outputs, summary } = await runActionOk(github, { post: 'One' }, DISPATCH);
  const commit = git(github.origin, 'rev-parse', 'main');
  expect([outputs.published, outputs.commit, github.deployments[1].id, 'one.html' in github.live]).toEqual([
    '["one"]',
    commit,
    commit,
    true,
  ]);
  expect(git(github.origin, 'log', '-1', '--format=%an %ae %cn', 'main')).toBe(
    'dispatcher 42+dispatcher@users.noreply.github.com github-actions[bot]',
  );
  expect(branchesOf(github.origin)).toEqual(['draft/later', 'main']);
  expect(summary).toContain(`### Published\n\n- [One](<${SITE_URL}one.html>)\n\nPages: 1 added`);
  expect(summary).toContain('| Later | later | scheduled | 2999-01-01 00:00:00 |');
});

test.each([
  [{ post: 'one' }, 'workflow_dispatch'],
  [{}, 'schedule'],
])(
  'a re-run of %j deploys what the failed attempt published, and publishes nothing twice (case 12)',
  async (inputs, event) => {
    const github = await withDrafts(['new One', 'schedule 2020-01-01'], {
      faults: { 'POST /pages/deployments': [failure(422, 'No')] },
    });
    const workspace = checkout(github);
    expect(await runAction(github, inputs, { event })).toMatchObject({
      code: 1,
      outputs: { published: '["one"]' },
    });
    const { outputs } = await runActionOk(github, inputs, {
      event,
      workspace,
      env: { GITHUB_RUN_ATTEMPT: '2' },
    });
    expect([outputs.published, subjects(github), github.artifacts.length, 'one.html' in github.live]).toEqual(
      ['[]', ['Publish "One"', 'Start'], 2, true],
    );
  },
);

test('a cron run with nothing due commits and deploys nothing', async () => {
  const github = await withDrafts(['new One', 'schedule 2999-01-01']);
  const before = git(github.origin, 'for-each-ref');
  await runActionOk(github, {}, { event: 'schedule' });
  expect([
    git(github.origin, 'for-each-ref'),
    github.calls.filter((call) => !call.startsWith('git')),
  ]).toEqual([before, []]);
});

test('a blog can be run from the Actions tab alone', async () => {
  const github = await startGitHub(blog());
  const dispatch = (inputs) => runActionOk(github, { deploy: 'branch', ...inputs }, DISPATCH);
  const before = git(github.origin, 'for-each-ref');
  await dispatch({ command: 'new', title: 'One', 'dry-run': true });
  expect(git(github.origin, 'for-each-ref')).toBe(before);
  await dispatch({ command: 'new', title: 'One' });
  await dispatch({ command: 'schedule', post: 'one', at: '2999-01-01' });
  await dispatch({ command: 'update-start', post: 'soup' });
  expect(branchesOf(github.origin)).toEqual(['draft/one', 'main', 'update/soup']);

  const editor = clone(github.origin);
  git(editor, 'switch', 'update/soup');
  commitFiles(editor, { 'updating/soup.md': `${read(editor, 'updating/soup.md')}\nSalt.\n` });
  git(editor, 'push');
  for (const published of ['["soup"]', '[]'])
    expect((await dispatch({ command: 'update-finish', post: 'soup' })).outputs.published).toBe(published);
  expect(git(github.origin, 'show', 'gh-pages:soup.html')).toContain('Salt.');
  await dispatch({ command: 'unpublish', post: 'soup' });
  expect([branchesOf(github.origin), git(github.origin, 'ls-tree', '--name-only', 'gh-pages')]).toEqual([
    ['draft/one', 'draft/soup', 'gh-pages', 'main'],
    '.nojekyll\n.talc-manifest',
  ]);
});

test.each(['pages', 'branch'])(
  'five publishes that race on one origin all land, with deploy: %s',
  async (deploy) => {
    const names = ['a', 'b', 'c', 'd', 'e'];
    const github = await withDrafts(names.map((name) => `new ${name}`));
    const workspaces = names.map(() => checkout(github));
    await Promise.all(
      names.map((name, index) =>
        runActionOk(github, { post: name, deploy }, { ...DISPATCH, workspace: workspaces[index] }),
      ),
    );
    const live =
      deploy === 'pages'
        ? Object.keys(github.live)
        : git(github.origin, 'ls-tree', '--name-only', 'gh-pages').split('\n');
    expect([subjects(github).length, live]).toEqual([
      6,
      expect.arrayContaining(names.map((name) => `${name}.html`)),
    ]);
  },
);

describe('branch protection (case 10)', () => {
  async function guarded(code, settings) {
    const github = await withDrafts(['new One'], settings);
    writeFiles(github.origin, {
      'hooks/pre-receive': `#!/bin/sh\nif grep -q refs/heads/main; then echo tried >> tries; echo "error: ${code}: refused"; exit 1; fi\n`,
    });
    chmodSync(join(github.origin, 'hooks/pre-receive'), 0o755);
    return github;
  }

  test.each(['GH006', 'GH013'])(
    '%s opens one pull request, keeps the draft and deploys nothing',
    async (code) => {
      const github = await guarded(code);
      for (const tries of ['tried\n', 'tried\ntried\n']) {
        expect((await runActionOk(github, { post: 'one' }, DISPATCH)).outputs).toMatchObject({
          'pull-request': `${github.serverUrl}/writer/blog/pull/1`,
          published: '[]',
        });
        expect(read(github.origin, 'tries')).toBe(tries);
      }
      expect(github.pulls).toMatchObject([{ head: 'publish/one', base: 'main', title: 'Publish "One"' }]);
      expect([
        branchesOf(github.origin),
        git(github.origin, 'diff', '--name-only', 'main', 'publish/one'),
        github.artifacts,
      ]).toEqual([['draft/one', 'main', 'publish/one'], 'published/one.md', []]);
    },
  );

  test('a pull request that appears meanwhile is the one reported', async () => {
    const github = await guarded('GH006');
    github.faults['POST /pulls'] = [() => openPull(github, { head: 'publish/one' })];
    expect((await runActionOk(github, { post: 'one' }, DISPATCH)).outputs['pull-request']).toBe(
      `${github.serverUrl}/writer/blog/pull/1`,
    );
  });

  test.each([
    [{ mayOpenPulls: false }, 'Allow GitHub Actions to create and approve pull requests'],
    [{ permissions: { pullRequests: false } }, 'pull-requests: write'],
  ])('%j names the setting', async (settings, remedy) => {
    expect(await runAction(await guarded('GH006', settings), { post: 'one' }, DISPATCH)).toMatchObject({
      code: 1,
      errors: expect.stringContaining(remedy),
    });
  });
});

test('a token that cannot write names the permission', async () => {
  const github = await withDrafts(['new One'], { permissions: { contents: false } });
  expect((await runAction(github, { post: 'one' }, DISPATCH)).errors).toContain('contents: write');
});

test("a pull request uploads a preview with its drafts, on a fork's token; another branch only builds", async () => {
  const github = await withDrafts(['new One'], {
    permissions: { contents: false, pages: false, idToken: false, pullRequests: false },
  });
  const on = (ref) => ({ workspace: checkout(github, { branch: 'draft/one' }), env: { GITHUB_REF: ref } });
  await runActionOk(github, {}, { event: 'pull_request', ...on('refs/pull/1/merge') });
  expect(Object.keys(unzip(github.artifacts[0]))).toEqual(expect.arrayContaining(['one.html', 'soup.html']));
  expect(await runActionOk(github, {}, on('refs/heads/draft/one'))).toMatchObject({
    outputs: { pages: '1' },
    summary: expect.stringContaining('not the base branch'),
  });
  expect([github.artifacts.length, github.deployments.length]).toEqual([1, 0]);
});

test('pull_request_target is refused before the config runs', async () => {
  const github = await startGitHub({ 'talc.config.js': "console.log('config ran')" });
  const { code, stdout } = await runAction(github, {}, { event: 'pull_request_target' });
  expect([code, stdout.includes('config ran'), stdout.includes('refuses pull_request_target')]).toEqual([
    1,
    false,
    true,
  ]);
});

test.each([
  [{ deploy: 'brunch' }, 'Did you mean "branch"?'],
  [{ command: 'publish' }, 'needs the input post'],
  [{ strict: 'yes' }, 'true, false'],
])('%j is refused', async (inputs, message) => {
  expect((await runAction(await startGitHub(blog()), inputs)).errors).toContain(message);
});

test('findings are annotations on file and line, and only strict holds back the site for them', async () => {
  const files = blog({ 'published/a.md': post({ title: 'A', publish_date: DATE }, '[x](gone.html)') });
  const github = await startGitHub(
    Object.fromEntries(Object.entries(files).map(([path, text]) => [`site/${path}`, text])),
  );
  const inputs = { 'working-directory': 'site' };
  expect(await runAction(github, { ...inputs, strict: true })).toMatchObject({
    code: 1,
    errors: expect.stringMatching(/^::error file=site\/published\/a\.md,line=6::/),
  });
  expect(github.deployments).toEqual([]);
  expect((await runActionOk(github, inputs)).warnings).toMatch(
    /^::warning file=site\/published\/a\.md,line=6::.*gone\.html/,
  );
});

test("a post's text forms no workflow command, and no markup in the summary", async () => {
  const title = JSON.stringify('x\n::error::boom ##[error]boom <img src=x> [a](b) | c');
  const github = await withDrafts(
    [],
    {},
    { 'drafts/a.md': post({ title, slug: 'a' }), 'drafts/b.md': post({ title, slug: 'b' }) },
  );
  const { stdout, summary } = await runActionOk(github, { post: 'a', deploy: 'none' }, DISPATCH);
  expect(stdout).toContain('boom');
  expect(stdout).not.toMatch(/^\s*::error|##\[/m);
  expect(summary).not.toMatch(/<img|\[a]|\| c/);
});

posixTest('the token is in no argument list', async () => {
  const github = await withDrafts(['new One']);
  const watch = wrapGit({});
  const workspace = checkout(github);
  const config = read(workspace, '.git/config');
  await runActionOk(
    github,
    { post: 'one', deploy: 'branch' },
    { ...DISPATCH, workspace, env: { ...watch.env, RUNNER_DEBUG: '1' } },
  );
  expect(watch.calls().join()).toContain('push');
  expect(watch.calls().join()).not.toMatch(/ghs_|basic/i);
  expect(read(workspace, '.git/config')).toBe(config);
});
