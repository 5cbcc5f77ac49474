// The gateway's calls for reviews, on the source, against the double.
import { GitHubApi } from '../../src/github/api.js';
import { readProtection } from '../../src/github/protection.js';
import { createPullRequest, listPullRequests } from '../../src/github/pull-requests.js';
import { git, makeOrigin } from '../support/git.js';
import { startGitHub } from '../support/github/double.js';
import { departures } from '../support/github/openapi.js';
import { closePull, openPull } from '../support/github/pulls.js';
import { failure } from '../support/github/replies.js';
import { protect } from '../support/github/rules.js';
import { pushDrafts } from '../support/github/scenes.js';

const origin = makeOrigin({ 'README.md': '' });
pushDrafts(origin, { one: {} });
const REQUEST = { head: 'draft/one', base: 'main', title: 'One', body: '' };

async function start(settings) {
  const github = await startGitHub(undefined, { origin, ...settings });
  return { github, api: new GitHubApi({ ...github, repository: github.name }, github.token) };
}

test('a pull request that is open already is the one reported', async () => {
  const { github, api } = await start();
  closePull(github, openPull(github, REQUEST));
  openPull(github, REQUEST);
  expect((await createPullRequest(api, REQUEST)).number).toBe(2);
  expect(await listPullRequests(api, REQUEST)).toMatchObject([
    { state: 'open', headCommit: git(origin, 'rev-parse', 'draft/one') },
    { state: 'closed' },
  ]);
});

test.each([
  [
    { mayOpenPulls: false },
    /Allow GitHub Actions to create and approve pull requests[^]*compare\/main\.\.\.draft\/one/,
  ],
  [{ permissions: { pullRequests: false } }, 'pull-requests: write'],
])('%j names the setting', async (settings, remedy) => {
  await expect(createPullRequest((await start(settings)).api, REQUEST)).rejects.toThrow(remedy);
});

test.each([
  [{ pullRequest: true }, { refusesPushes: true, requiresLinearHistory: false }],
  [
    { pullRequest: true, code: 'GH006' },
    { refusesPushes: true, requiresLinearHistory: false },
  ],
  [{ linearHistory: true }, { refusesPushes: false, requiresLinearHistory: true }],
])('the rules %j are read', async (rules, protection) => {
  protect(origin, rules);
  expect(await readProtection((await start()).api, 'main')).toEqual(protection);
});

test('a token that comes back in an error is not shown', async () => {
  const { github, api } = await start();
  github.faults['GET /pulls'] = [failure(400, `Bad header: ${github.token}`)];
  await expect(listPullRequests(api, REQUEST)).rejects.toThrow('Bad header: ***');
});

test.each([
  ['an unknown field', { head: 'a', base: 'b', heed: 'a' }, 'additional properties'],
  ['a missing field', { head: 'a' }, "required property 'base'"],
  ['a wrong type', { head: 1, base: 'b' }, 'must be string'],
])("the double's check against GitHub's description catches %s", (_, body, words) => {
  const request = { query: new URLSearchParams(), body };
  expect(departures('POST', '/repos/{owner}/{repo}/pulls', request, { status: 422 }).join()).toContain(words);
});
