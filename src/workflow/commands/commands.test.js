// Each command decides from a snapshot and a request alone, so these need no disk and no git.
import { applyDefaults } from '../../config/apply-defaults.js';
import { noFiles, withOverlay } from '../../fs/project-files.js';
import { folderState, makeSnapshot } from '../snapshot/read-snapshot.js';
import { newCommitsOf } from '../store/version.js';
import { discard } from './discard.js';
import { finishUpdate } from './finish-update.js';
import { newDraft } from './new-draft.js';
import { choosePosts, publish } from './publish.js';
import { rename } from './rename.js';
import { restore } from './restore.js';
import { schedule, unschedule } from './schedule.js';
import { startUpdate } from './start-update.js';
import { unpublish } from './unpublish.js';

const NOW = '2030-05-06 07:08:09';
const page = (metadata, body = 'Text') => `---\n${metadata}\n---\n\n${body}\n`;
const live = (title, body, more = '') => page(`title: ${title}\npublish_date: 2020-01-01${more}`, body);
const update = (name, before, after, now = before) => ({
  [`updating/.original/${name}.md`]: before,
  [`updating/${name}.md`]: after,
  [`published/${name}.md`]: now,
});
const publishing = (name) => (snapshot) => publish(snapshot, choosePosts(snapshot, [name]));
const finishing = (name, prefer) => (snapshot) => finishUpdate(snapshot, { name, prefer });

/** The files that a command would write, with null for each that it would remove. */
async function decide(files, command) {
  const config = applyDefaults({ timeZone: 'UTC', slugs: 'unicode' }, '/blog');
  const overlay = new Map(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)]));
  const host = { now: () => Date.parse(`${NOW}Z`) };
  const changes = await command(
    await makeSnapshot({ config, host }, folderState(withOverlay(noFiles, overlay))),
  );
  const entries = newCommitsOf([changes.branches.get('')]).flatMap((commit) => [...commit.changes]);
  return Object.fromEntries(entries.map(([path, entry]) => [path, entry && entry.content.toString()]));
}

const has = (text) => expect.stringContaining(text);
const lacks = (text) => expect.not.stringContaining(text);

test.each([
  [
    'new writes title, slug, date and tags',
    {},
    (snapshot) => newDraft(snapshot, { title: ' Tea\ntime ', tags: 'a, b' }),
    { 'drafts/tea-time.md': has(`title: Tea time\nslug: tea-time\ncreate_date: ${NOW}\ntags: [a, b]`) },
  ],
  [
    'publish dates a draft and ends its schedule',
    { 'drafts/a.md': page('title: A\npublish_at: 2999-01-01') },
    publishing('a'),
    { 'drafts/a.md': null, 'published/a.md': page(`title: A\npublish_date: ${NOW}`) },
  ],
  [
    'publish gives a draft with no metadata the title that list showed',
    { 'drafts/my-note.md': 'Text\n' },
    publishing('my-note'),
    { 'drafts/my-note.md': null, 'published/my-note.md': has('title: my-note\n') },
  ],
  [
    'publish leaves an image that another draft shows',
    {
      'drafts/a.md': page('title: A', '![](i.png)'),
      'drafts/b.md': page('title: B', '![](i.png)'),
      'drafts/i.png': 'I',
    },
    publishing('a'),
    { 'drafts/a.md': null, 'published/a.md': has('![](i.png)'), 'published/i.png': 'I' },
  ],
  [
    'publish renames an image whose name is taken, but not in code',
    {
      'drafts/a.md': page('title: A', '![](i.png) `![](i.png)`'),
      'drafts/i.png': 'new',
      'published/i.png': 'old',
    },
    publishing('a'),
    {
      'drafts/a.md': null,
      'drafts/i.png': null,
      'published/a.md': has('![](a-i.png) `![](i.png)`'),
      'published/a-i.png': 'new',
    },
  ],
  [
    'schedule reads a time in two words',
    { 'drafts/a.md': page('title: A') },
    (snapshot) => schedule(snapshot, { name: 'a', when: 'tomorrow 9:00' }),
    { 'drafts/a.md': has('publish_at: 2030-05-07 09:00:00') },
  ],
  [
    'unschedule takes out the one line',
    { 'drafts/a.md': page('title: A\npublish_at: 2999-01-01') },
    (snapshot) => unschedule(snapshot, 'a'),
    { 'drafts/a.md': page('title: A') },
  ],
  [
    'update start records the original',
    { 'published/a.md': live('A') },
    (snapshot) => startUpdate(snapshot, 'a'),
    { 'updating/a.md': live('A'), 'updating/.original/a.md': live('A') },
  ],
  [
    'unpublish leaves no schedule behind',
    { 'published/a.md': live('A', 'Text', '\npublish_at: 2020-01-01') },
    (snapshot) => unpublish(snapshot, 'a'),
    { 'published/a.md': null, 'drafts/a.md': lacks('publish_at') },
  ],
  [
    'rename moves a folder with its files',
    { 'drafts/a/index.md': page('title: A'), 'drafts/a/i.png': 'I' },
    (snapshot) => rename(snapshot, { name: 'a', title: 'B' }),
    {
      'drafts/a/index.md': null,
      'drafts/a/i.png': null,
      'drafts/b/index.md': page('title: B\nslug: b'),
      'drafts/b/i.png': 'I',
    },
  ],
  [
    'rename of a live post leaves a redirect',
    { 'published/a.md': live('A') },
    (snapshot) => rename(snapshot, { name: 'a', title: 'B' }),
    {
      'published/a.md': null,
      'published/b.md': expect.stringMatching(
        /slug: b\naliases: .*\/a\.html.*\nid: .*\/a\.html.*\nupdate_date/,
      ),
    },
  ],
  [
    'rename keeps a file that another post links to',
    { 'published/a.md': live('A'), 'published/c.md': live('C', '[a](a.md)') },
    (snapshot) => rename(snapshot, { name: 'a', title: 'B' }),
    { 'published/a.md': has('title: B') },
  ],
  [
    'discard keeps the files',
    { 'drafts/a.md': page('title: A') },
    (snapshot) => discard(snapshot, 'a'),
    { 'drafts/a.md': null, 'drafts/.discarded/2030-05-06-07-08-09/drafts/a.md': page('title: A') },
  ],
  [
    'restore takes the last of two',
    {
      'drafts/.discarded/1/drafts/a.md': page('title: A', 'Old'),
      'drafts/.discarded/2/drafts/a.md': page('title: A', 'New'),
    },
    (snapshot) => restore(snapshot, 'a'),
    { 'drafts/a.md': has('New'), 'drafts/.discarded/2/drafts/a.md': null },
  ],
])('%s', async (_, files, command, expected) => {
  expect(await decide(files, command)).toEqual(expected);
});

test.each([
  [
    'keeps a fix to the live post',
    update('a', live('A', 'x\n\ny'), live('A', 'X\n\ny'), live('A', 'x\n\nY')),
    undefined,
    { 'published/a.md': has('X\n\nY') },
  ],
  [
    'takes the live lines when told to',
    update('a', live('A', 'x'), live('A', 'mine'), live('A', 'theirs')),
    'live',
    { 'published/a.md': has('theirs') },
  ],
  [
    'pins the slug of a new title',
    update('a', live('A'), live('B')),
    undefined,
    { 'published/a.md': has('slug: a\n') },
  ],
  [
    'removes an image with its link',
    { ...update('a', live('A', '![](i.png)'), live('A')), 'published/i.png': 'I' },
    undefined,
    { 'published/a.md': lacks('i.png'), 'published/i.png': null },
  ],
  [
    'keeps an unlinked image that another post shows',
    {
      ...update('a', live('A', '![](i.png)'), live('A')),
      'published/i.png': 'I',
      'published/b.md': live('B', '![](i.png)'),
    },
    undefined,
    { 'published/a.md': lacks('i.png') },
  ],
  [
    "replaces the post's own picture",
    {
      ...update('a', live('A', '![](i.png)'), live('A', '![](i.png)')),
      'published/i.png': 'old',
      'updating/i.png': 'new',
    },
    undefined,
    { 'published/a.md': has('![](i.png)'), 'published/i.png': 'new', 'updating/i.png': null },
  ],
  [
    "leaves another post's picture, whose name is part of its own",
    {
      ...update('a', live('A', '![](my-i.png)'), live('A', '![](my-i.png) ![](i.png)')),
      'published/b.md': live('B', '![](i.png)'),
      'published/i.png': 'of b',
      'published/my-i.png': 'of a',
      'updating/i.png': 'new',
    },
    undefined,
    {
      'published/a.md': has('![](my-i.png) ![](a-i.png)'),
      'published/a-i.png': 'new',
      'updating/i.png': null,
    },
  ],
])('update finish %s', async (_, files, prefer, expected) => {
  expect(await decide(files, finishing('a', prefer))).toEqual({
    'updating/a.md': null,
    'updating/.original/a.md': null,
    ...expected,
  });
});

const MARKED = '<<<<<<< HEAD\na\n=======\nb\n>>>>>>> other';

test.each([
  [
    'publishing conflict markers',
    { 'drafts/a.md': page('title: A', MARKED) },
    publishing('a'),
    'drafts/a.md:5: holds the markers of a conflict',
  ],
  [
    'finishing with conflict markers',
    update('a', live('A'), live('A', MARKED)),
    finishing('a'),
    'updating/a.md:6: holds the markers of a conflict',
  ],
  [
    'finishing over a change to the same line',
    update('a', live('A', 'x'), live('A', 'y'), live('A', 'z')),
    finishing('a'),
    'updating/a.md:6: conflict',
  ],
  [
    'finishing an update of no post',
    { 'updating/a.md': live('A') },
    finishing('a'),
    'published/a.md is no longer published',
  ],
  [
    'unpublishing a post with an update',
    update('a', live('A'), live('A')),
    (snapshot) => unpublish(snapshot, 'a'),
    'has an update under way',
  ],
  [
    'a new post of a taken name',
    { 'published/a.md': live('A') },
    (snapshot) => newDraft(snapshot, { title: 'A' }),
    'a post named "a" exists already',
  ],
  [
    'a rename to a taken name',
    { 'drafts/a.md': page('title: A'), 'drafts/b.md': page('title: B') },
    (snapshot) => rename(snapshot, { name: 'a', title: 'B' }),
    'a post named "b" exists already',
  ],
  [
    'publishing over another post',
    { 'drafts/a.md': page('title: Other', 'Else'), 'published/a.md': live('A') },
    publishing('other'),
    'would replace a different published/a.md',
  ],
  [
    'restoring what was never discarded',
    {},
    (snapshot) => restore(snapshot, 'a'),
    'nothing named "a" was discarded',
  ],
])('%s is refused', async (_, files, command, message) => {
  await expect(decide(files, command)).rejects.toThrow(message);
});
