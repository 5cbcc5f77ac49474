import { blog, branchesOf } from '../support/blog.js';
import { git } from '../support/git.js';
import { startGitHub } from '../support/github/double.js';
import { SITE_URL } from '../support/github/pages.js';
import { runActionOk } from '../support/github/runner.js';
import { DISPATCH, startWithDrafts } from '../support/github/scenes.js';
import { post } from '../support/project.js';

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
