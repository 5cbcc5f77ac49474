import { unzip } from '../support/github/artifacts.js';
import { makeTestMerge } from '../support/github/merge-buttons.js';
import { checkout, runAction, runActionOk } from '../support/github/runner.js';
import { pushFiles, startWithDrafts } from '../support/github/scenes.js';
import { startGitHub } from '../support/github/double.js';
import { post } from '../support/project.js';
import { posixTest } from '../support/site.js';

const READ_ONLY = { permissions: { contents: false, pages: false, idToken: false, pullRequests: false } };

function onPullRequest(github) {
  const ref = 'refs/pull/1/merge';
  makeTestMerge(github.origin, 'draft/one');
  return {
    event: 'pull_request',
    workspace: checkout(github, { ref }),
    payload: { pull_request: { number: 1, head: { ref: 'draft/one' }, base: { ref: 'main' } } },
    env: { GITHUB_REF: ref },
  };
}

test("on a fork's token, the summary has the pages that change, the reading time, the findings and the preview", async () => {
  const github = await startWithDrafts({ one: {} }, READ_ONLY);
  const text = `${'Word '.repeat(599)}[gone](gone.html)`;
  pushFiles(github.origin, { 'drafts/one.md': post({ title: 'One', slug: 'one' }, text) }, 'draft/one');
  const { summary, code } = await runAction(github, {}, onPullRequest(github));
  expect(Object.keys(unzip(github.artifacts[0]))).toEqual(expect.arrayContaining(['one.html', 'soup.html']));
  expect(summary).toContain('Pages: 1 added, 0 changed, 0 removed.');
  expect(summary).toContain('| One | one.html | 600 | 3 min |');
  expect(summary).toMatch(/### Findings\n\n- Error: drafts\/one\.md:6: .*gone\.html/);
  expect(summary).toContain(`(<${github.serverUrl}/writer/blog/actions/runs/1/artifacts/1>)`);
  expect(summary).toMatch(/### Before you merge[^]*will not put the post live.*talc publish one --pr/);
  expect(code).toBe(1);
  expect(github.deployments).toEqual([]);
});

posixTest('a preview that the artifact service refuses is a warning, even with strict', async () => {
  const config = JSON.stringify({
    pages: { templates: [{ template: 'post.html' }] },
    static: 'static',
    git: { publishOnMerge: true },
  });
  const files = { 'talc.config.json': config, 'static/10:30.txt': '' };
  const github = await startWithDrafts({ one: {} }, READ_ONLY, files);
  const { warnings } = await runActionOk(github, { strict: true }, onPullRequest(github));
  expect(warnings).toMatch(/no preview[^]*10:30\.txt/);
});

test('pull_request_target is refused before the config runs', async () => {
  const github = await startGitHub({ 'talc.config.js': "console.log('config ran')" });
  const { errors, stdout } = await runAction(github, {}, { event: 'pull_request_target' });
  expect(errors).toContain('refuses pull_request_target');
  expect(stdout).not.toContain('config ran');
});
