import { dated, OWN_TEMPLATE, plan } from '../../../test/support/plan.js';
import { redirectPage } from './redirects.js';

const POST = { 'published/a.md': dated({ tags: 'tea' }) };

test.each([
  ['the theme', {}, {}, ['search/engine.js']],
  ['own templates', {}, { ...OWN_TEMPLATE, search: true }, ['search/index-1.js']],
  [
    'a search.js that takes the plain one',
    { 'theme/search.js': 'window.talcSearch = f' },
    {},
    ['search/index-1.js'],
  ],
  ['such a search.js in static/', { 'static/assets/search.js': 'talcSearch = f' }, {}, ['search/index-1.js']],
  [
    'another script that takes the plain one',
    { 'theme/footer.html': '<script>talcSearch = f</script>' },
    {},
    ['search/engine.js', 'search/index-1.js'],
  ],
  ['search off', {}, { search: false }, []],
])('a site with %s gets the index that it reads', async (_, files, settings, expected) => {
  const { paths } = await plan({ ...POST, ...files }, settings);
  expect(paths.filter((path) => /^search\/[^/]*\.js$/.test(path))).toEqual(expected);
});

test('the plain index has its released form', async () => {
  const { text } = await plan(POST, { ...OWN_TEMPLATE, search: true });
  expect(await text('search/index-1.js')).toBe(
    'talcSearch({"part":1,"parts":1,"posts":[{"url":"a.html","title":"A","tags":["tea"],"text":"Some words."}]});\n',
  );
});

test.each([
  [[], ['favicon.svg']],
  [['static/favicon.ico'], ['favicon.ico']],
  [['favicon.png'], ['favicon.png']],
  [['static/apple-touch-icon.png'], ['apple-touch-icon.png', 'favicon.svg']],
])('a site with the icons %j serves and links %j', async (own, expected) => {
  const { paths, text } = await plan({ ...POST, ...Object.fromEntries(own.map((path) => [path, 'x'])) });
  expect(paths.filter((path) => path.includes('icon'))).toEqual(expected);
  const links = [...(await text('tags/index.html')).matchAll(/icon" href="\.\.\/(.*?)"/g)];
  expect(links.map(([, href]) => href).sort()).toEqual(expected);
});

test.each([
  [{}, true],
  [{ sitemap: false }, false],
  [{ sitemap: '{ disable: true }' }, false],
  [{ sitemap: '{ priority: 0.5 }' }, true],
])('a post with %j is in the sitemap: %s', async (metadata, isListed) => {
  const { text } = await plan(
    { 'published/a.md': dated(metadata) },
    { site: { url: 'https://example.org' } },
  );
  expect((await text('sitemap.xml')).includes('/a.html')).toBe(isListed);
});

test.each([
  ['new.html#part', '../new.html#part'],
  ['c#.html', '../c%23.html'],
  ['https://example.net/?a&b', 'https://example.net/?a&amp;b'],
  ['javascript:alert(1)', '../javascript%3Aalert%281%29'],
])('a redirect to %s leads to %s', async (target, href) => {
  const page = redirectPage({ site: {} }, { path: 'old/index.html', target, title: 'A', source: 'a.md' });
  expect(String(await page.read())).toContain(`<a href="${href}">`);
});
