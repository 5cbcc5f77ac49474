// Files that change behind Talc's back.
import { renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { loadConfig } from '../../src/config/load-config.js';
import { silentReporter } from '../../src/diagnostics/reporter.js';
import { currentHost } from '../../src/host.js';
import { readAllDrafts } from '../../src/workflow/all-drafts.js';
import { blog, branchesOf, everythingCommitted } from '../support/blog.js';
import { git, makeRepository } from '../support/git.js';
import { LATITUDE_MARK, photoWithPosition } from '../support/images.js';
import { makeProject, post, read, readTree, writeFiles } from '../support/project.js';
import { cleanEnvironment, talc } from '../support/run.js';
import { png, posixTest, themed } from '../support/site.js';
import { currentBranch, filesOn, refusal, remedyIn, rewrite, run, type } from '../support/writer.js';

test("a draft's file that was renamed is followed", async () => {
  const root = makeRepository(blog());
  await run(root, 'new One');
  renameSync(join(root, 'drafts/one.md'), join(root, 'drafts/uno.md'));
  rewrite(root, 'drafts/uno.md', 'slug: one', 'slug: uno');
  type(root, 'drafts/uno.md', 'New line');
  expect((await run(root, 'publish')).stdout).toContain('Address: /uno.html');
  expect(read(root, 'published/uno.md')).toContain('New line');
  expect(filesOn(root, 'main', '.')).not.toContainEqual(expect.stringMatching(/one\.md/));
});

test('a file that was typed into the published folder is dated and committed', async () => {
  const root = makeRepository(blog());
  writeFiles(root, { 'published/direct.md': post({ title: 'Direct' }) });
  await run(root, remedyIn((await run(root, 'status')).stdout));
  expect(git(root, 'show', 'main:published/direct.md')).toContain('publish_date: ');
});

test("an editor's old tab is saved onto its own branch", async () => {
  const root = makeRepository(blog());
  await run(root, 'new One');
  const tab = read(root, 'drafts/one.md');
  await run(root, 'new Two');
  writeFiles(root, { 'drafts/one.md': `${tab}Late thought\n` });
  await run(root, 'save drafts/one.md');
  expect(git(root, 'show', 'draft/one:drafts/one.md')).toContain('Late thought');
  expect(currentBranch(root)).toBe('draft/two');
  expect(git(root, 'status', '--porcelain')).toBe('');
});

test('an image with the name of one that is live is published under another', async () => {
  const root = makeRepository(
    blog({ 'published/image.png': png(1, 1), 'published/a.md': post({ title: 'A' }, '![a](image.png)') }),
  );
  await run(root, 'new Two');
  writeFiles(root, { 'drafts/image.png': png(2, 2) });
  type(root, 'drafts/two.md', '![b](image.png)');
  await run(root, 'publish');
  expect(read(root, 'published/two.md')).toContain('![b](two-image.png)');
  expect(readTree(root, 'hex')).toMatchObject({
    'published/image.png': png(1, 1).toString('hex'),
    'published/two-image.png': png(2, 2).toString('hex'),
  });
});

test('with dates from git, an update that changes the slug leaves a redirect and keeps the feed id', async () => {
  const settings = { git: { dates: true }, permalink: '/:year/:slug/' };
  const root = makeRepository(blog({ 'published/soup.md': post({ title: 'Soup', slug: 'soup' }) }, settings));
  await run(root, 'update start soup');
  rewrite(root, 'updating/soup.md', 'slug: soup', 'slug: stew');
  await run(root, 'update finish');
  expect(read(root, 'published/soup.md')).toMatch(/aliases: .*\/\d{4}\/soup\//);
  expect(read(root, 'published/soup.md')).toMatch(/^id: .?\/\d{4}\/soup\//m);
});

posixTest('a draft that is a symbolic link is not replaced by a file', async () => {
  const root = makeRepository(blog({ 'notes/x.md': post({ title: 'X' }), 'drafts/.keep': '' }));
  symlinkSync('../notes/x.md', join(root, 'drafts/x.md'));
  expect(await refusal(root, 'schedule x 2999-01-01')).toContain('drafts/x.md: is a symbolic link');
});

test('new --from keeps two files of one name apart, and leaves out private comments', async () => {
  const from = makeProject({
    'a.png': png(1, 1),
    'notes/a.png': png(2, 2),
    'notes/x.md': '# X\n\n![](a.png) ![](../a.png) %% secret %%\n',
  });
  const root = makeProject(blog());
  await run(root, ['new', '--from', join(from, 'notes/x.md')]);
  expect(read(root, 'drafts/x/index.md')).toContain('![](a.png) ![](a-2.png) \n');
  expect(readTree(root, 'hex')['drafts/x/a-2.png']).toBe(png(1, 1).toString('hex'));
});

test('a broken page of the theme stops publish and unpublish', async () => {
  const root = makeProject(
    themed({
      'theme/search.html': '<!-- talc:for:posts -->',
      'drafts/a.md': post({ title: 'A' }),
      'published/b.md': post({ title: 'B' }),
    }),
  );
  const refused = { code: 1, stderr: expect.stringContaining('theme/search.html') };
  expect(await talc(root, ['publish', 'a'])).toMatchObject(refused);
  expect(await talc(root, ['unpublish', 'b'])).toMatchObject(refused);
});

test('a position in a photo is warned of, and --strip-location keeps it out of git and off the disk', async () => {
  const root = makeRepository(blog());
  await run(root, 'new One');
  writeFiles(root, { 'drafts/me.jpg': photoWithPosition() });
  type(root, 'drafts/one.md', '![Me](me.jpg)');
  expect((await run(root, 'save --dry-run')).stderr).toMatch(/drafts\/me\.jpg[^]*--strip-location/);
  await run(root, 'save --strip-location');
  expect(readTree(root, 'hex')['drafts/me.jpg']).not.toContain(Buffer.from(LATITUDE_MARK).toString('hex'));
  expect(git(root, 'status', '--porcelain')).toBe('');
});

test('rename moves title, slug, file and branch, and restore undoes a discard', async () => {
  const root = makeRepository(blog());
  await run(root, 'new One');
  type(root, 'drafts/one.md', 'Precious');
  expect((await run(root, 'diff')).stdout).toContain('{+Precious+}');
  await run(root, 'rename one "Número uno"');
  expect(branchesOf(root)).toEqual(['draft/número-uno', 'main']);
  await run(root, remedyIn((await run(root, 'discard')).stdout));
  expect(read(root, 'drafts/número-uno.md')).toMatch(/title: Número uno\nslug: número-uno[^]*Precious/);
  expect(everythingCommitted(root)).toContain('Precious');
});

test("all drafts are read with the base branch's config, each with its own picture, and nothing is checked out", async () => {
  const root = makeRepository(blog());
  for (const name of ['one', 'two']) {
    await run(root, `new ${name}`);
    writeFiles(root, { 'drafts/image.png': name });
    type(root, `drafts/${name}.md`, '![](image.png)');
  }
  rewrite(root, 'talc.config.json', 'UTC', 'Asia/Tokyo');
  const host = { ...currentHost(silentReporter), git: { env: cleanEnvironment() } };
  const { config, files } = await readAllDrafts({
    config: await loadConfig(root, silentReporter),
    host,
    reporter: silentReporter,
  });
  expect(config.timeZone).toBe('UTC');
  const pictureOf = (name) =>
    files.read(`drafts/${/\((.*png)\)/.exec(files.read(`drafts/${name}.md`))[1]}`).toString();
  expect(pictureOf('one')).toBe('one');
  expect(pictureOf('two')).toBe('two');
  expect(Object.keys(readTree(root)).filter((path) => /one|#/.test(path))).toEqual([]);
});
