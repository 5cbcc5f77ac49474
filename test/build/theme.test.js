import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { XMLParser } from 'fast-xml-parser';
import Parser from 'rss-parser';
import { makeProject, post, writeFiles } from '../support/project.js';
import { talc, talcOk } from '../support/run.js';
import { built, DATE, ownTemplates, png, themed } from '../support/site.js';

const dated = (title, more, body) => post({ title, publish_date: DATE, ...more }, body);
const POSTS = {
  ...Object.fromEntries(
    Array.from({ length: 11 }, (_, n) => [
      `published/p${n}.md`,
      post({ title: `P${n}`, publish_date: `20${10 + n}-01-01`, tags: 'tea' }),
    ]),
  ),
  'published/about.md': post({ title: 'About', type: 'page' }),
  'published/trip/index.md': dated(
    'Trip </script>',
    {
      slug: 'trip',
      photographerName: 'Kim',
      photographerUrl: 'javascript:alert(1)',
      aliases: '[/old/, /older.html]',
      toc: true,
    },
    '## A\n### B\n[p](../p1.md)',
  ),
  'published/trip/cover.png': png(8, 4),
  'static/.well-known/x.txt': 'x',
};

describe('a site with the theme', () => {
  let site, root;
  beforeAll(
    async () =>
      ({ site, root } = await built(
        themed(POSTS, { site: { title: 'Notes', url: 'https://example.org/n', author: 'Kim' } }),
      )),
  );

  test('has every kind of page, and passes a strict check', async () => {
    expect(Object.keys(site).filter((path) => !/^p\d|^search\/(posts|terms)/.test(path))).toEqual([
      ...[
        '.well-known/x.txt',
        '404.html',
        'about.html',
        'archive/index.html',
        'assets/search.js',
        'assets/talc.css',
        'assets/trip/cover.png',
        'favicon.svg',
        'feed.json',
        'feed.xml',
        'index.html',
      ],
      ...[
        'old/index.html',
        'older.html',
        'page/2/index.html',
        'robots.txt',
        'search/engine.js',
        'search/index.html',
        'sitemap.xml',
        'tags/index.html',
      ],
      ...['tags/tea/feed.xml', 'tags/tea/index.html', 'tags/tea/page/2/index.html', 'trip.html'],
    ]);
    expect((await talc(root, ['check', '--strict'])).stderr).toBe('');
    expect(site['assets/talc.css'].length).toBeLessThan(15_000);
  });

  test('a standalone page is in the navigation, and in no listing or feed', () => {
    expect(site['index.html'].match(/about\.html/g)).toHaveLength(1);
    expect(site['feed.xml'] + site['archive/index.html'].split('<main')[1]).not.toContain('about.html');
  });

  test('a post has its cover, contents, neighbours and structured data, with its metadata as text', () => {
    const page = site['trip.html'];
    expect(page).toContain(
      '<img src="assets/trip/cover.png" alt="" width="8" height="4">\n<figcaption>Photo: Kim</figcaption>',
    );
    expect(page).toContain('<ol><li><a href="#a">A</a><ol><li><a href="#b">B</a></li></ol></li></ol>');
    expect(page).toContain('<a href="p10.html" rel="prev">');
    expect(page).toContain('<link rel="canonical" href="https://example.org/n/trip.html">');
    expect(JSON.parse(/ld\+json">(.*?)<\/script>/.exec(page)[1])).toMatchObject({
      headline: 'Trip </script>',
      datePublished: '2024-03-09T10:00:00Z',
      author: { name: 'Kim' },
    });
    expect(site['old/index.html']).toContain('content="0; url=../trip.html"');
    expect(site['404.html']).toContain('href="/n/assets/talc.css"');
  });

  test('other parsers read the feeds and the sitemap', async () => {
    const feed = await new Parser().parseString(site['feed.xml']);
    expect(feed.title).toBe('Notes');
    expect(feed.items).toHaveLength(12);
    expect(feed.items[0]).toMatchObject({
      link: 'https://example.org/n/trip.html',
      isoDate: '2024-03-09T10:00:00.000Z',
      content: expect.stringContaining('href="https://example.org/n/p1.html"'),
    });
    expect(JSON.parse(site['feed.json']).items.map(({ url }) => url)).toEqual(
      feed.items.map(({ link }) => link),
    );
    const locations = new XMLParser().parse(site['sitemap.xml']).urlset.url.map(({ loc }) => loc);
    expect(locations).toEqual(
      expect.arrayContaining([
        'https://example.org/n/',
        'https://example.org/n/tags/tea/',
        'https://example.org/n/about.html',
      ]),
    );
    expect(locations.join()).not.toMatch(/404|old/);
  });
});

test('with no config at all, what needs an address is left out, with one hint', async () => {
  const { site, stderr } = await built({ 'published/a.md': dated('Index') });
  expect(Object.keys(site).join()).not.toMatch(/feed|sitemap/);
  expect(site['index.html']).toContain('<a href="index.1.html">Index</a>');
  expect(site['index.html']).not.toMatch(/canonical|feed\.xml/);
  expect(stderr.match(/site\.url/g)).toHaveLength(1);
});

test('language, labels, accent and stylesheet', async () => {
  const settings = {
    site: { language: 'he', accent: '#123456', stylesheet: 'my.css', labels: { archive: 'ארכיון' } },
  };
  const { site } = await built(themed({ 'published/a.md': dated('A'), 'my.css': 'p {}' }, settings));
  for (const part of ['<html lang="he" dir="rtl">', 'במרץ', '--accent: #123456', 'href="my.css"', '>ארכיון<'])
    expect(site['a.html']).toContain(part);
  expect(site['my.css']).toBe('p {}');
});

test('eject changes nothing until a file is edited, and never overwrites', async () => {
  const { site, root } = await built(themed(POSTS));
  await talcOk(root, ['eject']);
  expect((await built({}, { root })).site).toEqual(site);
  writeFiles(root, { 'theme/footer.html': 'Mine' });
  rmSync(join(root, 'theme/home.html'));
  expect((await built({}, { root })).site['index.html']).toMatch(/Mine\n$/);
  expect(JSON.parse((await talcOk(root, ['eject', '--json'])).stdout).written).toEqual(['theme/home.html']);
});

test("a site's own templates get no extras unasked, and every variable", async () => {
  const body = '> [!NOTE]\n\n![i](i.png) [[b]] [b](b.md)\n\n```js\nlet a\n```';
  const files = { 'published/a.md': dated('A', {}, body), 'published/i.png': png(1, 1), 'static/x': '' };
  expect((await built(ownTemplates(files, { site: { url: 'https://example.org' } }))).site).toEqual({
    'a.html':
      '<blockquote>\n<p>[!NOTE]</p>\n</blockquote>\n<p><img src="i.png" alt="i"> [[b]] <a href="b.md">b</a></p>\n<pre><code class="language-js">let a\n</code></pre>\n',
  });

  const variables = ['url', 'root', 'excerpt', 'word_count', 'reading_time', 'next.title', 'site.title']
    .map((name) => `<!-- talc:${name} -->`)
    .join('|');
  const posts = {
    'published/a.md': post(
      { title: 'A', publish_date: '2020-01-01' },
      `It's *one* — two\n\n${'word '.repeat(398)}`,
    ),
    'published/b.md': dated('B', { excerpt: 'Mine' }, '雨'.repeat(801)),
    'published/c.md': post({ title: 'C', publish_date: '2025-01-01' }, 'ฉันกินข้าว'),
  };
  const { site } = await built(
    ownTemplates(
      { 'post.html': variables, ...posts },
      { permalink: '/:year/:slug/', site: { title: 'S', url: 'https://example.org' }, feeds: true },
    ),
  );
  expect(site).toMatchObject({
    '2020/a/index.html': '2020/a/|../../|It&#39;s one — two|401|3|B|S',
    '2024/b/index.html': '2024/b/|../../|Mine|801|3|C|S',
    '2025/c/index.html': '2025/c/|../../|ฉันกินข้าว|3|1||S',
    'feed.xml': expect.stringContaining('<entry>'),
  });
});

describe('check', () => {
  test('finds each kind of slip, with file and line', async () => {
    const lines = [
      '[a](nowhere.html)',
      '[b](b.md#gone) [fine](b.md#here) [web](https://example.net/x)',
      '[c](../drafts/c.md)',
      '![d](lost.png)',
      '![](i.png)',
      '#Heading',
      '{% include x %} {{< fig >}} `{{ code }}`',
      '[top](#none)',
    ];
    const root = makeProject(
      ownTemplates(
        {
          'post.html': '<!-- talc:content -->\n<a href="missing.html">x</a>',
          'published/a.md': dated('A', {}, lines.join('\n\n')),
          'published/b.md': dated('B', {}, '## Here'),
          'published/same1.md': dated('Same'),
          'published/same2.md': dated('Same'),
          'published/i.png': png(1, 1),
          'drafts/c.md': dated('C'),
        },
        { links: true },
      ),
    );
    const { code, stdout } = await talc(root, ['check', '--json']);
    const { errors, warnings } = JSON.parse(stdout);
    const brief = (problems) =>
      problems.map(({ file, line, message }) => `${file}:${line} ${message.slice(0, 34)}`);
    expect(code).toBe(1);
    expect(brief(errors)).toEqual([
      'post.html:2 "missing.html" leads to nothing in',
      'published/a.md:6 "nowhere.html" leads to nothing in',
      'published/a.md:8 b.html has no anchor "#gone"',
      'published/a.md:10 "../drafts/c.md" links to a draft',
      'published/a.md:12 the file "lost.png" does not exist',
      'published/a.md:20 a.html has no anchor "#none"',
    ]);
    expect(brief(warnings)).toEqual([
      'published/a.md:14 the image "i.png" has no alt text',
      'published/a.md:16 "#Heading" is not a heading here, ',
      'published/a.md:18 the Liquid tag {% include x %} sta',
      'published/a.md:18 the shortcode {{< fig >}} stays as',
      'published/same1.md:2 2 pages want same.html: published/',
    ]);
  });

  test('a warning fails only with --strict', async () => {
    const root = makeProject(themed({ 'published/a.md': dated('A', {}, '{% include x %}') }));
    expect((await talc(root, ['check'])).code).toBe(0);
    expect(await talc(root, ['check', '--strict'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('the Liquid tag'),
    });
  });
});
