// The ways in which a text goes live, and what becomes of its branch.
import { existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { branchesOf } from '../support/blog.js';
import { clone, commitFiles, git } from '../support/git.js';
import { pressButton } from '../support/github/merge-buttons.js';
import { post, read, writeFiles } from '../support/project.js';
import {
  cron,
  editOnWeb,
  filesOn,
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

const LIVE = ['stew published main', 'soup published main'];

function copyByHand(origin) {
  const other = clone(origin);
  const text = git(origin, 'show', 'draft/stew:drafts/stew.md').replace(
    'publish_at: 2020',
    'publish_date: 2025',
  );
  commitFiles(other, { 'published/stew.md': `${text.replace('the onions', 'two onions')}\n` });
  git(other, 'push');
}

const byButton = (button) => async (origin) => {
  pressButton(origin, 'draft/stew', button);
  const other = clone(origin);
  await run(other, 'publish stew');
  git(other, 'push');
};

describe.each([
  ['a copy by hand', copyByHand],
  ['a squash', byButton('squash')],
  ['a rebase', byButton('rebase')],
])('after %s', (_, putLive) => {
  test('the branch is never due, and text that did not go live is staged', async () => {
    const { origin, root } = await withDueDraft();
    await putLive(origin);
    expect(await states(root)).toEqual(LIVE);
    editOnWeb(origin, 'draft/stew', 'drafts/stew.md', /$/, '\nAdd salt.\n');
    expect((await cron(origin)).data.published).toEqual([]);
    expect(branchesOf(origin)).toEqual(['main', 'update/stew']);
    await run(root, 'update finish stew --push');
    expect(git(origin, 'show', 'main:published/stew.md')).toMatch(/onions\.\n\nAdd salt\.$/);
    expect(branchesOf(root)).toEqual(['main']);
  });
});

test('a draft that both the cron and its writer published merges into one post', async () => {
  const { origin, root } = await withDueDraft();
  type(root, 'drafts/stew.md', 'Add salt.');
  expect((await run(root, 'publish')).stderr).toContain('origin will still publish');
  await cron(origin);
  await run(root, 'sync');
  expect(git(origin, 'show', 'main:published/stew.md')).toMatch(/publish_date: 2020[^]*Add salt/);
});

test('a draft that was renamed here while the cron published it is an update, and no second post', async () => {
  const { origin, root } = await withDueDraft();
  await run(root, 'rename stew Goulash');
  await cron(origin);
  expect(await states(root)).toEqual(['stew updating update/stew', 'soup published main']);
  await run(root, 'update finish');
  expect(read(root, 'published/stew.md')).toMatch(/title: Goulash[^]*aliases: .*stew/);
});

test("a rename reaches another clone, with that clone's edits", async () => {
  const { origin, root } = await withDueDraft();
  const other = clone(origin);
  await run(other, 'edit stew');
  type(other, 'drafts/stew.md', 'Add salt.');
  await run(root, 'rename stew Goulash --push');
  await run(other, 'sync');
  expect(branchesOf(origin)).toEqual(['draft/goulash', 'main']);
  expect(branchesOf(other)).toEqual(['draft/goulash', 'main']);
  expect(read(other, 'drafts/goulash.md')).toMatch(/title: Goulash[^]*Add salt/);
});

test('a draft takes along nothing that its writer has not pushed', async () => {
  const { origin, root } = laptop();
  await run(root, 'new Private', 'publish');
  commitFiles(root, { 'post.html': 'New <!-- talc:content -->' });
  await run(root, 'new Stew', 'schedule 2020-01-01 --push');
  await cron(origin);
  expect(filesOn(origin, 'main', 'published')).toEqual(['published/soup.md', 'published/stew.md']);
  await run(root, 'sync');
  expect(filesOn(origin, 'main', 'published')).toHaveLength(3);
  expect(branchesOf(root)).toEqual(['main']);
});

test('discard --push withdraws a draft that was discarded before, and restore brings it back', async () => {
  const { origin, root } = await withDueDraft();
  await run(root, 'discard', 'discard stew --push');
  expect(branchesOf(origin)).toEqual(['main']);
  await run(root, remedyIn((await run(root, 'restore stew')).stdout));
  expect(await states(root)).toEqual(['stew draft draft/stew', 'soup published main']);
});

test('a discarded draft that was edited on origin meanwhile stays, and sync says so', async () => {
  const { origin, root } = await withDueDraft();
  await run(root, 'discard');
  editOnWeb(origin, 'draft/stew', 'drafts/stew.md', 'onions', 'leeks');
  const { stderr } = await run(root, 'sync');
  expect(stderr).toContain('origin will still publish it');
  await run(root, remedyIn(stderr));
  expect(branchesOf(origin)).toEqual(['main']);
});

test('sync takes back the schedule of a draft whose branch was squashed and deleted', async () => {
  const { origin, root } = await withDueDraft();
  await run(root, 'unschedule');
  pressButton(origin, 'draft/stew', 'squash', { deleteBranch: true });
  await run(root, 'sync');
  expect((await run(root, 'status')).stdout).not.toMatch(/will (still )?publish/);
  expect((await cron(origin)).data.published).toEqual([]);
});

describe('what the first release stored', () => {
  test('an update with no recorded original keeps a fix to the live post, after a squash too', async () => {
    const { origin, root } = laptop();
    git(root, 'switch', '--create', 'update/soup');
    commitFiles(root, { 'updating/soup.md': read(root, 'published/soup.md') }, 'Start an update of "Soup"');
    commitFiles(root, { 'updating/soup.md': read(root, 'published/soup.md').replace('First', 'Top') });
    git(root, 'push', 'origin', 'update/soup');
    editOnWeb(origin, 'main', 'published/soup.md', 'Third', 'Last');
    pressButton(origin, 'update/soup', 'squash', { deleteBranch: true });
    await run(clone(origin, { depth: 1 }), 'update finish soup --push');
    expect(git(origin, 'show', 'main:published/soup.md')).toMatch(/Top line[^]*Last line/);
  });

  test('a discarded ref is restored', async () => {
    const { root } = laptop();
    await run(root, 'new Stew');
    git(
      root,
      'update-ref',
      `refs/talc/discarded/stew/${git(root, 'rev-parse', '--short=8', 'HEAD')}`,
      'HEAD',
    );
    git(root, 'switch', 'main');
    git(root, 'branch', '-D', 'draft/stew');
    await run(root, 'restore Stew');
    expect(existsSync(join(root, 'drafts/stew.md'))).toBe(true);
  });
});

describe('a remedy, run as printed,', () => {
  test('frees a draft whose name a live post has', async () => {
    const { root } = laptop();
    writeFiles(root, { 'drafts/soup.md': post({ title: 'Broth' }, 'Something else') });
    await run(root, remedyIn(await refusal(root, 'publish broth')), 'publish broth-2');
    expect(filesOn(root, 'main', 'published')).toHaveLength(2);
  });

  test('takes a changed template along, and settles its conflict', async () => {
    const { origin, root } = laptop();
    await run(root, 'new Stew');
    commitFiles(root, { 'post.html': 'Mine <!-- talc:content -->' });
    editOnWeb(origin, 'main', 'post.html', /^/, 'Theirs ');
    const conflict = await refusal(root, remedyIn(await refusal(root, 'publish')));
    await run(root, remedyIn(conflict, /draft/));
    expect(read(root, 'post.html')).toContain('Mine');
  });

  test('stages unsaved edits to a live post that origin changed too', async () => {
    const { origin, root } = laptop();
    rewrite(root, 'published/soup.md', 'Second', 'Mine');
    editOnWeb(origin, 'main', 'published/soup.md', 'Second', 'Theirs');
    await run(root, remedyIn(await refusal(root, 'sync'), /update start/), 'sync');
    await run(root, remedyIn(await refusal(root, 'update finish'), /live/));
    expect(read(root, 'published/soup.md')).toContain('Theirs');
  });

  test('clears the way for an unpublish, and brings the post back for its update', async () => {
    const { root } = laptop();
    await run(root, 'update start soup');
    type(root, 'updating/soup.md', 'Salt');
    await run(
      root,
      remedyIn(await refusal(root, 'unpublish soup'), /abort/),
      'unpublish soup',
      'restore soup',
    );
    await run(root, remedyIn(await refusal(root, 'update finish soup'), /^publish/), 'update finish soup');
    expect(read(root, 'published/soup.md')).toContain('Salt');
  });

  test('stages an old tab of a draft that is live, and publishes a live file that was renamed', async () => {
    const { root } = laptop();
    await run(root, 'new Stew');
    const tab = read(root, 'drafts/stew.md');
    await run(root, 'publish');
    writeFiles(root, { 'drafts/stew.md': `${tab}Late\n` });
    await run(root, remedyIn((await run(root, 'publish stew')).stderr), 'update finish');
    renameSync(join(root, 'published/stew.md'), join(root, 'published/goulash.md'));
    await run(root, remedyIn((await run(root, 'status')).stdout, /^publish/));
    expect(git(root, 'show', 'main:published/goulash.md')).toContain('Late');
    expect(git(root, 'status', '--porcelain')).toBe('');
  });

  test('of status, one after the other, leaves nothing to do', async () => {
    const { origin, root } = await withDueDraft();
    await run(root, 'new Tea', 'schedule tomorrow 9:00', 'new Toast');
    type(root, 'drafts/toast.md', 'Unsaved');
    editOnWeb(origin, 'main', 'published/soup.md', 'First', 'Top');
    let { stdout } = await run(root, 'status');
    for (let round = 0; round < 8 && !stdout.includes('Nothing needs doing'); round++)
      ({ stdout } = await run(root, remedyIn(stdout), 'status'));
    expect(stdout).toMatch(/Origin will publish "Tea" at[^]*Nothing needs doing/);
    expect((await list(root)).filter(({ unpushed }) => unpushed)).toEqual([]);
  });

  test('settles a picture that was replaced here and on origin', async () => {
    const { origin, root } = laptop();
    await run(root, 'new Stew');
    writeFiles(root, { 'drafts/a.png': 'one\0' });
    type(root, 'drafts/stew.md', '![](a.png)');
    await run(root, 'save --push');
    editOnWeb(origin, 'draft/stew', 'drafts/a.png', 'one', 'theirs');
    writeFiles(root, { 'drafts/a.png': 'mine\0' });
    await run(root, remedyIn(await refusal(root, 'sync'), /origin/));
    expect(read(root, 'drafts/a.png')).toBe('theirs\0');
  });
});
