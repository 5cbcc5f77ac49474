// What the Action finds in the workspace: each layout of credentials, LFS pointers, or no checkout.
import { execFileSync, spawnSync } from 'node:child_process';
import { blog } from '../support/blog.js';
import { wrapGit } from '../support/git-shim.js';
import { clone, git } from '../support/git.js';
import { startGitHub } from '../support/github/double.js';
import { storeInLfs } from '../support/github/lfs.js';
import { protect } from '../support/github/rules.js';
import { checkOutLfs, checkout, runAction, runActionOk } from '../support/github/runner.js';
import { DISPATCH, pushFiles, startWithDrafts } from '../support/github/scenes.js';
import { makeProject, read } from '../support/project.js';
import { paste, pasteOk, printedAfter } from '../support/remedy.js';
import { posixTest } from '../support/site.js';

const lfsTest = spawnSync('git', ['lfs', 'version']).status === 0 ? posixTest : test.skip;
const TO_BRANCH = { deploy: 'branch' };

test.each(['v4', 'v6'])("the given token is the only one sent, over checkout's %s layout", async (layout) => {
  const github = await startGitHub(blog());
  const workspace = checkout(github, { layout, token: 'ghs_the-checkout-token' });
  await runActionOk(github, TO_BRANCH, { workspace });
  expect([...new Set(github.gitTokens.map(String))]).toEqual([github.token]);
});

posixTest("an App's token passes a ruleset, and is in no argument list or config file", async () => {
  const github = await startWithDrafts({ one: {} });
  protect(github.origin);
  const watch = wrapGit({});
  const workspace = checkout(github);
  const config = read(workspace, '.git/config');
  const { outputs } = await runActionOk(
    github,
    { ...TO_BRANCH, post: 'one', token: github.appToken },
    { ...DISPATCH, workspace, env: { ...watch.env, RUNNER_DEBUG: '1' } },
  );
  expect(outputs.published).toBe('["one"]');
  expect(watch.calls().join()).toContain('push');
  expect(watch.calls().join()).not.toMatch(/ghs_|basic/i);
  expect(read(workspace, '.git/config')).toBe(config);
});

describe('Git LFS', () => {
  const SONG = Buffer.from('The bytes of a song.');

  async function withSong() {
    // git-lfs does not resolve .localhost by itself.
    const github = await startGitHub(blog({}, { static: 'static' }), { host: '127.0.0.1' });
    pushFiles(github.origin, {
      '.gitattributes': '*.mp3 filter=lfs diff=lfs merge=lfs -text\n',
      'static/song.mp3': storeInLfs(github, SONG),
    });
    return github;
  }

  lfsTest('the default checkout leaves pointers, and the content is deployed', async () => {
    const github = await withSong();
    await runActionOk(github, TO_BRANCH, { workspace: checkout(github, { layout: 'v6' }) });
    expect(execFileSync('git', ['show', 'gh-pages:song.mp3'], { cwd: github.origin })).toEqual(SONG);
  });

  lfsTest('content that cannot be fetched fails the run, and nothing is deployed', async () => {
    const github = await withSong();
    github.lfsObjects.clear();
    expect((await runAction(github, TO_BRANCH)).errors).toContain('git lfs push --all');
    expect(git(github.origin, 'branch', '--list', 'gh-pages')).toBe('');
  });

  lfsTest("the remedies fetch the content to a writer's clone, and upload it from there", async () => {
    const github = await withSong();
    const root = clone(github.origin);
    git(root, 'remote', 'set-url', 'origin', `${github.serverUrl}/${github.name}.git`);
    git(root, 'config', 'credential.helper', `!echo username=writer; echo password=${github.userToken}; :`);
    const { output } = await paste(root, 'talc build');
    await pasteOk(root, `${printedAfter(output, 'is a Git LFS pointer')} && talc build`, github.env);

    github.lfsObjects.clear();
    const { errors } = await runAction(github, TO_BRANCH);
    await pasteOk(root, printedAfter(errors, 'could not be fetched'), github.env);
    await runActionOk(github, TO_BRANCH, { workspace: checkout(github) });
    expect(execFileSync('git', ['show', 'gh-pages:song.mp3'], { cwd: github.origin })).toEqual(SONG);
  });

  lfsTest('a push from a checkout with lfs: true carries one Authorization header', async () => {
    const github = await withSong();
    const workspace = checkout(github, { layout: 'v6' });
    await checkOutLfs(workspace);
    await runActionOk(github, TO_BRANCH, { workspace });
    expect([...new Set(github.gitTokens.map(String))]).toEqual([github.token]);
  });
});

test.each([
  ['an empty workspace', {}],
  ['files with no repository', blog()],
])('%s fails, and names actions/checkout', async (_, files) => {
  const github = await startGitHub(blog());
  expect((await runAction(github, {}, { workspace: makeProject(files) })).errors).toContain(
    'actions/checkout',
  );
});
