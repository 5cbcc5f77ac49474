// Days on which the random model found a fault, each cut down to the steps that matter.
import { Clone, Server } from '../../../test/support/memory-git.js';
import { decide } from '../decide.js';
import { describePosts } from '../report/list-posts.js';

const LIVE = 'published/pa.md';
const DRAFT = 'drafts/pa.md';
let server, a, b;

async function talc(clone, command, { push = false, name = 'pa', ...more } = {}) {
  clone.fetch();
  await clone.run((snapshot) => decide(snapshot, { command, name, names: [name], ...more }), push);
}

async function listed(clone) {
  clone.fetch();
  return (await describePosts(await clone.snapshot())).map(({ row }) => `${row.state} ${row.path}`);
}

const type = (clone, path, word) => clone.disk.set(path, Buffer.from(`${clone.disk.get(path)}\n${word}\n`));
const onOrigin = (path) => server.read(server.branches.get('main'), path).toString();

function typeOnWeb(path, word, from = path, branch = 'main') {
  const text = server
    .read(server.branches.get(branch), from)
    .toString()
    .replace(/\n---\n/, `\n---\n${word}\n`);
  server.branches.set('main', server.commit([server.branches.get('main')], [[path, text]], 'Update'));
}

function squashDraft() {
  const text = server.read(server.branches.get('draft/pa'), DRAFT);
  server.branches.set(
    'main',
    server.commit([server.branches.get('main')], [[DRAFT, text]], 'A pull request'),
  );
}

beforeEach(async () => {
  server = new Server({ 'notes.txt': 'Notes' });
  [a, b] = [new Clone(server), new Clone(server)];
  await talc(a, 'new', { title: 'pa', push: true });
});

test('a draft that is renamed after a squash is still one post', async () => {
  squashDraft();
  await talc(a, 'rename', { title: 'pb' });
  expect(await listed(a)).toEqual(['draft drafts/pb.md']);
});

test('a draft that another clone renamed and published is finished, and its new lines are staged', async () => {
  await talc(b, 'edit');
  type(b, DRAFT, 'late');
  await talc(a, 'rename', { title: 'pb' });
  await talc(a, 'publish', { name: 'pb', push: true });
  expect(await listed(b)).toEqual(['updating updating/pb.md']);
});

test("edits to a live file that another clone has unpublished go into that post's draft", async () => {
  await talc(a, 'publish', { push: true });
  type(a, LIVE, 'mine');
  typeOnWeb(LIVE, 'theirs');
  await talc(b, 'unpublish', { push: true });
  expect(await listed(a)).toEqual([`draft ${DRAFT}`]);
  await talc(a, 'publish', { push: true });
  expect(onOrigin(LIVE)).toMatch(/theirs[^]*mine/);
});

test('two clones that began an update from different live texts revert nothing', async () => {
  await talc(a, 'publish', { push: true });
  await talc(b, 'update-start');
  typeOnWeb(LIVE, 'fix');
  await talc(a, 'update-start', { push: true });
  await talc(b, 'update-finish', { push: true });
  expect(onOrigin(LIVE)).toContain('fix');
});

test('an update whose post is a draft again is not listed beside it', async () => {
  await talc(a, 'publish', { push: true });
  await talc(a, 'update-start');
  await talc(b, 'unpublish', { push: true });
  expect(await listed(a)).toEqual([`draft ${DRAFT}`]);
});

test('a draft that is restored after it went live takes nothing out of the live post', async () => {
  await talc(b, 'schedule', { when: '2999-01-01' });
  await talc(b, 'discard');
  type(a, DRAFT, 'live');
  await talc(a, 'publish', { push: true });
  await talc(b, 'restore');
  expect(await listed(b)).toEqual([`published ${LIVE}`]);
});

test('a draft that is restored after it went live and was taken down has what was live', async () => {
  await talc(b, 'discard');
  await talc(a, 'publish', { push: true });
  typeOnWeb(LIVE, 'fix');
  await talc(a, 'unpublish');
  server.branches.set('main', a.refs.local.get('main'));
  await talc(b, 'restore');
  expect(b.disk.get(DRAFT).toString()).toContain('fix');
});

test("an edit to a merged draft on the base branch drops none of its branch's lines", async () => {
  squashDraft();
  await talc(b, 'sync');
  await talc(a, 'edit');
  type(a, DRAFT, 'theirs');
  await talc(a, 'sync');
  type(b, DRAFT, 'mine');
  b.fetch();
  expect((await b.snapshot()).posts[0].post.prose.text).toMatch(/mine[^]*theirs/);
});

test('an older draft that a squash leaves beside the live post takes nothing out of it', async () => {
  type(a, DRAFT, 'live');
  await talc(a, 'publish');
  typeOnWeb(DRAFT, 'web', DRAFT, 'draft/pa');
  await talc(a, 'update-start');
  await talc(a, 'update-finish', { push: true, prefer: 'live' });
  expect(onOrigin(LIVE)).toContain('live');
});

test('a live post that one clone renamed and another took down is a conflict', async () => {
  await talc(a, 'publish', { push: true });
  await talc(a, 'rename', { title: 'pb' });
  await talc(b, 'unpublish', { push: true });
  await expect(talc(a, 'publish', { push: true })).rejects.toThrow('Settle that first, with: talc sync');
});
