// Two actors do something to one post, each before it hears of the other. The model-based tests found these.
import { clone, git } from '../support/git.js';
import { pressButton } from '../support/github/merge-buttons.js';
import { read } from '../support/project.js';
import {
  cron,
  editOnWeb,
  filesOn,
  laptop,
  refusal,
  remedyIn,
  rewrite,
  run,
  states,
  talc,
  type,
  withDueDraft,
} from '../support/writer.js';

const SOUP = 'published/soup.md';
const onMain = (origin, path) => git(origin, 'show', `main:${path}`);

function dropMarkers(root, path) {
  rewrite(root, path, /^(<{7}|={7}|>{7}).*\n/gm, '');
}

describe('a scheduled draft that was merged, and whose branch GitHub deleted,', () => {
  async function merged() {
    const scene = await withDueDraft();
    pressButton(scene.origin, 'draft/stew', 'rebase', { deleteBranch: true });
    return scene;
  }

  test('is said to be still due on origin after unschedule', async () => {
    const { root } = await merged();
    expect((await run(root, 'unschedule')).stderr).toContain('origin will still publish "Stew"');
  });

  test('is withdrawn by unschedule --push, with no warning', async () => {
    const { origin, root } = await merged();
    expect((await run(root, 'unschedule --push')).stderr).toBe('');
    expect((await cron(origin)).data.published).toEqual([]);
  });

  test('is published by the cron after it was discarded, restored and scheduled anew', async () => {
    const { origin, root } = await merged();
    await run(root, 'discard', 'restore stew', 'schedule 2021-01-01 --push');
    await cron(origin);
    expect(onMain(origin, 'published/stew.md')).toContain('publish_date: 2021-01-01');
  });
});

test.each(['squash', 'rebase', 'merge'])(
  'sync does not claim to have withdrawn a discarded draft that a %s has put on the base branch',
  async (button) => {
    const { origin, root } = await withDueDraft();
    await run(root, 'rename Goulash --push', 'discard');
    pressButton(origin, 'draft/goulash', button);
    await run(root, remedyIn((await run(root, 'sync')).stderr, /discard/));
    expect((await cron(origin)).data.published).toEqual([]);
  },
);

describe('a publish that was never pushed, of a post that origin published and took down since,', () => {
  async function takenDown(extra) {
    const scene = await withDueDraft();
    if (extra) type(scene.root, 'drafts/stew.md', extra);
    await run(scene.root, 'publish');
    await cron(scene.origin);
    await run(clone(scene.origin), 'unpublish stew --push');
    return scene;
  }

  test('does not bring it back', async () => {
    const { origin, root } = await takenDown();
    await run(root, 'sync');
    expect(filesOn(origin, 'main', 'published')).toEqual([SOUP]);
    expect(await states(root)).toEqual(['stew draft draft/stew', 'soup published main']);
  });

  test('is a conflict if it has text that origin never had', async () => {
    const { origin, root } = await takenDown('Add salt.');
    await run(root, remedyIn(await refusal(root, 'sync'), /--prefer local/));
    expect(onMain(origin, 'published/stew.md')).toContain('Add salt.');
  });
});

test.each([false, true])(
  'a draft that is published here, and renamed and published there, is one post (squash: %s)',
  async (squash) => {
    const { origin, root } = await withDueDraft({ git: { squash } });
    const other = clone(origin);
    type(root, 'drafts/stew.md', '\nAdd salt.');
    await run(root, 'publish');
    await run(other, 'rename stew Goulash --push');
    await cron(origin);
    await run(root, 'sync');
    expect(filesOn(origin, 'main', 'published')).toEqual(['published/goulash.md', SOUP]);
    expect(onMain(origin, 'published/goulash.md')).toMatch(/title: Goulash[^]*onions[^]*salt/);
  },
);

test('a rename of a draft on origin does not undo its publish here', async () => {
  const { origin, root } = await withDueDraft();
  const other = clone(origin);
  await run(root, 'publish');
  await run(other, 'rename stew Goulash --push');
  pressButton(origin, 'draft/goulash', 'merge');
  await run(root, 'sync');
  expect(filesOn(origin, 'main', 'published')).toEqual([SOUP, 'published/stew.md']);
});

test('a renamed update that holds the late lines of a finished draft is listed once', async () => {
  const { origin, root } = await withDueDraft();
  await run(root, 'publish');
  editOnWeb(origin, 'draft/stew', 'drafts/stew.md', 'onions', 'leeks');
  await run(root, 'rename stew Goulash');
  expect(await states(root)).toEqual(['stew updating update/goulash', 'soup published main']);
});

test('updates that two clones begin, before and after a rename, become one', async () => {
  const { origin, root } = laptop();
  await run(root, 'new Stew');
  type(root, 'drafts/stew.md', 'One.\n\nTwo.\n\nThree.');
  await run(root, 'publish --push');
  const other = clone(origin);
  await run(other, 'update start stew');
  rewrite(other, 'updating/stew.md', 'One', 'First');
  await run(root, 'rename stew Goulash --push', 'update start goulash');
  rewrite(root, 'updating/goulash.md', 'Three', 'Last');
  await run(root, 'save --push');
  await run(other, 'sync', 'update finish goulash --push');
  expect(onMain(origin, 'published/goulash.md')).toMatch(/First[^]*Last/);
  expect(filesOn(origin, 'main', 'updating')).toEqual([]);
});

test('the draft of a post that two clones take down has the edit that only one of them knew', async () => {
  const { origin, root } = laptop();
  const other = clone(origin);
  await run(root, 'unpublish soup', 'save soup --push');
  rewrite(other, SOUP, 'Second', 'Better');
  await run(other, 'publish soup --push', 'unpublish soup --push', 'publish soup --push');
  expect(onMain(origin, SOUP)).toContain('Better line');
});

test('late lines of a finished update do not revert a conflict that was settled since', async () => {
  const { origin, root } = laptop();
  await run(root, 'update start soup');
  type(root, 'updating/soup.md', 'Mine.');
  await run(root, 'save --push', 'update finish');
  editOnWeb(origin, 'update/soup', 'updating/soup.md', 'First', 'Top');
  editOnWeb(origin, 'main', SOUP, /$/, 'Theirs.\n');
  await run(clone(origin), 'sync');
  await refusal(root, 'sync');
  dropMarkers(root, SOUP);
  await run(root, 'sync');
  await run(clone(origin), 'update finish soup --push');
  expect(onMain(origin, SOUP)).toMatch(/Top line[^]*Mine[^]*Theirs/);
});

test('the cron publishes a due branch that conflicts with its merged copy, and stages what that says', async () => {
  const { origin, root } = laptop();
  await run(root, 'new Stew');
  type(root, 'drafts/stew.md', 'Brown the onions.');
  await run(root, 'save --push');
  pressButton(origin, 'draft/stew', 'squash');
  rewrite(root, 'drafts/stew.md', 'onions', 'garlic');
  await run(root, 'schedule 2020-01-01 --push');
  editOnWeb(origin, 'main', 'drafts/stew.md', 'onions', 'leeks');
  const { stderr } = await cron(origin);
  expect(onMain(origin, 'published/stew.md')).toMatch(/---\s+Brown the garlic\.$/);
  expect((await run(root, remedyIn(stderr))).stdout).toContain('leeks');
  await run(root, remedyIn(await refusal(root, 'update finish stew'), /--prefer update/));
  expect(read(root, 'published/stew.md')).toMatch(/---\s+Brown the leeks\.\n$/);
});

test('publish keeps the unsaved lines of an old draft that it removes from the base branch', async () => {
  const { origin, root } = laptop();
  const other = clone(origin);
  await run(root, 'new Stew --push', 'publish');
  pressButton(origin, 'draft/stew', 'rebase');
  await run(other, 'sync');
  type(other, 'drafts/stew.md', 'Late.');
  await run(root, 'sync');
  await run(other, 'publish stew');
  expect(git(other, 'show', 'update/stew:updating/stew.md')).toContain('Late.');
});

describe('conflict markers stay off origin', () => {
  const markersOn = (origin) =>
    git(origin, 'for-each-ref', '--format=%(refname)')
      .split('\n')
      .filter((ref) =>
        /^\+?<{7}/m.test(git(origin, 'diff', '4b825dc642cb6eb9a060e54bf8d69288fbee4904', ref)),
      );

  test("in the live file that an update's branch inherited", async () => {
    const { origin, root } = laptop();
    const other = clone(origin);
    rewrite(other, SOUP, 'Second', 'Unpushed');
    await run(other, 'publish soup');
    editOnWeb(origin, 'main', SOUP, 'Second', 'Web');
    await run(root, 'update start soup');
    await run(other, 'update start soup --push');
    await refusal(root, 'sync');
    dropMarkers(root, 'updating/soup.md');
    expect(await refusal(root, 'sync')).toContain(`${SOUP}:`);
    dropMarkers(root, SOUP);
    await run(root, 'sync');
    expect(markersOn(origin)).toEqual([]);
  });

  test('in a scheduled draft that gets the unsaved edits to its old live file', async () => {
    const { origin, root } = laptop();
    rewrite(root, SOUP, 'Second', 'Mine');
    editOnWeb(origin, 'main', SOUP, 'Second', 'Web');
    await run(clone(origin), 'unpublish soup --push', 'schedule soup 2020-01-01 --push');
    const output = await refusal(root, 'sync');
    expect(markersOn(origin)).toEqual([]);
    await run(root, remedyIn(output, /--prefer local/));
    expect(read(root, 'drafts/soup.md')).toContain('Mine line');
  });

  test('in a scheduled draft that is renamed', async () => {
    const { origin, root } = await withDueDraft();
    editOnWeb(origin, 'draft/stew', 'drafts/stew.md', 'onions', 'leeks');
    rewrite(root, 'drafts/stew.md', 'onions', 'garlic');
    await talc(root, 'sync');
    expect(await refusal(root, 'rename Goulash --push')).toContain('conflict');
    expect(markersOn(origin)).toEqual([]);
  });
});

describe('a post that one clone unpublished, and another edited and unpublished too,', () => {
  async function unpublishedTwice() {
    const { origin, root } = await withDueDraft();
    type(root, 'drafts/stew.md', '\nAdd the beef.\n\nSimmer.');
    await run(root, 'publish --push', 'unpublish stew');
    const other = clone(origin);
    rewrite(other, 'published/stew.md', 'onions', 'leeks');
    await run(other, 'publish stew', 'unpublish stew', 'sync');
    return { origin, root };
  }

  async function inConflict() {
    const scene = await unpublishedTwice();
    await run(scene.root, 'edit stew');
    rewrite(scene.root, 'drafts/stew.md', 'onions', 'shallots');
    return scene;
  }

  test('goes live again with that edit', async () => {
    const { origin, root } = await unpublishedTwice();
    await run(root, 'publish stew --push');
    expect(onMain(origin, 'published/stew.md')).toContain('leeks');
  });

  test.each([
    ['draft', 'shallots'],
    ['live', 'leeks'],
  ])('is refused over the same line, until --prefer %s keeps %s', async (side, word) => {
    const { root } = await inConflict();
    await run(root, remedyIn(await refusal(root, 'publish'), new RegExp(`prefer ${side}`)));
    expect(read(root, 'published/stew.md')).toContain(word);
  });

  test('is published by the cron as scheduled, with a warning of the same line', async () => {
    const { origin, root } = await inConflict();
    await run(root, 'schedule 2021-01-01', 'sync stew');
    const { stderr } = await cron(origin);
    expect(stderr).toContain('were also changed while the post was last live');
    expect((await run(clone(origin), remedyIn(stderr, /history/))).stdout).toContain('Update');
    expect(onMain(origin, 'published/stew.md')).toContain('shallots');
  });
});

test('hand edits to a post that origin took down bring along the commits that origin never had', async () => {
  const { origin, root } = laptop();
  type(root, SOUP, '\nCommitted here.');
  await run(root, 'publish soup');
  await run(clone(origin), 'unpublish soup --push');
  type(root, SOUP, '\nOnly typed.');
  await talc(root, 'sync');
  expect(git(root, 'show', 'draft/soup:drafts/soup.md')).toMatch(/Committed here[^]*Only typed/);
});

test("late lines of a draft join its post's merged update, and replace none of it", async () => {
  const { origin, root } = await withDueDraft();
  await cron(origin);
  const other = clone(origin);
  await run(other, 'update start stew');
  rewrite(other, 'updating/stew.md', 'title: Stew', 'title: Stew\ntags: beef');
  await run(other, 'save --push');
  pressButton(origin, 'update/stew', 'squash', { deleteBranch: true });
  type(root, 'drafts/stew.md', 'Serve.');
  await run(root, 'save', 'update finish stew');
  expect(read(root, 'published/stew.md')).toMatch(/tags: beef[^]*Serve\./);
});

test('discard warns of a pushed schedule whose unpublish is not pushed yet', async () => {
  const { root } = laptop();
  await run(root, 'unpublish soup', 'schedule soup 2020-01-01 --push');
  expect((await run(root, 'discard soup')).stderr).toContain('origin will still publish "Soup"');
});

test('sync of a merged draft by name says when origin will publish it', async () => {
  const { origin } = await withDueDraft();
  pressButton(origin, 'draft/stew', 'merge', { deleteBranch: true });
  expect((await run(clone(origin), 'sync stew')).stdout).toContain('Origin will publish "Stew"');
});

test('a merged draft is restored with the edit that it got on the web', async () => {
  const { origin, root } = await withDueDraft();
  await run(root, 'unschedule --push');
  pressButton(origin, 'draft/stew', 'merge', { deleteBranch: true });
  await run(root, 'discard stew');
  editOnWeb(origin, 'main', 'drafts/stew.md', 'onions', 'leeks');
  await run(clone(origin), 'discard stew --push');
  await run(root, 'restore stew');
  expect(read(root, 'drafts/stew.md')).toContain('leeks');
});

test('the branch that unschedules a merged draft stays on origin until its publish is pushed', async () => {
  const { origin, root } = await withDueDraft();
  pressButton(origin, 'draft/stew', 'rebase');
  await run(root, 'unschedule --push', 'publish');
  editOnWeb(origin, 'draft/stew', 'drafts/stew.md', 'onions', 'leeks');
  await run(root, 'edit stew', 'save --push');
  expect((await cron(origin)).data.published).toEqual([]);
});

test('a line that conflicts on the base branch is not dropped by a push of its draft', async () => {
  const { origin, root } = await withDueDraft({ git: { squash: true } });
  await run(root, 'unschedule --push');
  pressButton(origin, 'draft/stew', 'merge', { deleteBranch: true });
  const other = clone(origin);
  rewrite(root, 'drafts/stew.md', 'onions', 'leeks');
  await run(root, 'schedule 2020-01-01 --push');
  pressButton(origin, 'draft/stew', 'squash');
  rewrite(other, 'drafts/stew.md', 'onions', 'shallots');
  await talc(other, 'save stew --push');
  await cron(origin);
  await talc(other, 'sync');
  expect(git(other, 'grep', '--untracked', 'shallots')).toContain('stew.md');
});
