// The ways of connect that each take a run of the workflow.
import { blog } from '../support/blog.js';
import { git, makeRepository } from '../support/git.js';
import { cloneFrom, startGitHub } from '../support/github/double.js';
import { SITE_URL } from '../support/github/pages.js';
import { REMOTE_ACTION, WORKFLOWS } from '../support/github/scenes.js';
import { passIdleDays } from '../support/github/workflow-runs.js';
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
  const github = await startGitHub(blog(WORKFLOWS, { site: { url: 'https://old.example.org' } }), {
    ...RUNS,
    buildType: 'legacy',
  });
  const root = cloneFrom(github);
  passIdleDays(github);
  expect((await connect(github, root, '')).stderr).toMatch(/served from the branch gh-pages[^]*--force/);
  expect(changesOf(github)).toEqual([]);
  const { stdout } = await connect(github, root, '--force --json');
  expect(JSON.parse(stdout)).toMatchObject({
    done: ['source', 'enable', 'run'],
    warnings: [{ remedy: expect.stringContaining('Enter your domain') }],
  });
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
