import { blog } from '../support/blog.js';
import { commitFiles, git, makeRepository } from '../support/git.js';
import { cloneFrom, startGitHub } from '../support/github/double.js';
import { SITE_URL } from '../support/github/pages.js';
import { firstReleaseWorkflow, NEW_POST, REMOTE_ACTION, WORKFLOWS } from '../support/github/scenes.js';
import { passIdleDays } from '../support/github/workflow-runs.js';
import { writeFiles } from '../support/project.js';
import { talc } from '../support/run.js';

const RUNS = { ...REMOTE_ACTION, runsWorkflows: true };
const connect = (github, root, args, env) =>
  talc(root, ['connect', ...args.split(' ').filter(Boolean)], { ...github.env, ...env });
const changesOf = ({ calls }) => calls.filter((call) => /^(POST|PUT)|receive-pack/.test(call));

test('a new user site, which starts to serve its branch by itself, needs no --force; drafts stay here', async () => {
  const github = await startGitHub(undefined, RUNS);
  const root = makeRepository(blog(WORKFLOWS));
  git(root, 'switch', '--create', 'draft/secret');
  expect((await connect(github, root, 'writer/writer.github.io --public')).stdout).toContain(SITE_URL);
  expect(github.live).toHaveProperty(['soup.html']);
  expect(git(github.origin, 'for-each-ref', '--format=%(refname)')).toBe('refs/heads/main');
});

test('a site that Pages serves from a branch is replaced only with --force, which also wakes the cron', async () => {
  const github = await startGitHub(blog(WORKFLOWS), { ...RUNS, buildType: 'legacy' });
  const root = cloneFrom(github);
  passIdleDays(github);
  expect((await connect(github, root, '')).stderr).toMatch(/served from the branch gh-pages[^]*--force/);
  expect(changesOf(github)).toEqual([]);
  const { stdout } = await connect(github, root, '--force --json');
  expect(JSON.parse(stdout).done).toEqual(['source', 'enable', 'run']);
  expect(github.live).toHaveProperty(['soup.html']);
});

test('a private repository on the free plan says what Pages needs, and a run that fails says why', async () => {
  const github = await startGitHub(undefined, REMOTE_ACTION);
  const root = makeRepository(blog({ ...WORKFLOWS, 'post.html': '%talc:asset:gone.png%' }));
  expect((await connect(github, root, 'team/blog --private')).stderr).toContain('needs a paid plan');
  expect(github).toMatchObject({ name: 'team/blog', isPrivate: true });
  github.hasPaidPlan = true;
  expect(await connect(github, root, '')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/not live[^]*gone\.png[^]*actions\/runs\/1/),
  });
});

describe('refuses before any change', () => {
  test.each([
    ['no visibility', 'writer/new', '--public or --private'],
    ['a visibility that the repository lacks', 'writer/blog --private', 'is public, not private'],
    ['a repository with another history', 'writer/blog --public', 'another history'],
    ['a name that is none', 'writer/../blog --public', 'does not name a repository'],
  ])('%s', async (_, args, message) => {
    const github = await startGitHub({ 'README.md': 'Hi' });
    const root = makeRepository(blog(WORKFLOWS));
    expect(await connect(github, root, args)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(message),
    });
    expect(changesOf(github)).toEqual([]);
    expect(git(root, 'remote')).toBe('');
  });

  test.each([
    ['a blog with no workflow', blog(), () => {}, 'run talc init'],
    [
      'the placeholder address',
      blog({ '.github/workflows/talc.yml': firstReleaseWorkflow() }),
      () => {},
      'talc init --upgrade',
    ],
    [
      'posts that git does not have',
      WORKFLOWS,
      (root) => writeFiles(root, NEW_POST),
      'Only what is committed',
    ],
    [
      'a remote on another host, which gets no token',
      blog(WORKFLOWS),
      (root, github) => git(root, 'remote', 'add', 'origin', `${github.apiUrl}/writer/blog`),
      'is not on GitHub',
    ],
  ])('%s', async (_, files, prepare, message) => {
    const github = await startGitHub();
    const root = makeRepository();
    commitFiles(root, files);
    prepare(root, github);
    expect((await connect(github, root, '--public')).stderr).toContain(message);
    expect(github.calls).toEqual([]);
  });
});

test('with no token it prints the steps, the push before the source', async () => {
  const github = await startGitHub();
  const { stdout } = await connect(github, makeRepository(blog(WORKFLOWS)), 'me/notes --public', {
    GH_TOKEN: '',
  });
  expect(stdout).toMatch(
    /public repository me\/notes[^]*git remote add[^]*git push -u origin main[^]*set Source[^]*Run workflow/,
  );
  expect(github.calls).toEqual([]);
});
