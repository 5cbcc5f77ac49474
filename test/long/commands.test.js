import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { blog, branchesOf, everythingCommitted, LIVE_BODY, stateOf } from '../support/blog.js';
import { commitFiles, git, makeRepository } from '../support/git.js';
import { makeProject, post, read, readTree, writeFiles } from '../support/project.js';
import { talcOk as bundleOk } from '../support/run.js';
import { built, png, posixTest } from '../support/site.js';
import {
  currentBranch,
  list,
  remedyIn,
  rewrite,
  run,
  states,
  talc,
  talcOk,
  type,
} from '../support/writer.js';

async function expectRefusal(root, command, message) {
  const [state, files] = [stateOf(root), readTree(root)];
  expect(await talc(root, command.split(' '))).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(message),
  });
  expect(stateOf(root)).toEqual(state);
  expect(readTree(root)).toEqual(files);
}

test('a draft is a branch, and publishing is one commit that keeps its history and touches nothing else', async () => {
  const root = makeRepository(blog({ 'staged.txt': '1', 'changed.txt': '1' }));
  await talcOk(root, ['n', 'Tea time', '--tags', 'a, b']);
  expect(currentBranch(root)).toEqual('draft/tea-time');
  expect(read(root, 'drafts/tea-time.md')).toMatch(
    /^---\ntitle: Tea time\nslug: tea-time\ncreate_date: [\d :-]{19}\ntags: \[a, b]\n---\n/,
  );
  writeFiles(root, {
    'staged.txt': '2',
    'changed.txt': '2',
    'loose.txt': '2',
    'drafts/cup.png': png(1, 1),
    'logo.png': png(2, 2),
  });
  git(root, 'add', 'staged.txt');
  type(root, 'drafts/tea-time.md', '![Cup](cup.png) ![Logo](%talc:asset:logo.png%)');
  const before = stateOf(root);
  expect((await run(root, 'p --dry-run')).stdout).toMatch(
    /write published\/tea-time.md[^]*delete branch draft\/tea-time/,
  );
  expect(stateOf(root)).toEqual(before);

  await run(root, 'p');
  expect(currentBranch(root)).toEqual('main');
  expect(branchesOf(root)).toEqual(['main']);
  expect(git(root, 'status', '--porcelain')).toEqual(' M changed.txt\nM  staged.txt\n?? loose.txt');
  expect(git(root, 'diff', '--name-only', 'HEAD^', 'HEAD').split('\n')).toEqual([
    'logo.png',
    'published/cup.png',
    'published/tea-time.md',
  ]);
  expect(git(root, 'log', '--format=%s', 'HEAD^2', '^HEAD^').split('\n')).toEqual([
    'Save "Tea time"',
    'Start "Tea time"',
  ]);
  expect((await run(root, 'publish tea-time')).stdout).toContain('already published');
  expect((await run(root, 'history tea-time')).data.map(({ path }) => path)).toEqual([
    'published/tea-time.md',
    'drafts/tea-time.md',
    'drafts/tea-time.md',
  ]);
});

test('switching saves the current draft, and several posts go in one commit, by any of their names', async () => {
  const root = makeRepository(blog({ 'drafts/by-hand.md': post({ title: 'Hand made' }) }));
  await run(root, 'new One');
  type(root, 'drafts/one.md', 'Unsaved');
  await run(root, 'new Two', 'new Three', 'edit one');
  expect(currentBranch(root)).toEqual('draft/one');
  expect(read(root, 'drafts/one.md')).toContain('Unsaved');
  expect((await states(root)).sort()).toEqual([
    'hand-made draft main',
    'one draft draft/one',
    'soup published main',
    'three draft draft/three',
    'two draft draft/two',
  ]);
  type(root, 'drafts/one.md', 'More');
  await talcOk(root, ['publish', 'two.md', 'drafts/three.md', 'Hand made']);
  expect(git(root, 'log', '--first-parent', '--format=%s')).toEqual('Publish 3 posts\nStart');
  expect(branchesOf(root)).toEqual(['draft/one', 'main']);
  expect(git(root, 'show', 'draft/one:drafts/one.md')).toContain('More');
  await expectRefusal(root, 'publish onne', /no draft "onne"\n {2}Did you mean: one/);
  await expectRefusal(root, 'new Soup', /exists already/);
});

test('a branch that changed more than its post needs --all', async () => {
  const root = makeRepository(blog());
  await run(root, 'new One');
  commitFiles(root, { 'post.html': 'new <!-- talc:content -->' });
  await expectRefusal(root, 'publish', /more than posts and their assets: post\.html/);
  await run(root, 'publish --all');
  expect(git(root, 'show', 'main:post.html')).toContain('new');
});

test.each([
  ['would not build', { 'drafts/x.md': post({ title: 'X' }, '![a](%talc:asset:gone.png%)') }, /gone\.png/],
  [
    'would move a live page',
    { 'drafts/x.md': post({ title: 'Soup', slug: 'soup' }) },
    /would take soup\.html/,
  ],
  [
    'has broken JSON',
    { 'drafts/x.md': 'Text', 'drafts/article.config.json': '{' },
    /not a valid JSON object/,
  ],
  [
    'holds conflict markers',
    { 'drafts/x.md': post({ title: 'X' }, '<<<<<<< HEAD\na\n=======\nb\n>>>>>>> b') },
    /x\.md:5: holds the markers/,
  ],
])('a publish that %s changes nothing', async (_, files, message) => {
  const root = makeRepository(blog());
  writeFiles(root, files);
  await expectRefusal(root, 'publish drafts/x.md', message);
});

test('uncommitted work in the way, and a merge in progress, are refusals', async () => {
  const root = makeRepository(blog({ 'notes.txt': '1' }));
  await run(root, 'new One');
  git(root, 'switch', 'main');
  commitFiles(root, { 'notes.txt': '2' });
  git(root, 'switch', 'draft/one');
  writeFiles(root, { 'notes.txt': 'mine' });
  await expectRefusal(root, 'publish', /notes\.txt: has uncommitted changes/);
  git(root, 'restore', 'notes.txt');
  git(root, 'merge', '--no-commit', '--no-ff', 'main');
  await expectRefusal(root, 'publish', /a merge is in progress/);
});

describe('update', () => {
  async function staged(from, to, fix) {
    const root = makeRepository(blog());
    await run(root, 'u start soup');
    rewrite(root, 'updating/soup.md', from, to);
    if (!fix) return root;
    await run(root, 'save');
    git(root, 'switch', 'main');
    commitFiles(root, { 'published/soup.md': read(root, 'published/soup.md').replace(...fix) });
    git(root, 'switch', 'update/soup');
    return root;
  }

  test('a fix to the live post survives, even after the base branch was merged in', async () => {
    const root = await staged('Third', 'Last', ['First', 'Top']);
    expect(await states(root)).toEqual(['soup updating update/soup']);
    expect((await built({}, { root })).site['soup.html']).toContain('Third');
    git(root, 'merge', 'main');
    await run(root, 'update finish');
    expect(read(root, 'published/soup.md')).toMatch(
      /update_date: .*\n---\n\nTop line.\n\nSecond line.\n\nLast line.\n$/,
    );
    expect(branchesOf(root)).toEqual(['main']);
    expect(git(root, 'ls-files', 'updating')).toEqual('');
  });

  test('a conflict changes nothing, and says how to go on', async () => {
    const root = await staged('Second', 'Mine', ['Second', 'Theirs']);
    await expectRefusal(root, 'update finish', /updating\/soup\.md:8: conflict[^]*--prefer update/);
    await run(root, 'update finish --prefer update');
    expect(read(root, 'published/soup.md')).toContain('Mine line');
  });

  test('unsaved lines that --prefer overrules are kept', async () => {
    const root = makeRepository(blog({}, { git: { workflow: 'commit' } }));
    await run(root, 'update start soup');
    rewrite(root, 'updating/soup.md', 'Second', 'Mine');
    rewrite(root, 'published/soup.md', 'Second', 'Theirs');
    await run(root, 'update finish soup --prefer live');
    expect(read(root, 'published/soup.md')).toContain('Theirs line');
    expect(everythingCommitted(root)).toContain('Mine line');
  });

  test('a new title keeps the address, and a new slug leaves a redirect', async () => {
    const root = await staged('title: Soup', 'title: Stew');
    await run(root, 'update finish soup');
    expect(Object.keys((await built({}, { root })).site)).toEqual(['soup.html']);
    await run(root, 'update start Stew');
    rewrite(root, 'updating/soup.md', 'slug: soup', 'slug: stew');
    await run(root, 'update finish');
    expect((await built({}, { root })).site).toEqual({
      'soup.html': expect.stringContaining('url=stew.html'),
      'stew.html': expect.stringContaining('First line'),
    });
  });

  test('edits that were made to the live file move into the staged copy', async () => {
    const root = makeRepository(blog());
    type(root, 'published/soup.md', 'Eager');
    await run(root, 'update start soup');
    expect(read(root, 'updating/soup.md')).toContain('Eager');
    expect(git(root, 'status', '--porcelain')).toEqual('');
  });
});

test.each([
  ['discard', ['new One'], 'drafts/one.md'],
  ['update abort', ['update start soup'], 'updating/soup.md'],
  ['discard loose', [], 'drafts/loose.md'],
])('%s keeps the text, and the command it prints brings it back', async (command, setUp, path) => {
  const root = makeRepository(blog());
  if (setUp.length === 0) writeFiles(root, { [path]: post({ title: 'Loose' }) });
  await run(root, ...setUp);
  type(root, path, 'Precious');
  const { stdout } = await run(root, command);
  expect(currentBranch(root)).toEqual('main');
  expect(branchesOf(root)).toEqual(['main']);
  expect(existsSync(join(root, path))).toEqual(false);
  await run(root, remedyIn(stdout));
  expect(read(root, path)).toContain('Precious');
  expect((await states(root))[0]).toMatch(/^\w+ (draft|updating) /);
});

test('due drafts are published with their times, and one that fails holds back no other', async () => {
  const root = makeRepository(blog());
  await run(root, 'new Early', 'schedule 2020-01-02', 'new Late', 'schedule late in 3 days', 'new Broken');
  type(root, 'drafts/broken.md', '%talc:asset:gone.png%');
  await run(root, 'schedule broken 2020-01-01 08:00');
  expect(await talc(root, ['publish', '--due'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('gone.png'),
  });
  expect(read(root, 'published/early.md')).toMatch(/create_date: .*\npublish_date: 2020-01-02 00:00:00\n---/);
  expect((await states(root)).sort()).toEqual([
    'broken scheduled draft/broken',
    'early published main',
    'late scheduled draft/late',
    'soup published main',
  ]);
});

describe.each([
  ['with branches', {}, () => makeRepository],
  ['squashed', { squash: true }, () => makeRepository],
  ['as commits', { workflow: 'commit' }, () => makeRepository],
  ['with git off', { workflow: 'off' }, () => makeRepository],
  ['outside a repository', {}, () => makeProject],
])('%s', (name, settings, maker) => {
  test('a post goes through its whole life, and publishing again keeps its first date', async () => {
    const root = maker()(blog({}, { git: settings }));
    await run(root, 'new One');
    type(root, 'drafts/one.md', 'Words');
    await run(root, 'publish one', 'update start one');
    type(root, 'updating/one.md', 'More');
    await run(root, 'update finish one', 'unpublish soup', 'publish soup');
    expect(read(root, 'published/one.md')).toMatch(/publish_date.*\nupdate_date.*\n---\n\nWords\nMore\n$/);
    expect(read(root, 'published/soup.md')).toBe(blog()['published/soup.md']);
    expect(Object.keys(readTree(root)).filter((path) => /^(drafts|updating)/.test(path))).toEqual([]);
    if (name === 'outside a repository') return;
    const merges = git(root, 'rev-list', '--count', '--merges', 'HEAD');
    expect(branchesOf(root)).toEqual(['main']);
    expect(merges).toEqual(name === 'with branches' ? '3' : '0');
    expect(git(root, 'status', '--porcelain') === '').toEqual(name !== 'with git off');
  });
});

test('without git, a discarded draft is kept in a hidden folder', async () => {
  const root = makeProject(blog({ 'drafts/x.md': post({ title: 'X' }, 'Precious') }));
  await run(root, 'discard x');
  expect(await states(root)).toEqual(['soup published null']);
  expect(JSON.stringify(readTree(join(root, 'drafts/.discarded')))).toContain('Precious');
});

test('a draft that a killed run left beside its published copy is tidied away, but not one that differs', async () => {
  const copy = post({ title: 'Soup' }, LIVE_BODY);
  const root = makeProject(blog({ 'drafts/soup.md': copy.replace('Soup', 'Soup\nmood: new') }));
  await run(root, 'publish soup');
  expect(read(root, 'drafts/soup.md')).toContain('mood');
  writeFiles(root, { 'drafts/soup.md': copy });
  await run(root, 'publish soup');
  expect(readTree(root)).toEqual(blog());
});

test('a repository with no commit yet', async () => {
  const root = makeRepository();
  writeFiles(root, blog());
  await run(root, 'new One', 'publish');
  expect(currentBranch(root)).toEqual('main');
  expect(git(root, 'ls-files')).toEqual('published/one.md');
});

test('a site in a subfolder, on a base branch of another name', async () => {
  const top = makeRepository(
    Object.fromEntries(Object.entries(blog()).map(([path, text]) => [`my site/${path}`, text])),
  );
  git(top, 'branch', '--move', 'source');
  const root = join(top, 'my site');
  await run(root, 'new One');
  await run(join(root, 'drafts'), 'publish one.md');
  await run(root, 'update start one', 'update finish');
  expect(currentBranch(top)).toEqual('source');
  expect(git(top, 'status', '--porcelain')).toEqual('');
  expect(await states(root)).toEqual(['one published source', 'soup published source']);
});

test('in a linked worktree, publishing brings the worktree of the base branch along', async () => {
  const main = makeRepository(blog());
  const linked = join(makeProject(), 'linked');
  git(main, 'worktree', 'add', '--detach', linked);
  await run(linked, 'new One');
  type(linked, 'drafts/one.md', 'Words');
  await expectRefusal(main, 'publish one', /unsaved edits in the worktree/);
  await run(linked, 'publish');
  expect(read(main, 'published/one.md')).toContain('Words');
  expect(git(main, 'status', '--porcelain')).toEqual('');
  expect(git(linked, 'status', '--porcelain')).toEqual('');
  expect(branchesOf(main)).toEqual(['main']);
});

test('odd titles give safe names and messages, and stay as typed', async () => {
  const titles = [
    '--force',
    'a/b: c?',
    '..',
    'CON',
    'Oops [skip ci], fixes #1',
    'long '.repeat(60).trim(),
    '雨の日'.repeat(40),
    '$(x) `y` "z" \\',
    'x.lock',
  ];
  const root = makeRepository(blog());
  for (const title of titles) {
    await talcOk(root, ['new', '--', title]);
    await run(root, 'publish');
  }
  const listed = await list(root);
  expect(listed.map(({ title }) => title).sort()).toEqual([...titles, 'Soup'].sort());
  for (const { path } of listed) expect(path).toMatch(/^published\/(?!con\.)[\p{L}\d][\p{L}\d-]{0,99}\.md$/u);
  expect(git(root, 'log', '--format=%B')).not.toMatch(/\[skip ci]|fixes #1|.{100}/);
});

test.each([
  ['processes', bundleOk],
  ['one process', talcOk],
])('commands at once in %s take turns', async (_, talcOk) => {
  const root = makeRepository(blog());
  await Promise.all(['A', 'B', 'C'].map((title) => talcOk(root, ['new', title])));
  await Promise.all(['a', 'b', 'c', 'a'].map((name) => talcOk(root, ['publish', name])));
  expect(git(root, 'ls-files', 'published').split('\n').length).toEqual(4);
  expect(branchesOf(root)).toEqual(['main']);
  expect(git(root, 'status', '--porcelain')).toEqual('');
  expect(everythingCommitted(root)).toContain(LIVE_BODY.split('\n')[0]);
});

posixTest('commits are signed when git is set to sign', async () => {
  const [root, key] = [makeRepository(blog()), join(makeProject(), 'key')];
  execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', key]);
  for (const setting of [
    ['commit.gpgSign', 'true'],
    ['gpg.format', 'ssh'],
    ['user.signingKey', key],
  ])
    git(root, 'config', ...setting);
  await run(root, 'new One', 'publish');
  expect(git(root, 'cat-file', 'commit', 'HEAD')).toMatch(/author Test Writer[^]*gpgsig/);
});
