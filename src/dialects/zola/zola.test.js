import { plan } from '../../../test/support/plan.js';

const page = (...lines) => `+++\ntitle = "A"\n${lines.join('\n')}\n+++\nWords.\n`;
const zola = (files, dialectSettings = {}) =>
  plan(files, {
    dialect: 'zola',
    published: 'content',
    site: { url: 'https://example.org' },
    dialectSettings,
  });

test.each([
  ['blog/My_Post.md', '', {}, 'blog/my-post/index.html'],
  ['Blog/2020-01-02-a.md', '', {}, 'Blog/a/index.html'],
  ['blog/2020-01-02_a/index.md', '', {}, 'blog/a/index.html'],
  ['2020-01-02-a.md', '', { slugify: { paths_keep_dates: true } }, '2020-01-02-a/index.html'],
  ['a.md', 'slug = "Crème brûlée"', {}, 'creme-brulee/index.html'],
  ['日本.md', '', {}, 'ri-ben/index.html'],
  ['a.md', 'slug = "Wie geht?"', { slugify: { paths: 'safe' } }, 'Wie geht/index.html'],
  ['a.md', 'path = "2020/01/02/Rust-1.0"', {}, '2020/01/02/Rust-1.0/index.html'],
  ['blog/a.fr.md', '', { languages: ['fr'] }, 'fr/blog/a/index.html'],
])('%s with %j under %j is at %s', async (name, line, settings, path) => {
  const { site } = await zola({ [`content/${name}`]: page(line) }, settings);
  expect(site.posts[0].path).toBe(path);
});

test('a post with no date takes it from its path', async () => {
  const { site } = await zola({ 'content/a.md': page('path = "2020/01/02/a"') });
  expect(site.posts[0].dates.publish_date.instant).toBe(Date.parse('2020-01-02'));
});

describe('a post with taxonomies, extra keys and aliases', () => {
  let built;
  beforeAll(async () => {
    const lines = [
      'date = 2020-01-02',
      'aliases = ["old", "old.html"]',
      '[taxonomies]',
      'tags = ["C++"]',
      '[extra]',
      'mood = "calm"',
    ];
    built = await zola({ 'content/a.md': page(...lines) }, { generate_feeds: true, taxonomyFeeds: ['tags'] });
  });

  test('has its tags', () => expect(built.site.posts[0].post.tags).toEqual(['c++']));

  test('has its extra keys as variables', () => expect(built.site.posts[0].post.metadata.mood).toBe('calm'));

  test.each(['old/index.html', 'old.html', 'tags/c/index.html', 'tags/c/atom.xml', 'atom.xml'])(
    'serves %s',
    (path) => {
      expect(built.paths).toContain(path);
    },
  );
});

test('a draft section hides its pages', async () => {
  const { site } = await zola({ 'content/wip/_index.md': page('draft = true'), 'content/wip/a.md': page() });
  expect(site.posts).toEqual([]);
});

test("a section's redirect_to is a redirect", async () => {
  const { text } = await zola({
    'content/docs/_index.md': page('redirect_to = "docs/start"'),
    'content/docs/start.md': page(),
  });
  expect(await text('docs/index.html')).toContain('url=../docs/start/');
});

test("a section's numbered pages redirect to it", async () => {
  const { text } = await zola({
    'content/blog/_index.md': page('paginate_by = 1'),
    'content/blog/a.md': page(),
    'content/blog/b.md': page(),
  });
  expect(await text('blog/page/2/index.html')).toContain('url=../../../blog/');
});
