import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { blog, branchesOf, stateOf } from '../support/blog.js';
import { clone, commitFiles, git, makeOrigin } from '../support/git.js';
import { beforePush, wrapGit } from '../support/git-shim.js';
import { read } from '../support/project.js';
import { posixTest } from '../support/site.js';
import { run, states, talc, talcOk } from '../support/writer.js';

async function withPushedDraft(settings) {
  const origin = makeOrigin(blog({}, settings));
  const [mine, theirs] = [clone(origin), clone(origin)];
  await run(mine, 'new One --push');
  return { origin, mine, theirs };
}

test('nothing is pushed unasked, and asking later catches up', async () => {
  const origin = makeOrigin(blog());
  const mine = clone(origin);
  const before = git(origin, 'for-each-ref');
  await run(mine, 'new One', 'publish');
  expect(git(origin, 'for-each-ref')).toBe(before);
  await run(mine, 'publish one --push');
  expect(git(origin, 'rev-parse', 'main')).toBe(git(mine, 'rev-parse', 'main'));
});

test('a draft that is only on the remote is listed and opened, and edits from two clones both go live', async () => {
  const { origin, mine, theirs } = await withPushedDraft();
  expect(await states(theirs)).toEqual(['one draft draft/one', 'soup published main']);
  await run(theirs, 'edit one');
  commitFiles(theirs, { 'drafts/one.md': read(theirs, 'drafts/one.md').replace('title: One', 'title: Uno') });
  git(theirs, 'push', 'origin', 'draft/one');
  appendFileSync(join(mine, 'drafts/one.md'), 'Mine\n');
  await run(mine, 'publish --push');
  expect(git(origin, 'show', 'main:published/one.md')).toMatch(/Uno[^]*Mine/);
  expect(branchesOf(origin)).toEqual(['main']);

  expect(await states(theirs)).toEqual(['one published main', 'soup published main']);
  expect((await run(theirs, 'publish')).stdout).toContain('already published');
  expect(branchesOf(theirs)).toEqual(['main']);
  expect(read(theirs, 'published/one.md')).toContain('Mine');
});

test('a depth-1 clone publishes a branch that it never saw, over a base that has moved on', async () => {
  const { origin, theirs } = await withPushedDraft();
  for (const text of ['1', '2']) commitFiles(theirs, { 'notes.txt': text });
  git(theirs, 'push');
  await run(clone(origin, { depth: 1 }), 'publish one --push');
  expect(git(origin, 'diff', '--name-only', 'main^', 'main')).toEqual('published/one.md');
  expect(git(origin, 'log', '-1', '--format=%s', 'main^2')).toEqual('Start "One"');
});

test('a remote draft that was published or discarded without a push is not listed again', async () => {
  const { mine } = await withPushedDraft({ git: { squash: true } });
  await run(mine, 'publish', 'new Two --push', 'discard');
  expect(await states(mine)).toEqual(['one published main', 'soup published main']);
});

test('an unreachable remote is a warning, unless the command pushes', async () => {
  const { mine } = await withPushedDraft();
  git(mine, 'remote', 'set-url', 'origin', join(mine, 'nowhere'));
  const before = stateOf(mine);
  expect((await talc(mine, ['publish', '--push'])).code).toBe(1);
  expect(stateOf(mine)).toEqual(before);
  expect((await run(mine, 'publish')).stderr).toContain('warning: could not fetch');
});

posixTest(
  'the base branch and the deletion go in one atomic push, which is redone after a lost race',
  async () => {
    const { origin, mine, theirs } = await withPushedDraft();
    const race = beforePush(theirs, '"$GIT" commit --allow-empty -m Rival && "$GIT" push');
    await talcOk(mine, ['publish', '--push'], race.env);
    const pushes = race.calls().filter((call) => call.startsWith('push'));
    expect(pushes).toEqual(
      Array(2).fill(expect.stringMatching(/--atomic .* \w{40}:refs\/heads\/main :refs\/heads\/draft\/one$/)),
    );
    expect(git(origin, 'log', '--first-parent', '--format=%s', 'main')).toEqual(
      'Publish "One"\nRival\nStart',
    );
    expect(branchesOf(origin)).toEqual(['main']);
  },
);

posixTest('a race that is always lost ends, with nothing changed', async () => {
  const { origin, mine, theirs } = await withPushedDraft();
  const before = git(mine, 'for-each-ref', 'refs/heads');
  const race = beforePush(theirs, '"$GIT" commit --allow-empty -m Rival && "$GIT" push', { always: true });
  expect((await talc(mine, ['publish', '--push'], race.env)).code).toBe(1);
  expect(git(mine, 'for-each-ref', 'refs/heads')).toEqual(before);
  expect(branchesOf(origin)).toEqual(['draft/one', 'main']);
  expect(git(origin, 'rev-list', '--count', 'main')).toEqual('9');
});

posixTest('a draft branch that gained commits meanwhile stays, and they are not published', async () => {
  const { origin, mine, theirs } = await withPushedDraft();
  await run(theirs, 'edit one');
  const race = beforePush(
    theirs,
    'echo Late >> drafts/one.md && "$GIT" commit -am Late && "$GIT" push origin draft/one',
  );
  expect((await talcOk(mine, ['publish', '--push'], race.env)).stderr).toContain('gained commits meanwhile');
  expect(git(origin, 'show', 'draft/one:drafts/one.md')).toContain('Late');
  expect(git(origin, 'show', 'main:published/one.md')).not.toContain('Late');
});

posixTest('status makes no more git calls for thirty branches than for one', async () => {
  const { mine } = await withPushedDraft();
  const count = async () => {
    const watch = wrapGit({});
    await talcOk(mine, ['status'], watch.env);
    return watch.calls().length;
  };
  const few = await count();
  for (let number = 0; number < 30; number++) git(mine, 'branch', `draft/copy-${number}`);
  expect(await count()).toBe(few);
});
