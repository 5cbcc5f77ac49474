import { dated, OWN_TEMPLATE, plan } from '../../test/support/plan.js';

const WITH_FEED = { site: { url: 'https://example.org' } };
const LINKS_TO_FEED = { 'published/a.md': dated({}, '[feed](/feed.xml)') };

test('a file that a post links to does not replace a generated one', async () => {
  const { text } = await plan({ ...LINKS_TO_FEED, 'feed.xml': 'stray' }, WITH_FEED);
  expect(await text('feed.xml')).toContain('<feed xmlns');
});

test('a static file replaces a generated one', async () => {
  const { text } = await plan({ ...LINKS_TO_FEED, 'static/feed.xml': 'mine' }, WITH_FEED);
  expect(await text('feed.xml')).toBe('mine');
});

test('each output names its source', async () => {
  const files = { 'published/a.md': dated({ aliases: '[/old.html]' }), 'static/x.txt': '' };
  const { site } = await plan(files, { ...OWN_TEMPLATE, static: 'static' });
  expect([...site.outputs.values()]).toMatchObject([
    { path: 'x.txt', kind: 'asset', source: 'static/x.txt' },
    { path: 'a.html', kind: 'post', source: 'published/a.md' },
    { path: 'old.html', kind: 'redirect', source: 'published/a.md' },
  ]);
});

test.each([
  [
    'a page over a static file',
    'static/a.html',
    'published/a.md: its page a.html would replace static/a.html',
  ],
  [
    'a file that is a folder too',
    'static/a.html/b',
    'published/a.md: a.html would be both a file and a folder of the site',
  ],
])('%s is an error', async (_, path, error) => {
  expect((await plan({ 'published/a.md': dated({}), [path]: '' })).errors).toEqual([error]);
});

test('a Git LFS pointer is not served in place of its file', async () => {
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 12\n`;
  const { text } = await plan({ 'static/clip.mp4': pointer });
  await expect(text('clip.mp4')).rejects.toThrow(/static\/clip\.mp4: is a Git LFS pointer[^]*git lfs pull/);
});
