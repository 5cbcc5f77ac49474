import { plan } from '../../../test/support/plan.js';
import { post } from '../../../test/support/project.js';

const hugo = (files, dialectSettings = {}) =>
  plan(files, { dialect: 'hugo', published: 'content', dialectSettings });
const DATED = { title: 'A Title', date: '2020-01-02' };

// These rules are newer than the Hugo that test/dialects compares with.
test.each([
  ['content/posts/My Post.md', {}, { permalinks: { posts: '/:contentbasename/' } }, 'my-post/index.html'],
  [
    'content/posts/a/index.md',
    { slug: 'b' },
    { permalinks: { posts: '/:slugorcontentbasename/' } },
    'b/index.html',
  ],
  ['content/posts/a.md', { url: '/:year/:slug/' }, {}, '2020/a-title/index.html'],
  ['content/posts/a.md', {}, { uglyURLs: { posts: true } }, 'posts/a.html'],
  ['content/posts/_index.md', {}, { sectionPermalinks: { posts: '/articles/' } }, 'articles/index.html'],
  ['content/de/posts/a.md', {}, { languages: { en: 'en', de: 'de' } }, 'de/posts/a/index.html'],
  ['content/en/posts/a.md', {}, { languages: { en: 'en', de: 'de' } }, 'posts/a/index.html'],
  ['content/posts/a.md', {}, { defaultContentLanguageInSubdir: true }, 'en/posts/a/index.html'],
])('%s with %j under %j is at %s', async (path, metadata, settings, expected) => {
  const { site } = await hugo({ [path]: post({ ...DATED, ...metadata }) }, settings);
  expect(site.posts[0].path).toBe(expected);
});

test.each([
  ['content/about.md', DATED, true],
  ['content/posts/a.md', { title: 'Undated' }, false],
  ['content/notes/a.md', DATED, false],
  ['content/docs/a.md', { title: 'Undated' }, true],
])('%s with %j is a page: %s', async (path, metadata, isPage) => {
  const { site } = await hugo({ [path]: post(metadata) });
  expect(site.posts[0].isStandalone).toBe(isPage);
});

test('a file that holds only a redirect is one', async () => {
  const { text } = await hugo({
    'content/old.md': '---\nredirect: /new\n---\n',
    'content/new.md': post(DATED),
  });
  expect(await text('old/index.html')).toContain('url=../new/index.html');
});

test('a section that cascades draft: true hides its pages', async () => {
  const { site } = await hugo({
    'content/wip/_index.md': '---\ncascade:\n  draft: true\n---\n',
    'content/wip/a.md': post(DATED),
  });
  expect(site.posts).toEqual([]);
});

test("a draft's bundle is not served", async () => {
  const { paths } = await hugo({
    'content/posts/a/index.md': post({ ...DATED, draft: true }),
    'content/posts/a/b.png': 'b',
  });
  expect(paths.filter((path) => path.endsWith('b.png'))).toEqual([]);
});

test("an image that is named from the page's address is found", async () => {
  const { warnings } = await hugo({
    'content/posts/a.md': post(DATED, '![A](../../img/a.png)'),
    'static/img/a.png': 'a',
  });
  expect(warnings).toEqual([]);
});

test('a date that cannot be read is an error with its line', async () => {
  const { errors } = await hugo({ 'content/posts/a.md': post({ title: 'A', date: 'soon' }) });
  expect(errors).toEqual(['content/posts/a.md:3: date "soon" is not a date']);
});
