import { blog, branchesOf } from '../support/blog.js';
import { git } from '../support/git.js';
import { cloneFrom, startGitHub } from '../support/github/double.js';
import { closePull, mergePull, openPull } from '../support/github/pulls.js';
import { protect } from '../support/github/rules.js';
import { editOnWeb, filesOn, remedyIn, rewrite, states, talc, talcOk, type } from '../support/writer.js';

/** A pushed draft on a GitHub whose base branch has rules. */
async function team(rules) {
  const github = await startGitHub(blog());
  const root = cloneFrom(github);
  const run = (command) => talcOk(root, command, github.env);
  await run('new Stew');
  type(root, 'drafts/stew.md', 'Brown the onions.\n\nAdd salt.');
  await run('save --push');
  protect(github.origin, rules);
  return { github, origin: github.origin, root, run };
}

test("a protected branch offers --pr, and a reviewer's commit survives the writer's next one and a rebase", async () => {
  const { github, origin, root, run } = await team();
  const { output } = await talc(root, 'publish --push', github.env);
  await run(remedyIn(output));
  editOnWeb(origin, 'publish/stew', 'published/stew.md', 'onions', 'leeks');
  rewrite(root, 'drafts/stew.md', 'salt', 'pepper');
  await run('publish --pr');
  expect(github.pulls).toMatchObject([{ head: 'publish/stew', title: 'Publish "Stew"' }]);
  mergePull(github, github.pulls[0], 'rebase');
  expect(git(origin, 'show', 'main:published/stew.md')).toMatch(/leeks[^]*pepper/);
  await run('sync');
  expect(branchesOf(origin)).toEqual(['main']);
  expect(await states(root)).toEqual(['stew published main', 'soup published main']);
});

test("a pull request from the draft's own branch is used, and its squash publishes", async () => {
  const { github, origin, run } = await team();
  const pull = openPull(github, { head: 'draft/stew' });
  expect((await run('publish --pr')).stdout).toContain(pull.html_url);
  mergePull(github, pull, 'squash');
  expect(filesOn(origin, 'main', '.').filter((path) => path.includes('stew'))).toEqual(['published/stew.md']);
  await run('sync');
  expect(branchesOf(origin)).toEqual(['main']);
});

test('a closed pull request stays closed until the draft changes', async () => {
  const { github, root, run } = await team();
  await run('publish --pr');
  closePull(github, github.pulls[0]);
  expect((await run('publish --pr')).stdout).toContain('was closed');
  type(root, 'drafts/stew.md', 'Better');
  await run('publish --pr');
  expect(github.pulls.map(({ state }) => state)).toEqual(['closed', 'open']);
});

test('a branch that takes no merge commits gets one commit, and the reason is printed', async () => {
  const { origin, run } = await team({ linearHistory: true });
  expect((await run('publish --push')).stderr).toContain('must not contain merge commits');
  expect(git(origin, 'log', '--format=%s', 'main')).toBe('Publish "Stew"\nStart');
  expect(branchesOf(origin)).toEqual(['main']);
});
