// What `status` and `schedule` learn from GitHub, on the source.
import { jest } from '@jest/globals';
import { blog } from '../support/blog.js';
import { git, makeOrigin, makeRepository } from '../support/git.js';
import { cloneFrom, startGitHub } from '../support/github/double.js';
import { failure } from '../support/github/replies.js';
import { firstReleaseWorkflow, WORKFLOWS } from '../support/github/scenes.js';
import { passIdleDays } from '../support/github/workflow-runs.js';
import { cleanEnvironment } from '../support/run.js';

// Only a bundle knows its release.
jest.unstable_mockModule('../../src/fs/release.js', () => ({
  release: () => ({ version: '1.2.0', buildId: 'current' }),
}));
const { locateRepository } = await import('../../src/git/repository.js');
const { checkCron } = await import('../../src/workflow/connect/check-cron.js');
const { readGitHubStatus } = await import('../../src/workflow/connect/github-status.js');

const DAY = 24 * 60 * 60 * 1000;
const MAIN = '.github/workflows/talc.yml';
const context = { config: { git: { remote: 'origin' } }, host: { now: () => 0 } };
const open = (root, env) => locateRepository(root, { env: cleanEnvironment(env) });
const textOf = (problems) => problems.map(({ message, remedy }) => `${message}\n${remedy}`).join('\n');

const origin = makeOrigin(blog(WORKFLOWS));

async function setUp(settings, env) {
  const github = await startGitHub(undefined, { origin, ...settings });
  const repository = await open(cloneFrom(github), { ...github.env, ...env });
  const status = () => readGitHubStatus(context, repository, 'main');
  const schedule = (days, isPushed) => checkCron(context, repository, days * DAY, { isPushed });
  return { github, status, schedule, tip: git(github.origin, 'rev-parse', 'main') };
}

test('a deployed tip is told with its address', async () => {
  const { github, status, tip } = await setUp();
  github.deployments.push({ id: tip, statuses: ['succeed'] });
  expect(await status()).toMatchObject({
    messages: [expect.stringContaining('is deployed: https://')],
    notices: [],
  });
});

test('a tip that is not deployed is told with the reason of the failed run, and a disabled cron too', async () => {
  const { github, status, tip } = await setUp();
  const jobs = { live: { result: 'failure', talc: { errors: '::error ::a.md:3: no such asset' } } };
  github.runs.push({
    id: 1,
    path: MAIN,
    ref: 'refs/heads/main',
    sha: tip,
    status: 'completed',
    conclusion: 'failure',
    jobs,
  });
  passIdleDays(github);
  const text = textOf((await status()).notices);
  expect(text).toContain('the tip of main on GitHub is not deployed');
  expect(text).toMatch(/talc\.yml failed\na\.md:3: no such asset\nSee .*runs\/1/);
  expect(text).toContain('talc-schedule.yml is disabled after 60 idle days');
});

test('an outage is a notice, and is not tried again', async () => {
  const { github, status } = await setUp({ faults: { 'GET /pages': [failure(503, 'Down')] } });
  expect(textOf((await status()).notices)).toContain('503 Down');
  expect(github.calls.filter((call) => call === 'GET /pages')).toHaveLength(1);
});

test('with no token, GitHub is not asked', async () => {
  const { github, status } = await setUp({}, { GH_TOKEN: '' });
  expect(await status()).toEqual({ github: null, messages: [], notices: [] });
  expect(github.calls).toEqual([]);
});

test.each([
  ['the same copy', { version: '1.2.0', buildId: 'current' }, /^$/],
  ['an older copy', { version: '1.1.0', buildId: 'other' }, /is Talc 1\.1\.0[^]*talc init --upgrade/],
  ['another build', { version: '1.2.0', buildId: 'other' }, /talc init --upgrade/],
  ['a newer copy', { version: '1.10.0', buildId: 'other' }, /Install Talc 1\.10\.0/],
  ['a damaged copy', {}, /missing or damaged/],
])('%s of the Action', async (_, copy, notice) => {
  const root = makeRepository({
    [MAIN]: firstReleaseWorkflow('./.github/actions/talc'),
    '.github/actions/talc/dist/package.json': JSON.stringify(copy),
  });
  expect(textOf((await readGitHubStatus(context, await open(root), 'main')).notices)).toMatch(notice);
});

test('a pushed schedule turns a disabled cron back on, and one that is not pushed does not', async () => {
  const { github, schedule } = await setUp();
  passIdleDays(github);
  expect((await schedule(1, false)).messages).toEqual([]);
  expect((await schedule(1, true)).messages).toEqual([expect.stringContaining('is on again')]);
  expect(github.workflowStates).toEqual({});
});

test.each([
  [59, false, /^$/],
  [61, false, /more than 60 days away/],
  [61, true, /^$/],
])('a schedule %i days ahead, in a repository whose privacy is %s', async (days, isPrivate, warning) => {
  const { schedule } = await setUp({ isPrivate });
  expect(textOf((await schedule(days, true)).warnings)).toMatch(warning);
});
