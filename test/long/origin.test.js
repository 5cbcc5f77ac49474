// This laptop and origin disagree.
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { branchesOf } from '../support/blog.js';
import { clone, git } from '../support/git.js';
import { pressButton } from '../support/github/merge-buttons.js';
import { read, writeFiles } from '../support/project.js';
import { posixTest } from '../support/site.js';
import {
  cron,
  currentBranch,
  editOnWeb,
  filesOn,
  goOffline,
  laptop,
  list,
  refusal,
  remedyIn,
  rewrite,
  run,
  states,
  type,
  withDueDraft,
} from '../support/writer.js';

const WARNING = /origin will still publish "Stew".*2020-01-01 09:00:00/;

test('discarding a draft that origin will publish says so, until sync withdraws it', async () => {
  const { origin, root } = await withDueDraft();
  const { stderr } = await run(root, 'discard');
  expect(stderr).toMatch(WARNING);
  expect((await run(root, 'list')).stdout).toMatch(
    /stew .*discarded here.*origin will still publish it at 2020/,
  );
  await run(root, remedyIn(stderr));
  expect(branchesOf(origin)).toEqual(['main']);
});

test('taking out publish_at and saving says what origin will do, and when', async () => {
  const { origin, root } = await withDueDraft();
  rewrite(root, 'drafts/stew.md', /publish_at.*\n/, '');
  expect((await run(root, 'save')).stderr).toMatch(WARNING);
  const { stdout } = await run(root, 'status');
  expect(stdout).toMatch(new RegExp(WARNING, 'i'));
  await run(root, remedyIn(stdout));
  expect(git(origin, 'show', 'draft/stew:drafts/stew.md')).not.toContain('publish_at');
});

test('a schedule that was never pushed is marked, and only a sync that names it pushes it', async () => {
  const { origin, root } = laptop();
  const { stdout } = await run(root, 'new Stew', 'schedule 2020-01-01');
  await run(root, 'sync');
  expect((await list(root))[0]).toMatchObject({ slug: 'stew', unpushed: true, overdue: true });
  await run(root, remedyIn(stdout));
  expect(branchesOf(origin)).toEqual(['draft/stew', 'main']);
  expect(git(root, 'pull')).toContain('Already up to date');
});

test('lines typed after the cron has published become a staged update', async () => {
  const { origin, root } = await withDueDraft();
  await cron(origin);
  type(root, 'drafts/stew.md', 'Add salt.');
  const { stdout } = await run(root, 'save --push');
  expect(stdout).toContain('"Stew" is live already');
  expect(branchesOf(origin)).toEqual(['main', 'update/stew']);
  expect(currentBranch(root)).toBe('update/stew');
  await run(root, remedyIn(stdout));
  expect(read(root, 'published/stew.md')).toMatch(
    /publish_date: 2020-01-01 09:00:00[^]*onions.\nAdd salt.\n$/,
  );
});

test('the old branch of a post that was published and unpublished is never due', async () => {
  const { origin, root } = await withDueDraft();
  await run(root, 'publish');
  git(root, 'push');
  expect((await run(root, 'unpublish stew')).stderr).toContain('"Stew" is live until the next push');
  git(root, 'push');
  expect((await cron(origin)).stdout).toContain('Nothing is due');
  expect(branchesOf(origin)).toEqual(['main']);
  expect(await states(root)).toEqual(['stew draft draft/stew', 'soup published main']);
});

test('a shallow clone unpublishes a post whose old branch is still there', async () => {
  const { origin, root } = laptop();
  await run(root, 'new Stew --push', 'publish');
  git(root, 'push');
  await run(clone(origin, { depth: 1 }), 'unpublish stew --push');
  expect(filesOn(origin, 'main', 'published')).toEqual(['published/soup.md']);
  expect(filesOn(origin, 'draft/stew', 'drafts')).toEqual(['drafts/stew.md']);
});

test('offline, save --push saves, says that the push failed, and names the way to push later', async () => {
  const { origin, root } = laptop();
  await run(root, 'new Stew');
  type(root, 'drafts/stew.md', 'Precious');
  const reconnect = goOffline(root);
  const output = await refusal(root, 'save --push');
  expect(output).toContain('saved here, but nothing was pushed');
  expect(git(root, 'show', 'HEAD:drafts/stew.md')).toContain('Precious');
  reconnect();
  await run(root, remedyIn(output));
  expect(git(origin, 'show', 'draft/stew:drafts/stew.md')).toContain('Precious');
});

posixTest("a push that a hook refuses is told in the hook's words", async () => {
  const { root } = laptop();
  await run(root, 'new Stew');
  writeFiles(root, { '.git/hooks/pre-push': '#!/bin/sh\necho "Spelling first" >&2\nexit 1\n' });
  chmodSync(join(root, '.git/hooks/pre-push'), 0o755);
  expect(await refusal(root, 'save --push')).toContain('Spelling first');
});

test('a fix to the live post survives an update that was squash-merged', async () => {
  const { origin, root } = laptop();
  await run(root, 'update start soup');
  rewrite(root, 'updating/soup.md', 'First', 'Top');
  await run(root, 'save --push');
  editOnWeb(origin, 'main', 'published/soup.md', 'Third', 'Last');
  pressButton(origin, 'update/soup', 'squash');
  await run(root, 'update finish --push');
  expect(git(origin, 'show', 'main:published/soup.md')).toMatch(/Top line[^]*Last line/);
  expect(filesOn(origin, 'main', 'updating')).toEqual([]);
  expect(branchesOf(origin)).toEqual(['main']);
});

test('a draft that was squash-merged and then edited on the base branch is published with that edit', async () => {
  const { origin, root } = laptop();
  await run(root, 'new Stew');
  type(root, 'drafts/stew.md', 'Brown the onions.');
  await run(root, 'save --push');
  pressButton(origin, 'draft/stew', 'squash');
  editOnWeb(origin, 'main', 'drafts/stew.md', 'onions', 'leeks');
  await run(root, 'publish');
  expect(read(root, 'published/stew.md')).toContain('Brown the leeks.');
  expect(filesOn(root, 'main', 'drafts')).toEqual([]);
});

test('a line that was edited on the web and here is saved first, and the printed remedy settles it', async () => {
  const { origin, root } = laptop();
  await run(root, 'new Stew');
  type(root, 'drafts/stew.md', 'Brown the onions.');
  await run(root, 'save --push');
  editOnWeb(origin, 'draft/stew', 'drafts/stew.md', 'onions', 'leeks');
  rewrite(root, 'drafts/stew.md', 'onions', 'garlic');
  const output = await refusal(root, 'save --push');
  expect(read(root, 'drafts/stew.md')).toContain(
    '<<<<<<< local\nBrown the garlic.\n=======\nBrown the leeks.\n>>>>>>> origin\n',
  );
  expect(git(root, 'status', '--porcelain')).toBe('');
  await run(root, remedyIn(output, /--prefer local/));
  expect(git(origin, 'show', 'draft/stew:drafts/stew.md')).toMatch(/---\n\nBrown the garlic.$/);
});

test('a conflict in a live post never reaches a commit of the base branch, and is settled by editing', async () => {
  const { origin, root } = laptop();
  rewrite(root, 'published/soup.md', 'Second', 'Mine');
  await run(root, 'publish soup');
  editOnWeb(origin, 'main', 'published/soup.md', 'Second', 'Theirs');
  const output = await refusal(root, 'sync');
  expect(git(root, 'show', 'main:published/soup.md')).not.toContain('<<<');
  rewrite(root, 'published/soup.md', /<{7}[^]*>{7} origin/, 'Both lines.');
  await run(root, remedyIn(output));
  expect(git(origin, 'show', 'main:published/soup.md')).toContain(
    'First line.\n\nBoth lines.\n\nThird line.',
  );
  expect(git(root, 'status', '--porcelain')).toBe('');
});
