import { blog, branchesOf } from '../support/blog.js';
import { git } from '../support/git.js';
import { startGitHub } from '../support/github/double.js';
import { SITE_URL } from '../support/github/pages.js';
import { protect, SECRET } from '../support/github/rules.js';
import { checkout, runAction, runActionOk } from '../support/github/runner.js';
import { CRON, DISPATCH, pushFiles, startWithDrafts } from '../support/github/scenes.js';
import { post, read } from '../support/project.js';
import { DATE, posixTest } from '../support/site.js';

test('a dispatch publishes a draft as its user, and deploys the new commit', async () => {
  const github = await startWithDrafts({ one: {}, later: { publish_at: '2999-01-01 00:00:00' } });
  const { outputs, summary } = await runActionOk(github, { post: 'One' }, DISPATCH);
  const commit = git(github.origin, 'rev-parse', 'main');
  expect(outputs).toMatchObject({ published: '["one"]', commit });
  expect(github.deployments).toMatchObject([{ id: commit }]);
  expect(github.live).toHaveProperty(['one.html']);
  expect(git(github.origin, 'log', '-1', '--format=%an %ae %cn', 'main')).toBe(
    'dispatcher 42+dispatcher@users.noreply.github.com github-actions[bot]',
  );
  expect(branchesOf(github.origin)).toEqual(['draft/later', 'main']);
  expect(summary).toContain(`### Published\n\n- [One](<${SITE_URL}one.html>)\n\nPages: 1 added`);
  expect(summary).toContain('| Later | later | scheduled | 2999-01-01 00:00:00 |');
});

test('a cron run with nothing due and the tip deployed changes nothing, and asks one question', async () => {
  const github = await startWithDrafts({ one: { publish_at: '2999-01-01' } });
  github.deployments.push({ id: git(github.origin, 'rev-parse', 'main'), statuses: ['succeed'] });
  const before = git(github.origin, 'for-each-ref');
  await runActionOk(github, {}, CRON);
  expect(git(github.origin, 'for-each-ref')).toBe(before);
  expect(github.calls.filter((call) => !call.startsWith('git'))).toEqual([
    'GET /pages/deployments/{pages_deployment_id}',
  ]);
});

posixTest('a protected branch gets a pull request, is not tried again, and nothing is deployed', async () => {
  const github = await startWithDrafts({ one: {} });
  protect(github.origin);
  const { outputs } = await runActionOk(github, { post: 'one' }, DISPATCH);
  expect(outputs).toMatchObject({
    'pull-request': `${github.serverUrl}/writer/blog/pull/1`,
    published: '[]',
  });
  expect(read(github.origin, 'refused')).toBe('refs/heads/main\n');
  expect(github.pulls).toMatchObject([{ base: 'main', title: 'Publish "One"' }]);
  expect(branchesOf(github.origin)).toContain('draft/one');
  expect(github.artifacts).toEqual([]);
});

posixTest('a secret is refused with the name of its file, and gets no pull request', async () => {
  const github = await startWithDrafts({ one: {} });
  pushFiles(github.origin, { 'drafts/one.md': post({ title: 'One', slug: 'one' }, SECRET) }, 'draft/one');
  protect(github.origin, { secrets: true, pullRequest: true });
  const { errors } = await runAction(github, { post: 'one' }, DISPATCH);
  expect(errors).toMatch(/path: published\/one\.md:\d[^]*found a secret/);
  expect(github.pulls).toEqual([]);
});

test('another branch is built and checked, not deployed', async () => {
  const github = await startWithDrafts({ one: {} });
  const workspace = checkout(github, { branch: 'draft/one' });
  expect(
    await runActionOk(github, {}, { workspace, env: { GITHUB_REF: 'refs/heads/draft/one' } }),
  ).toMatchObject({
    outputs: { pages: '1' },
    summary: expect.stringContaining('not the base branch'),
  });
  expect(github.artifacts).toEqual([]);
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
  const github = await startGitHub(
    blog({ 'drafts/a.md': post({ title, slug: 'a' }), 'drafts/b.md': post({ title, slug: 'b' }) }),
  );
  const { stdout, summary } = await runActionOk(github, { post: 'a', deploy: 'none' }, DISPATCH);
  expect(stdout).toContain('boom');
  expect(stdout).not.toMatch(/^\s*::error|##\[/m);
  expect(summary).not.toMatch(/<img|\[a]|\| c/);
});
