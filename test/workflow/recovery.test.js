// The bundle itself: kills, a damaged journal, and the command line's own messages.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { blog, run } from '../support/blog.js';
import { git, makeRepository } from '../support/git.js';
import { wrapGit } from '../support/git-shim.js';
import { makeProject, read, writeFiles } from '../support/project.js';
import { talc, talcOk } from '../support/run.js';
import { posixTest } from '../support/site.js';

posixTest(
  'a save that was killed after its ref moved is finished, and what was typed since is saved too',
  async () => {
    const root = makeRepository(blog());
    await run(root, 'new One');
    appendFileSync(join(root, 'drafts/one.md'), 'Before\n');
    await talc(root, ['save'], wrapGit({ after: '[ "$1" = update-ref ] && kill -9 $PPID' }).env);
    appendFileSync(join(root, 'drafts/one.md'), 'After\n');
    await run(root, 'save');
    expect(git(root, 'show', 'draft/one:drafts/one.md')).toContain('Before\nAfter');
  },
);

test('an empty journal is set aside, and the command goes on', async () => {
  const root = makeRepository(blog());
  writeFiles(root, { '.git/talc-journal.json': '' });
  const { stdout, stderr } = await run(root, 'status');
  expect(stderr).toContain('talc-journal.json.damaged');
  expect(stdout).toContain('On main');
});

test('push points to sync', async () => {
  expect(await talc(makeProject(), ['push', 'origin'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('talc sync'),
  });
});

test('without timeZone, a stamp is local time with its offset', async () => {
  const root = makeProject({ 'talc.config.json': '{}' });
  await talcOk(root, ['new', 'One'], { TZ: 'Asia/Kolkata' });
  const [stamp] = /(?<=create_date: ).*\+05:30$/m.exec(read(root, 'drafts/one.md'));
  expect(Math.abs(Date.parse(stamp) - Date.now())).toBeLessThan(3_600_000);
});

posixTest('--edit opens $EDITOR', async () => {
  const root = makeProject(blog());
  await talcOk(root, ['new', 'One', '--edit'], { EDITOR: 'echo Typed >>' });
  expect(read(root, 'drafts/one.md')).toMatch(/Typed\n$/);
});
