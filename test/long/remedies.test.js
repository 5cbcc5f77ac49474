// The remedies of the writing commands that no other test follows. The names need quotes, and begin with a hyphen.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { blog, branchesOf } from '../support/blog.js';
import { clone, commitFiles, git } from '../support/git.js';
import { makeProject, post, read, writeFiles } from '../support/project.js';
import { paste, pasteOk, printedAfter } from '../support/remedy.js';
import { DATE, posixTest } from '../support/site.js';
import { cron, editOnWeb, filesOn, laptop, list, rewrite, run, talc, type } from '../support/writer.js';

const TITLE = "-5 & Mum's stew";
const LIVE = "published/-old café's soup.md";
const LIVE_TITLE = "-Old café's soup";
const STAGED = LIVE.replace('published', 'updating');

function withLivePost() {
  return laptop({ [LIVE]: post({ title: LIVE_TITLE, publish_date: DATE }, 'One.\n\nTwo.\n\nThree.') });
}

async function withDraft(...commands) {
  const scene = laptop();
  const [{ path, branch }] = (await run(scene.root, ['new', '--', TITLE])).data.posts;
  type(scene.root, path, 'Brown the onions.');
  await run(scene.root, 'save', ...commands);
  return { ...scene, path, branch, live: path.replace('drafts', 'published') };
}

async function withUpdate() {
  const scene = withLivePost();
  await run(scene.root, ['update', 'start', LIVE]);
  rewrite(scene.root, STAGED, 'Two', 'Mine');
  await run(scene.root, 'save');
  return scene;
}

/** One line was changed both on the web and here. */
async function withDraftInConflict() {
  const scene = await withDraft('save --push');
  editOnWeb(scene.origin, scene.branch, scene.path, 'onions', 'leeks');
  rewrite(scene.root, scene.path, 'onions', 'garlic');
  git(scene.root, 'fetch');
  return scene;
}

async function withBaseInConflict() {
  const scene = withLivePost();
  editOnWeb(scene.origin, 'main', LIVE, 'Two', 'Theirs');
  commitFiles(scene.root, { [LIVE]: read(scene.root, LIVE).replace('Two', 'Mine') });
  return scene;
}

/** The cron has published the draft, and its old branch has one more line. */
async function withLateLine() {
  const scene = await withDraft('schedule 2020-01-01 09:00 --push');
  await cron(scene.origin);
  type(scene.root, scene.path, 'Late.');
  return scene;
}

/** An editor has saved the tab of a draft that is live by now. */
async function withOldTab() {
  const scene = await withDraft();
  const tab = read(scene.root, scene.path);
  await run(scene.root, 'publish --push');
  writeFiles(scene.root, { [scene.path]: `${tab}Late.\n` });
  return scene;
}

/** Runs a command, and then the remedy that it prints after a message. */
async function follow(root, command, message, pattern) {
  return pasteOk(root, printedAfter((await talc(root, command)).output, message, pattern));
}

const said = async (root, command) => (await talc(root, command)).output;
const rowOf = async (root, title) =>
  (await list(root)).find((row) => row.title === title && row.state !== 'published');
const onMain = (repository, path) => git(repository, 'show', `main:${path}`);

describe('the remedy of status', () => {
  posixTest('saves a draft', async () => {
    const { root, path } = await withDraft();
    type(root, path, 'Salt.');
    await follow(root, 'status', 'has unsaved edits');
    expect(git(root, 'show', `HEAD:${path}`)).toContain('Salt.');
  });

  posixTest('saves a draft that was typed into the folder', async () => {
    const { root } = laptop();
    writeFiles(root, { "drafts/-Mum's note.md": post({ title: 'Note' }) });
    await follow(root, 'status', 'has unsaved edits');
    expect(await said(root, 'status')).not.toContain('unsaved');
  });

  posixTest('pushes a draft that is only in this clone', async () => {
    const { origin, root, branch } = await withDraft();
    await follow(root, 'status', 'only in this clone');
    expect(branchesOf(origin)).toContain(branch);
  });

  posixTest('brings what origin has of a draft', async () => {
    const { origin, root, path, branch } = await withDraft('save --push');
    editOnWeb(origin, branch, path, 'onions', 'leeks');
    await follow(root, 'status', 'is behind');
    expect(read(root, path)).toContain('leeks');
  });

  posixTest('publishes a draft that is overdue', async () => {
    const { root, live } = await withDraft('schedule 2020-01-01 09:00');
    await follow(root, 'status', 'is overdue');
    expect(onMain(root, live)).toContain('onions');
  });

  posixTest.each([
    ['a draft', async () => withDraft(), ({ path }) => path],
    ['an update', withUpdate, () => STAGED],
    ['a live post', withLivePost, () => LIVE],
  ])('takes away %s that is deleted on disk', async (_, makeScene, pathIn) => {
    const scene = await makeScene();
    rmSync(join(scene.root, pathIn(scene)));
    await follow(scene.root, 'status', 'is deleted on disk');
    expect((await list(scene.root)).map(({ path }) => path)).not.toContain(pathIn(scene));
  });

  posixTest('puts edits to a live file live', async () => {
    const { root } = withLivePost();
    type(root, LIVE, 'Four.');
    await follow(root, 'status', 'edits to its live file', /publish/);
    expect(onMain(root, LIVE)).toContain('Four.');
  });

  posixTest('stages edits to a live file', async () => {
    const { root } = withLivePost();
    type(root, LIVE, 'Four.');
    await follow(root, 'status', 'edits to its live file', /update start/);
    expect(git(root, 'show', `HEAD:${STAGED}`)).toContain('Four.');
  });

  posixTest('stages an old tab', async () => {
    const { root, path } = await withOldTab();
    await follow(root, 'status', 'has text that it lacks');
    expect(read(root, path.replace('drafts', 'updating'))).toContain('Late.');
  });

  posixTest('shows the late lines of a finished branch, and puts them live', async () => {
    const { root, live } = await withLateLine();
    await run(root, 'save');
    expect(await follow(root, 'status', 'has lines that are not', /diff/)).toContain('Late.');
    await follow(root, 'status', 'has lines that are not', /finish/);
    expect(onMain(root, live)).toContain('Late.');
  });

  posixTest('drops an update whose post was taken down', async () => {
    const { origin, root } = await withUpdate();
    await run(clone(origin), ['unpublish', '--push', LIVE]);
    await follow(root, 'status', 'waits for the post to be live');
    expect(await said(root, 'status')).not.toContain('waits for');
  });

  posixTest('takes down a post that is live until the next push', async () => {
    const { origin, root } = withLivePost();
    await run(root, ['unpublish', LIVE]);
    await follow(root, 'status', 'is live until the next push');
    expect(filesOn(origin, 'main', 'published')).toEqual(['published/soup.md']);
  });

  posixTest('deletes a finished branch on origin', async () => {
    const { origin, root } = await withDraft('save --push', 'publish');
    git(root, 'push');
    await follow(root, 'status', 'not deleted yet');
    expect(branchesOf(origin)).toEqual(['main']);
  });

  posixTest("keeps this clone's side of a draft in conflict", async () => {
    const { origin, root, path, branch } = await withDraftInConflict();
    await follow(root, 'status', 'is in conflict', /--prefer local/);
    expect(git(origin, 'show', `${branch}:${path}`)).toMatch(/^[^<]*garlic[^>]*$/);
  });

  posixTest("keeps this clone's side of a live post in conflict", async () => {
    const { origin, root } = await withBaseInConflict();
    await follow(root, 'status', 'is in conflict', /--prefer local/);
    expect(onMain(origin, LIVE)).toMatch(/^[^<]*Mine[^>]*$/);
  });

  posixTest.each([
    ['local', 'mine'],
    ['origin', 'theirs'],
  ])('keeps the %s side of a template in conflict', async (side, word) => {
    const { origin, root } = laptop();
    editOnWeb(origin, 'main', 'post.html', /^/, 'theirs ');
    commitFiles(root, { 'post.html': 'mine <!-- talc:content -->' });
    await follow(root, 'status', 'post.html is in conflict', new RegExp(side));
    expect(onMain(origin, 'post.html')).toBe(`${word} <!-- talc:content -->`);
  });
});

describe('the remedy of a command', () => {
  posixTest.each([
    ['local', 'garlic'],
    ['origin', 'leeks'],
  ])('settles the conflict that save finds, for the %s side', async (side, word) => {
    const { root, path } = await withDraftInConflict();
    const { output } = await paste(root, printedAfter(await said(root, 'save'), 'in the same lines'));
    await pasteOk(root, printedAfter(output, 'conflict', new RegExp(`--prefer ${side}`)));
    expect(read(root, path)).toMatch(new RegExp(`^[^<]*${word}[^>]*$`));
  });

  posixTest('shows the conflict that edit finds', async () => {
    const { root, path, branch } = await withDraftInConflict();
    git(root, 'commit', '--all', '--message', 'Garlic');
    git(root, 'switch', 'main');
    await paste(root, printedAfter(await said(root, ['edit', branch]), 'in the same lines'));
    expect(read(root, path)).toMatch(/<<<<<<<[^]*garlic[^]*leeks[^]*>>>>>>>/);
  });

  posixTest('settles the base branch, so that a publish goes through', async () => {
    const { root } = await withBaseInConflict();
    writeFiles(root, { 'drafts/tea.md': post({ title: 'Tea' }) });
    const { output } = await paste(root, printedAfter(await said(root, 'publish tea'), 'in different ways'));
    await pasteOk(root, printedAfter(output, 'conflict', /--prefer origin/));
    await run(root, 'publish tea');
    expect(filesOn(root, 'main', 'published')).toContain('published/tea.md');
  });

  posixTest.each([
    ['update', 'Mine'],
    ['live', 'Theirs'],
  ])('keeps the %s lines of an update in conflict', async (side, word) => {
    const { origin, root } = await withUpdate();
    editOnWeb(origin, 'main', LIVE, 'Two', 'Theirs');
    await follow(root, 'update finish', 'conflict', new RegExp(`--prefer ${side}`));
    expect(onMain(root, LIVE)).toContain(word);
  });

  posixTest.each([
    ['publish', 'the branch of a staged update'],
    [['publish', LIVE], 'is staged'],
    [['unpublish', LIVE], 'has an update under way'],
    [['rename', LIVE, 'Broth'], 'part of the staged update'],
  ])('finishes the update that %j meets', async (command, message) => {
    const { root } = await withUpdate();
    await follow(root, command, message, /update finish/);
    expect(git(root, 'grep', '--count', 'Mine', 'main', '--', 'published')).toMatch(/:1$/);
  });

  posixTest('finishes an update that was just started', async () => {
    const { root } = withLivePost();
    const output = await said(root, ['update', 'start', LIVE]);
    rewrite(root, STAGED, 'Two', 'Mine');
    await pasteOk(root, printedAfter(output, 'Edit updating/'));
    expect(onMain(root, LIVE)).toContain('Mine');
  });

  posixTest('drops, or publishes, an update whose post was deleted', async () => {
    const { origin, root } = await withUpdate();
    const web = clone(origin);
    git(web, 'rm', '--', LIVE);
    git(web, 'commit', '--message', 'Delete');
    git(web, 'push');
    const output = await said(root, 'update finish');
    await pasteOk(root, printedAfter(output, 'is no longer published', /abort/));
    await run(root, ['restore', '--', LIVE_TITLE]);
    await pasteOk(root, printedAfter(output, 'is no longer published', /talc publish/));
    expect(onMain(root, LIVE)).toContain('Mine');
  });

  posixTest('puts live the lines that save finds too late', async () => {
    const { root, live } = await withLateLine();
    await follow(root, 'save --push', 'is live already');
    expect(onMain(root, live)).toContain('Late.');
  });

  posixTest('stages an old tab that is in the way of an unpublish', async () => {
    const { root, path, live } = await withOldTab();
    await follow(root, ['unpublish', live], 'has text that the published post lacks');
    expect(read(root, path.replace('drafts', 'updating'))).toContain('Late.');
  });

  posixTest('publishes a file that is only typed into the published folder', async () => {
    const { root } = laptop();
    writeFiles(root, { [LIVE]: post({ title: LIVE_TITLE }) });
    await follow(root, ['update', 'start', LIVE], 'is not published yet');
    expect(onMain(root, LIVE)).toContain('publish_date');
  });

  posixTest('stages a live post that was taken for a draft', async () => {
    const { root } = withLivePost();
    await follow(root, ['schedule', LIVE, 'tomorrow'], 'that post is published');
    expect(await rowOf(root, LIVE_TITLE)).toMatchObject({ state: 'updating' });
  });

  posixTest('pushes a publish', async () => {
    const { origin, root, live } = await withDraft();
    await follow(root, 'publish', 'goes live with your next push');
    expect(onMain(origin, live)).toContain('onions');
  });

  posixTest('opens the draft that has a title already', async () => {
    const { root, branch } = await withDraft();
    git(root, 'switch', 'main');
    await follow(root, ['new', '--', TITLE], 'exists already');
    expect(git(root, 'branch', '--show-current')).toBe(branch);
  });

  posixTest('opens a branch of that name that holds no post', async () => {
    const { root } = laptop();
    git(root, 'switch', '--create', 'draft/tea');
    commitFiles(root, { 'notes.txt': 'Tea' });
    git(root, 'switch', 'main');
    await follow(root, 'new Tea', 'exists already');
    expect(git(root, 'branch', '--show-current')).toBe('draft/tea');
  });

  posixTest("frees a renamed draft's old name", async () => {
    const { root } = await withDraft('save --push', 'rename Goulash');
    await follow(root, ['new', '--', TITLE], 'exists already');
    await run(root, ['new', '--', TITLE]);
    expect(await rowOf(root, TITLE)).toMatchObject({ state: 'draft' });
  });

  posixTest('frees the place of a discarded draft', async () => {
    const { root, path } = await withDraft('discard', ['new', '--', TITLE]);
    await follow(root, ['restore', '--', TITLE], 'is the place of another draft');
    await run(root, ['restore', '--', TITLE]);
    expect(read(root, path)).toContain('onions');
  });

  posixTest('frees the place of an aborted update', async () => {
    const { root } = await withUpdate();
    await run(root, 'update abort', ['update', 'start', LIVE]);
    rewrite(root, STAGED, 'One', 'First');
    await follow(root, ['restore', '--', LIVE_TITLE], 'is the place of another update');
    await run(root, ['restore', '--', LIVE_TITLE], 'update finish');
    expect(onMain(root, LIVE)).toMatch(/First[^]*Mine/);
  });

  posixTest('adds the remote that a sync needs', async () => {
    const { origin, root, branch } = await withDraft();
    git(root, 'remote', 'remove', 'origin');
    const command = printedAfter(await said(root, ['sync', branch]), 'no remote');
    await pasteOk(root, command.replace('<url>', origin));
    await run(root, ['sync', branch]);
    expect(branchesOf(origin)).toContain(branch);
  });

  posixTest.each(['sync', 'publish soup --push'])('starts the repository that %s needs', async (command) => {
    const root = makeProject(blog());
    const identity = { GIT_AUTHOR_NAME: 'A', GIT_AUTHOR_EMAIL: 'a@example.org' };
    const env = { ...identity, GIT_COMMITTER_NAME: 'A', GIT_COMMITTER_EMAIL: 'a@example.org' };
    await pasteOk(root, printedAfter(await said(root, command), 'git'), env);
    expect(await said(root, command)).toContain('no remote');
  });

  posixTest.each([
    ['merge', 'git merge other'],
    ['rebase', 'git rebase other'],
    ['cherry-pick', 'git cherry-pick other'],
  ])('gives up a %s that is in progress', async (name, start) => {
    const { root } = laptop();
    git(root, 'switch', '--create', 'other');
    commitFiles(root, { 'notes.txt': 'Theirs' });
    git(root, 'switch', 'main');
    commitFiles(root, { 'notes.txt': 'Mine' });
    await paste(root, start);
    await pasteOk(root, /give it up with (.*)\.$/m.exec(await said(root, 'new Tea'))[1]);
    await run(root, 'new Tea');
    expect(await rowOf(root, 'Tea')).toMatchObject({ state: 'draft' });
  });
});
