import { plan } from '../../../test/support/plan.js';
import { post } from '../../../test/support/project.js';

const vault = (files, dialectSettings = {}, settings = {}) =>
  plan(files, { dialect: 'obsidian', published: '.', dialectSettings, ...settings });

test('a note with no metadata is a post, titled by its name', async () => {
  const { site } = await vault({ 'Ideas/Salt & Time.md': 'Words.' });
  expect(site.posts[0].post.title).toBe('Salt & Time');
});

test("a note's address is Quartz's", async () => {
  const { paths } = await vault({ 'Big Ideas/Salt & 5%.md': 'Words.' });
  expect(paths).toContain('Big-Ideas/Salt--and--5-percent.html');
});

test.each([
  ['old', 'notes/old.html'],
  ['../posts/a', 'posts/a.html'],
  ['../../a', 'a.html'],
  ['/top/', 'top/index.html'],
])('the alias %s of a note in notes/ is served from %s', async (alias, path) => {
  const { site } = await vault({ 'notes/b.md': post({ aliases: `[${alias}]` }) });
  expect(site.outputs.get(path).kind).toBe('redirect');
});

test.each([
  [{ publish: false }, {}],
  [{ draft: true }, {}],
  [{ title: 'Private' }, { explicitPublish: true }],
])('a note with %j under %j is not live', async (metadata, settings) => {
  expect((await vault({ 'a.md': post(metadata) }, settings)).site.posts).toEqual([]);
});

test('of the attachments, only those that a live note shows are served', async () => {
  const { paths } = await vault({
    'a.md': '![[shown.png]]',
    'Files/shown.png': 'a',
    'Files/private.png': 'b',
  });
  expect(paths.filter((path) => path.startsWith('Files/'))).toEqual(['Files/shown.png']);
});

test('an excluded file is not served, even when a note shows it', async () => {
  const { paths } = await vault(
    { 'a.md': '![[scan.png]]', 'Private/scan.png': 'a' },
    {},
    { exclude: ['Private'] },
  );
  expect(paths).not.toContain('Private/scan.png');
});

test('tags lose their #', async () => {
  const { site } = await vault({ 'a.md': post({ tags: '["#tea", toast]' }) });
  expect(site.posts[0].post.tags).toEqual(['tea', 'toast']);
});

test("Quartz's feed keeps its address and its ids", async () => {
  const settings = { site: { url: 'https://example.org' } };
  const { text } = await vault({ 'My Note.md': post({ date: '2020-01-02' }) }, { quartz: true }, settings);
  expect(await text('index.xml')).toMatch(/<guid[^>]*>https:\/\/example.org\/My-Note</);
});
