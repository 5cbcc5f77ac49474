// Stories that take many runs of the Action each.
import { blog, branchesOf } from '../support/blog.js';
import { git } from '../support/git.js';
import { startGitHub } from '../support/github/double.js';
import { failure } from '../support/github/replies.js';
import { protect } from '../support/github/rules.js';
import { checkout, runAction, runActionOk } from '../support/github/runner.js';
import {
  CREATE_DEPLOYMENT,
  DISPATCH,
  filesOn,
  firstReleaseWorkflow,
  pushFiles,
  REMOTE_ACTION,
  startWithDrafts,
} from '../support/github/scenes.js';
import { passIdleDays, trigger } from '../support/github/workflow-runs.js';
import { posixTest } from '../support/site.js';

const subjects = (github) => git(github.origin, 'log', '--first-parent', '--format=%s', 'main').split('\n');

test.each([
  [{ post: 'one' }, 'workflow_dispatch'],
  [{}, 'schedule'],
])(
  'a re-run of %j deploys what the failed attempt published, and publishes nothing twice',
  async (inputs, event) => {
    const faults = { [CREATE_DEPLOYMENT]: [failure(422, 'No')] };
    const github = await startWithDrafts({ one: { publish_at: '2020-01-01' } }, { faults });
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
    expect(outputs.published).toBe('[]');
    expect(subjects(github)).toEqual(['Publish "One"', 'Start']);
    expect(github.artifacts).toHaveLength(2);
    expect(github.live).toHaveProperty(['one.html']);
  },
);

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

  const staged = git(github.origin, 'show', 'update/soup:updating/soup.md');
  pushFiles(github.origin, { 'updating/soup.md': `${staged}\n\nSalt.\n` }, 'update/soup');
  for (const published of ['["soup"]', '[]'])
    expect((await dispatch({ command: 'update-finish', post: 'soup' })).outputs.published).toBe(published);
  expect(git(github.origin, 'show', 'gh-pages:soup.html')).toContain('Salt.');
  await dispatch({ command: 'unpublish', post: 'soup' });
  expect(branchesOf(github.origin)).toEqual(['draft/one', 'draft/soup', 'gh-pages', 'main']);
  expect(filesOn(github.origin)).toEqual(['.nojekyll', '.talc-manifest']);
});

test.each(['pages', 'branch'])(
  'five publishes that race on one origin all land, with deploy: %s',
  async (deploy) => {
    const names = ['a', 'b', 'c', 'd', 'e'];
    const drafts = Object.fromEntries(names.map((name) => [name, {}]));
    const github = await startWithDrafts(drafts, { statuses: ['syncing_files', 'succeed'] });
    const workspaces = names.map(() => checkout(github));
    await Promise.all(
      names.map((name, index) =>
        runActionOk(github, { post: name, deploy }, { ...DISPATCH, workspace: workspaces[index] }),
      ),
    );
    expect(subjects(github)).toHaveLength(6);
    expect(deploy === 'pages' ? Object.keys(github.live) : filesOn(github.origin)).toEqual(
      expect.arrayContaining(names.map((name) => `${name}.html`)),
    );
  },
);

posixTest('classic protection gets one pull request, however often the command runs', async () => {
  const github = await startWithDrafts({ one: {} });
  protect(github.origin, { pullRequest: true, code: 'GH006' });
  for (let run = 0; run < 2; run++) {
    const { outputs } = await runActionOk(github, { post: 'one' }, DISPATCH);
    expect(outputs['pull-request']).toBe(`${github.serverUrl}/writer/blog/pull/1`);
  }
  expect(github.pulls).toHaveLength(1);
});

test('a token that cannot write names the permission', async () => {
  const github = await startWithDrafts({ one: {} }, { permissions: { contents: false } });
  expect((await runAction(github, { post: 'one' }, DISPATCH)).errors).toContain('contents: write');
});

test("the first release's workflow deploys, checks, publishes and keeps its schedule, until 60 idle days", async () => {
  const files = { '.github/workflows/talc.yml': firstReleaseWorkflow('writer/talc@main') };
  const github = await startWithDrafts({ one: {}, due: { publish_at: '2020-01-01' } }, REMOTE_ACTION, files);
  await trigger(github, 'push');
  await trigger(github, 'push', { ref: 'refs/heads/draft/one' });
  await trigger(github, 'workflow_dispatch', { inputs: { post: 'one' } });
  await trigger(github, 'schedule');
  expect(github.runs.map(({ conclusion }) => conclusion)).toEqual(Array(4).fill('success'));
  expect(Object.keys(github.live)).toEqual(expect.arrayContaining(['soup.html', 'one.html', 'due.html']));
  passIdleDays(github);
  expect(await trigger(github, 'push')).toEqual([]);
});
