import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { makeProject, post, read } from '../support/project.js';
import { talc } from '../support/run.js';

const sitemap = (...paths) =>
  `<?xml version="1.0"?><urlset>${paths.map((path) => `<url><loc>https://example.org${path}</loc></url>`).join('')}</urlset>`;

const SOUP = post({ title: 'Soup', publish_date: '2020-01-02', aliases: '[/first/]' });
const site = (files) =>
  makeProject({
    'talc.config.js': "module.exports = { site: { url: 'https://example.org' }, permalink: '/:slug/' };",
    'published/soup.md': SOUP,
    ...files,
  });

describe('against a sitemap with lost addresses', () => {
  let root, checked, unchanged, fixed;
  beforeAll(async () => {
    root = site({ 'old.xml': sitemap('/', '/first/', '/2020/01/soup.html', '/guest&amp;book/') });
    checked = await talc(root, ['check', '--against', 'old.xml']);
    unchanged = read(root, 'published/soup.md');
    fixed = JSON.parse((await talc(root, ['check', '--against', 'old.xml', '--fix', '--json'])).stdout);
  });

  test('each is listed, with the likely new one', () => {
    expect(checked.stderr).toContain(
      'the old address /2020/01/soup.html leads nowhere; it is likely /soup/ now',
    );
  });

  test('the kept ones are counted', () => expect(checked.stdout).toContain('2 of 4 old addresses'));

  test('the check fails', () => expect(checked.code).toBe(1));

  test('nothing is written without --fix', () => expect(unchanged).toBe(SOUP));

  test('--fix adds the certain alias to those that the post has', () => {
    expect(read(root, 'published/soup.md')).toBe(SOUP.replace('/first/', '/first/, /2020/01/soup.html'));
  });

  test('--fix leaves an address that has no certain post', () => {
    expect(fixed.missing).toEqual([{ address: '/guest&book/', isCertain: false }]);
  });
});

test("a built folder's pages count, its styles do not, and a lost image only warns", async () => {
  const root = site({ 'old/soup/index.html': '', 'old/css/main.css': '', 'old/logo.png': '' });
  const { code, stdout } = await talc(root, ['check', '--against', 'old']);
  expect(stdout).toContain('1 of 2 old addresses are served or redirected: 0 errors, 1 warning');
  expect(code).toBe(0);
});

test('a sitemap index is fetched with its parts, which may be compressed', async () => {
  const bodies = {
    '/sitemap.xml':
      '<sitemapindex><sitemap><loc>https://example.org/en/part.xml.gz</loc></sitemap></sitemapindex>',
    '/en/part.xml.gz': gzipSync(sitemap('/', '/soup/')),
  };
  const server = createServer((request, response) => response.end(bodies[request.url])).listen(
    0,
    '127.0.0.1',
  );
  await once(server, 'listening');
  const { stdout } = await talc(site(), [
    'check',
    '--against',
    `http://127.0.0.1:${server.address().port}/sitemap.xml`,
  ]);
  server.close();
  expect(stdout).toContain('2 of 2 old addresses');
});

test.each([
  [['--against', 'nothing.xml'], 'nothing.xml could not be read: there is no such file'],
  [['--against', 'published/soup.md'], 'holds no address'],
  [['--fix'], '--fix needs --against'],
])('check %j is refused', async (args, message) => {
  expect((await talc(site(), ['check', ...args])).stderr).toContain(message);
});

test.each([
  ['feedAliases', {}],
  ['site.url', { 'talc.config.js': 'module.exports = {};' }],
])('the remedy for a lost feed names %s', async (remedy, files) => {
  const { code, stderr } = await talc(site({ 'old/rss.xml': '', ...files }), ['check', '--against', 'old']);
  expect(stderr).toMatch(new RegExp(`/rss.xml leads nowhere.*\\n.*${remedy}`));
  expect(code).toBe(1);
});
