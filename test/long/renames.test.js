// One actor renames a post while another goes on with it under its old name. The model-based tests found these.
import { clone, git } from '../support/git.js';
import { pressButton } from '../support/github/merge-buttons.js';
import { read, writeFiles } from '../support/project.js';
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
  talc,
  type,
  withDueDraft,
} from '../support/writer.js';

const onMain = (origin, path) => git(origin, 'show', `main:${path}`);

/** What `list` shows beside the posts that the blog began with. */
async function rows(root) {
  const own = (await list(root)).filter(({ path }) => /stew|goulash|ragout/.test(path));
  return own.map(({ state, path }) => `${state} ${path}`);
}

/** Two clones that both have the post `stew`, after these commands. */
async function twoClones(command, settings) {
  const { origin, root } = laptop({}, settings);
  await run(root, 'new Stew');
  type(root, 'drafts/stew.md', 'Brown the onions.\n\nAdd the beef.\n\nSimmer.');
  await run(root, command);
  return { origin, root, other: clone(origin) };
}
const withDraft = (settings) => twoClones('save --push', settings);
const withLivePost = (settings) => twoClones('publish --push', settings);

async function withMergedDraft() {
  const scene = await withDraft();
  pressButton(scene.origin, 'draft/stew', 'squash', { deleteBranch: true });
  return { origin: scene.origin, root: clone(scene.origin), other: clone(scene.origin) };
}

describe('a draft that two clones each rename', () => {
  async function renamedTwice() {
    const scene = await withDraft();
    await run(scene.other, 'rename stew Ragout --push');
    await run(scene.root, 'rename stew Goulash --no-fetch');
    return scene;
  }

  test('is listed once', async () => {
    expect(await rows((await renamedTwice()).root)).toHaveLength(1);
  });

  test.each([
    ['local', 'Goulash'],
    ['origin', 'Ragout'],
  ])('is a conflict, which --prefer %s settles as %s', async (side, title) => {
    const { origin, root } = await renamedTwice();
    await run(root, remedyIn(await refusal(root, 'sync'), new RegExp(`prefer ${side}`)));
    const { data } = await run(root, `publish ${title} --push`);
    expect(onMain(origin, data.posts[0].path)).toContain(`title: ${title}`);
    expect(await rows(root)).toHaveLength(1);
  });
});

test('a post that two clones each publish and rename is live once', async () => {
  const { origin, root, other } = await withDraft({ git: { squash: true } });
  await run(other, 'publish stew', 'rename stew Ragout --no-fetch');
  await run(root, 'publish stew --no-fetch', 'rename stew Goulash --push');
  await run(other, remedyIn(await refusal(other, 'sync'), /prefer origin/));
  expect(await rows(clone(origin))).toEqual(['published published/goulash.md']);
});

describe("an editor's old tab, saved after a rename,", () => {
  async function savedLate() {
    const scene = await withDraft();
    const tab = read(scene.root, 'drafts/stew.md');
    await run(scene.root, 'rename Goulash');
    writeFiles(scene.root, { 'drafts/stew.md': `${tab}\nServe.\n` });
    return scene;
  }

  test('is no second draft', async () => {
    expect(await rows((await savedLate()).root)).toEqual(['draft drafts/goulash.md']);
  });

  test('gives its lines to the renamed draft', async () => {
    const { root } = await savedLate();
    await run(root, 'publish');
    expect(read(root, 'published/goulash.md')).toMatch(/title: Goulash[^]*Serve\./);
    expect(git(root, 'status', '--porcelain')).toBe('');
  });
});

describe('a merged draft that one clone renames', () => {
  test('keeps the unsaved lines of another', async () => {
    const { root, other } = await withMergedDraft();
    type(other, 'drafts/stew.md', 'Serve.');
    await run(root, 'rename stew Goulash --push');
    await run(other, 'publish goulash');
    expect(read(other, 'published/goulash.md')).toContain('Serve.');
  });

  test('is not published again after another has published it', async () => {
    const { origin, root, other } = await withMergedDraft();
    await run(root, 'rename stew Goulash');
    await run(other, 'publish stew --push');
    await talc(root, 'publish goulash --push');
    expect(await rows(clone(origin))).toEqual(['published published/stew.md']);
  });
});

describe('a live post that one clone renames and unpublishes', () => {
  test('is one draft with the squash of its old branch', async () => {
    const { origin, root } = await withDraft();
    await run(root, 'publish', 'rename stew Goulash', 'unpublish goulash');
    pressButton(origin, 'draft/stew', 'squash', { deleteBranch: true });
    await run(root, 'sync');
    expect(await rows(root)).toEqual(['draft drafts/goulash.md']);
  });

  test('is one draft with what another clone unpublished', async () => {
    const { root, other } = await withLivePost();
    await run(other, 'unpublish stew');
    await run(root, 'rename stew Goulash', 'unpublish goulash --push');
    expect(await rows(other)).toEqual(['draft drafts/goulash.md']);
  });

  test('is listed once while that conflicts with an edit on the web', async () => {
    const { origin, root } = await withLivePost();
    await run(root, 'rename stew Goulash', 'unpublish goulash');
    editOnWeb(origin, 'main', 'published/stew.md', 'Simmer', 'Boil');
    expect(await rows(root)).toHaveLength(1);
  });

  test('keeps its last edit when another clone publishes hand edits to the old file', async () => {
    const { root, other } = await withLivePost();
    await run(root, 'rename stew Goulash');
    rewrite(root, 'published/goulash.md', 'onions', 'leeks');
    await run(root, 'publish goulash', 'unpublish goulash --push', 'discard goulash --push');
    rewrite(other, 'published/stew.md', 'Simmer', 'Boil');
    await run(other, 'publish goulash');
    expect(read(other, 'published/goulash.md')).toMatch(/leeks[^]*Boil/);
  });
});

describe('two updates, one of them begun after a rename that is not pushed,', () => {
  async function begunTwice() {
    const scene = await withLivePost();
    await run(scene.other, 'update start stew');
    rewrite(scene.other, 'updating/stew.md', 'onions', 'leeks');
    await run(scene.root, 'rename stew Goulash', 'update start goulash');
    rewrite(scene.root, 'updating/goulash.md', 'Simmer', 'Boil');
    await run(scene.root, 'save --push');
    await run(scene.other, 'sync');
    return scene;
  }

  test('are one update', async () => {
    expect(await rows((await begunTwice()).other)).toHaveLength(1);
  });

  test('go live together, without the rename', async () => {
    const { origin, other } = await begunTwice();
    await run(other, 'update finish stew --push');
    expect(onMain(origin, 'published/stew.md')).toMatch(/title: Stew[^]*leeks[^]*Boil/);
    expect(filesOn(origin, 'main', 'published')).not.toContain('published/goulash.md');
  });
});

test('a live post that is renamed beside its old draft gets an edit from the web', async () => {
  const { origin, root, other } = await withMergedDraft();
  type(other, 'drafts/stew.md', 'Serve.');
  await run(other, 'save stew');
  await run(root, 'publish stew --push');
  await run(other, 'sync', 'rename published/stew.md Goulash');
  editOnWeb(origin, 'main', 'published/stew.md', 'onions', 'leeks');
  await run(other, 'sync');
  expect(onMain(origin, 'published/goulash.md')).toContain('leeks');
});

test('a rename survives when the cron has published the post too', async () => {
  const { origin, root } = await withDueDraft();
  await run(root, 'publish', 'rename stew Goulash');
  await cron(origin);
  await run(root, 'sync');
  expect(await rows(clone(origin))).toEqual(['published published/goulash.md']);
});

describe('a discarded draft that another clone has renamed', () => {
  async function discarded(...commands) {
    const scene = await withDraft();
    await run(scene.other, 'discard stew');
    type(scene.root, 'drafts/stew.md', 'Serve.');
    await run(scene.root, 'rename Goulash --push', ...commands);
    await run(scene.other, 'restore stew');
    return scene;
  }

  test('is no second draft after restore', async () => {
    expect(await rows((await discarded()).other)).toEqual(['draft drafts/goulash.md']);
  });

  test('stages no return to its old text once it is live', async () => {
    expect(await rows((await discarded('publish --push')).other)).toEqual(['published published/goulash.md']);
  });
});

test('sync warns of a draft that was renamed and discarded here, and edited on the web', async () => {
  const { origin, root } = await withDueDraft();
  await run(root, 'rename Goulash', 'discard');
  editOnWeb(origin, 'draft/stew', 'drafts/stew.md', 'onions', 'leeks');
  expect((await run(root, 'sync')).stderr).toContain('origin will still publish');
});
