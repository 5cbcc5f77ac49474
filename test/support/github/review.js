// A team's review from its first push to the live post, with the workflows that init writes.
import { blog, branchesOf } from '../blog.js';
import { git } from '../git.js';
import { talcOk } from '../run.js';
import { cloneFrom, startGitHub } from './double.js';
import { mergePull, openPull } from './pulls.js';
import { protect } from './rules.js';
import { pushDrafts, pushFiles, REMOTE_ACTION, served, WORKFLOWS } from './scenes.js';
import { trigger, triggerPullRequest } from './workflow-runs.js';

/** A blog with publishOnMerge, and an open pull request from draft/one to which a reviewer has added a line. */
export async function startReview() {
  const github = await startGitHub(blog(WORKFLOWS, { git: { publishOnMerge: true } }), REMOTE_ACTION);
  pushDrafts(github.origin, { one: {} });
  const pull = openPull(github, { head: 'draft/one' });
  const laptop = cloneFrom(github);
  const draft = git(github.origin, 'show', 'draft/one:drafts/one.md');
  pushFiles(github.origin, { 'drafts/one.md': `${draft}\n\nA reviewer's line.\n` }, 'draft/one');
  return { github, pull, laptop };
}

/** Presses a button, and gives the run that the merge starts. */
export async function mergeAndRun(github, pull, button, options) {
  const before = git(github.origin, 'rev-parse', 'main');
  mergePull(github, pull, button, options);
  const [run] = await trigger(github, 'push', { payload: { before } });
  return run;
}

export async function expectReviewToPublish(button) {
  const { github, pull, laptop } = await startReview();
  protect(github.origin);
  const [early] = await triggerPullRequest(github, pull);
  expect(early.jobs.check.talc.warnings).toMatch(/main is protected[^]*talc publish one --pr/);

  expect((await talcOk(laptop, ['publish', 'one', '--pr'], github.env)).stdout).toContain(pull.html_url);
  expect(github.pulls).toHaveLength(1);
  const [check] = await triggerPullRequest(github, pull);
  expect(check.jobs.check.talc).toMatchObject({
    code: 0,
    warnings: '',
    summary: expect.stringContaining('| One | one.html |'),
  });
  expect(github.live).toBeUndefined();

  expect((await mergeAndRun(github, pull, button)).conclusion).toBe('success');
  expect(served(github, 'one.html')).toContain("A reviewer's line.");
  expect(branchesOf(github.origin)).toEqual(['main']);
  expect(github.pulls).toHaveLength(1);
}
