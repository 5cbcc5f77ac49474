import { dated, OWN_TEMPLATE, plan } from '../../test/support/plan.js';

const postsNamed = (titles) =>
  Object.fromEntries(
    Object.entries(titles).map(([name, title]) => [`published/${name}.md`, dated({ title })]),
  );

test.each([
  ['classic', ['tea-amp-toast-.html', 'caf-5-.html', '雨の日.html', 'three.html']],
  ['unicode', ['tea-toast.html', 'café-5.html', '雨の日.html', 'three.html']],
  ['publisher', ['tea--toast.html', 'caf-5.html', '雨の日.html', 'three.html']],
  ['filename', ['zero.html', 'One.html', 'two.html', 'three.html']],
])('%s slugs give each title an address', async (slugs, names) => {
  const titles = { zero: 'Tea & Toast!', '2020-01-02-One': 'Café (5)', 'two/index': '雨の日', three: '???' };
  expect((await plan(postsNamed(titles), { ...OWN_TEMPLATE, slugs })).paths).toEqual(names.sort());
});

test.each([
  [{ title: 'Зимний сад' }, { slugs: 'classic' }, 'зимний-сад.html'],
  [{ slug: 'sub/b' }, {}, 'sub/b.html'],
  [{}, { permalink: '/:year/:month/:slug/' }, '2024/03/a/index.html'],
  [{ permalink: '/own.html' }, { permalink: '/:year/:slug/' }, 'own.html'],
  [
    { publish_date: '2023-12-31 23:30' },
    { permalink: '/:year/:slug/', timeZone: 'America/New_York' },
    '2023/a/index.html',
  ],
])('a post with %j under %j is at %s', async (metadata, settings, path) => {
  const { paths } = await plan({ 'published/a.md': dated(metadata) }, { ...OWN_TEMPLATE, ...settings });
  expect(paths).toEqual([path]);
});

describe('pages that want the same file', () => {
  const withListing = {
    pages: { templates: [{ template: 'post.html' }, { template: 'list.html', type: 'listing' }] },
  };
  const list = { 'list.html': '<!-- talc:for:files --><!-- talc:filename --> <!-- talc:endfor -->' };

  test('are numbered, and listings link to the numbered names', async () => {
    const { text } = await plan({ ...list, ...postsNamed({ a: 'Same', b: 'same' }) }, withListing);
    expect(await text('index.html')).toBe('same.1.html same.2.html ');
  });

  test('are named in a warning', async () => {
    expect((await plan(postsNamed({ a: 'Same', b: 'same' }), OWN_TEMPLATE)).warnings).toEqual([
      'published/a.md:2: 2 pages want same.html: published/a.md became same.1.html, published/b.md became same.2.html',
    ]);
  });

  test('are numbered when one is a listing', async () => {
    const { text } = await plan({ ...list, ...postsNamed({ a: 'Index' }) }, withListing);
    expect(await text('index.2.html')).toBe('index.1.html ');
  });

  test("leave the theme's home page where it is", async () => {
    const { site } = await plan(postsNamed({ a: 'Index' }));
    expect(site.outputs.get('index.html').kind).toBe('generated');
    expect(site.posts[0].path).toBe('index.1.html');
  });

  test('leave a live post where it is when one is a draft', async () => {
    const files = { 'published/a.md': dated({}), 'drafts/b.md': dated({}) };
    const { site } = await plan(files, OWN_TEMPLATE, { drafts: true });
    expect(site.posts.map(({ path }) => path)).toEqual(['a.html', 'a.1.html']);
  });
});

test.each([
  ['[Food, Two Words]', 'food/two-words/a/index.html'],
  ['[]', 'a/index.html'],
])('the categories %s are folders in a permalink', async (categories, path) => {
  const settings = { ...OWN_TEMPLATE, permalink: '/:categories/:slug/' };
  expect((await plan({ 'published/a.md': dated({ categories }) }, settings)).paths).toEqual([path]);
});

test('an excluded post has no page', async () => {
  const files = { 'published/a.md': dated({}), 'published/wip/b.md': dated({ title: 'B' }) };
  expect((await plan(files, { ...OWN_TEMPLATE, exclude: ['published/wip'] })).paths).toEqual(['a.html']);
});
