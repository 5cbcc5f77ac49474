import { compareAddresses } from './compare-addresses.js';

function placed(path, name, title, day) {
  const dates = { publish_date: { instant: Date.parse(day), offset: 0 } };
  return { path, post: { path: `published/${name}.md`, title, dates } };
}

const POSTS = [
  placed('soup/index.html', 'soup', 'Leek Soup', '2020-01-02'),
  placed('tea.html', 'tea', 'Tea', '2020-03-04'),
  placed('2019/review/index.html', '2019-12-31-review', 'Review', '2019-12-31'),
  placed('2021/review/index.html', '2021-06-30-review', 'Review', '2021-06-30'),
];
const SITE = {
  posts: POSTS,
  paths: new Set([
    'index.html',
    'feed.xml',
    'tags/tea/index.html',
    'img/a.png',
    ...POSTS.map(({ path }) => path),
  ]),
  url: 'https://example.org/blog',
};

function lost(...old) {
  const addresses = old.map((each) => (typeof each === 'string' ? { path: each } : each));
  return compareAddresses(addresses, SITE).map((each) => ({ ...each, certain: each.certain?.path }));
}

test.each(['/', '/soup/', '/soup', '/soup/index.html', '/tea', '/tea.html'])('%s is served', (path) => {
  expect(lost(path)).toEqual([]);
});

test.each([
  ['/tea/', '/tea.html', 'published/tea.md'],
  ['/2020/01/02/Soup.html', '/soup/', 'published/soup.md'],
  ['/posts/leek_soup/', '/soup/', 'published/soup.md'],
  ['/2021/06/review.php', '/2021/review/', 'published/2021-06-30-review.md'],
])('%s is certainly %s', (path, likely, certain) => {
  expect(lost(path)).toEqual([{ address: path, kind: 'page', likely, certain }]);
});

test.each([
  ['two posts have that name', '/posts/review/', '/2019/review/'],
  ['the post is of another year', '/2011/soup/', '/soup/'],
  ['the name only resembles it', '/leak-soup/', '/soup/'],
  ['it was a tag', '/tag/tea/', '/tags/tea/'],
  ['nothing resembles it', '/guestbook/', undefined],
])('an address is not certain when %s', (_, path, likely) => {
  expect(lost(path)).toEqual([{ address: path, kind: 'page', likely, certain: undefined }]);
});

test('a lost feed is likely the main feed', () => {
  expect(lost('/atom.xml')).toEqual([{ address: '/atom.xml', kind: 'feed', likely: '/feed.xml' }]);
});

test('a namesake of a post that kept its address is not certain', () => {
  expect(lost('/soup/', '/recipes/soup/')[0].certain).toBeUndefined();
});

test.each([
  ['heading', { heading: ' Leek Soup ' }],
  ['redirect', { redirect: 'https://example.org/blog/soup/' }],
])("an old page's %s tells its post", (_, description) => {
  expect(lost({ path: '/p/17/', describe: () => description })[0].certain).toBe('published/soup.md');
});

test.each([
  ['/page/7/', 'pagination'],
  ['/images/a.png', 'file'],
])('%s is of the kind %s', (path, kind) => {
  expect(lost(path)[0].kind).toBe(kind);
});

test("a sitemap's addresses count from the site's folder on its host", () => {
  expect(lost({ host: 'example.org', path: '/blog/soup/' })).toEqual([]);
});

test("an address outside the site's folder on its host is lost", () => {
  expect(lost({ host: 'example.org', path: '/soup/' })[0].address).toBe('example.org/soup/');
});

test('on another host, the old home page tells where the site began', () => {
  expect(lost({ host: 'old.example', path: '/b/' }, { host: 'old.example', path: '/b/soup/' })).toEqual([]);
});
