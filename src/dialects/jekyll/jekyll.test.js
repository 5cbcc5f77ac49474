import { plan } from '../../../test/support/plan.js';
import { post } from '../../../test/support/project.js';

const jekyll = (files, dialectSettings = {}, settings = {}) =>
  plan(files, {
    dialect: 'jekyll',
    published: '_posts',
    static: false,
    timeZone: 'UTC',
    dialectSettings,
    ...settings,
  });

async function only(path, metadata, dialectSettings, body) {
  const { site } = await jekyll({ [path]: post(metadata, body) }, dialectSettings);
  return site.posts[0];
}

test.each([
  ['date', 'food/2020/01/02/a-B.html'],
  ['pretty', 'food/2020/01/02/a-B/index.html'],
  ['ordinal', 'food/2020/002/a-B.html'],
  ['weekdate', 'food/2020/W01/Thu/a-B.html'],
  ['none', 'food/a-B.html'],
  ['/:slug', 'a-b.html'],
])('the permalink %s puts a post at %s', async (permalink, path) => {
  expect((await only('_posts/2020-01-02-a--B.md', { category: 'Food' }, { permalink })).path).toBe(path);
});

test('a placeholder that Jekyll lacks is an error that names it', async () => {
  const { errors } = await jekyll({ '_posts/2020-01-02-a.md': post({ permalink: '/:nope/' }) });
  expect(errors).toEqual(['_posts/2020-01-02-a.md:2: the permalink holds :nope, which Jekyll does not have']);
});

test.each([
  [{ tags: 'ruby web' }, ['ruby', 'web']],
  [{ tags: '[Ruby on Rails, web]' }, ['ruby on rails', 'web']],
  [{ tag: 'Two Words' }, ['two words']],
])('%j gives the tags %j', async (metadata, tags) => {
  expect((await only('_posts/2020-01-02-a.md', metadata)).post.tags).toEqual(tags);
});

test('a post with no title takes it from its name', async () => {
  expect((await only('_posts/2020-01-02-cold-tea.md', {})).post.title).toBe('Cold Tea');
});

test('a post with no front matter is a post', async () => {
  const { paths } = await jekyll({ '_posts/2020-01-02-a.md': 'Words.' });
  expect(paths).toContain('2020/01/02/a.html');
});

test('a default of published: false hides the posts in its scope', async () => {
  const defaults = [{ scope: { path: '_posts/wip' }, values: { published: false } }];
  expect(await only('_posts/wip/2020-01-02-a.md', {}, { defaults })).toBeUndefined();
});

test.each([
  ['/old/', 'old/index.html'],
  ['/old', 'old.html'],
  ['old.html', 'old.html'],
  ['/old.aspx', 'old.aspx/index.html'],
])('redirect_from %s is served from %s', async (alias, path) => {
  const { site } = await jekyll({ '_posts/2020-01-02-a.md': post({ redirect_from: alias }) });
  expect(site.outputs.get(path).kind).toBe('redirect');
});

test('redirect_to sends the reader to another host', async () => {
  const { text } = await jekyll({ 'code.md': post({ redirect_to: 'https://example.com/?a=1' }) });
  expect(await text('code.html')).toContain('content="0; url=https://example.com/?a=1"');
});

test('a redirect to a script is refused', async () => {
  const { errors } = await jekyll({ 'code.md': post({ redirect_to: 'javascript:alert(1)' }) });
  expect(errors).toEqual(['code.md:2: the redirect to "javascript:alert(1)" leads to no web page']);
});

test('of two posts at one address, the first keeps it', async () => {
  const files = { '_posts/2020-01-02-a.md': post({}), '_posts/2021-01-02-a.md': post({}) };
  const { site } = await jekyll(files, { permalink: '/:title/' });
  expect(site.posts.map(({ path }) => path)).toEqual(['a/index.html', 'a.2/index.html']);
});

test("a home page that loops over the posts gives way to the theme's", async () => {
  const { text } = await jekyll({ 'index.html': post({}, 'Old list {% for p in site.posts %}{% endfor %}') });
  expect(await text('index.html')).not.toContain('Old list');
});

test('the text of a home page stands above the list', async () => {
  const { text } = await jekyll({ 'index.md': post({ layout: 'home' }, 'Welcome, reader.') });
  expect(await text('index.html')).toContain('<p>Welcome, reader.</p>');
});

test("jekyll-archives' pages redirect to the theme's", async () => {
  const { text } = await jekyll(
    { '_posts/2020-01-02-a.md': post({ tags: 'Tea' }) },
    { archives: { tags: '/tag/:name/' } },
  );
  expect(await text('tag/tea/index.html')).toContain('url=../../tags/tea/index.html');
});

test('a permalink in the config moves the posts, and their old addresses redirect', async () => {
  const { text } = await jekyll({ '_posts/2020-01-02-a.md': post({}) }, {}, { permalink: '/:slug/' });
  expect(await text('2020/01/02/a.html')).toContain('url=../../../a/index.html');
});

test('a site that was built with --out is not taken for static files', async () => {
  const { paths } = await jekyll({ 'out/.talc-manifest': '', 'out/a.png': 'a' });
  expect(paths).not.toContain('out/a.png');
});

test('a setting that the dialect lacks is an error', async () => {
  await expect(jekyll({}, { permalinks: 'pretty' })).rejects.toThrow(
    'dialectSettings.permalinks is not a setting of the jekyll dialect',
  );
});
