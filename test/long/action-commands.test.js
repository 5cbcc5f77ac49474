// Stories that take many runs of the Action each.
import { blog, branchesOf } from '../support/blog.js';
import { git } from '../support/git.js';
import { startGitHub } from '../support/github/double.js';
import { failure } from '../support/github/replies.js';
import { protect, SECRET } from '../support/github/rules.js';
import { checkout, runAction, runActionOk } from '../support/github/runner.js';
import {
  CREATE_DEPLOYMENT,
  DISPATCH,
  filesOn,
  firstReleaseWorkflow,
  pushFiles,
  REMOTE_ACTION,
  startWithDrafts,
  CRON,
} from '../support/github/scenes.js';
import { passIdleDays, trigger } from '../support/github/workflow-runs.js';
import { post, read } from '../support/project.js';
import { posixTest, DATE } from '../support/site.js';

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
