import { dated, OWN_TEMPLATE, plan } from '../../test/support/plan.js';
import { png } from '../../test/support/site.js';

const SITE = { site: { title: 'Notes', url: 'https://example.org' } };
const page = (title, more) => dated({ title, type: 'page', ...more });
const menuOf = (html) => html.slice(html.indexOf('<nav'), html.indexOf('</nav>'));

async function pageOf(metadata, settings = SITE, files = {}) {
  return (await plan({ 'published/a.md': dated(metadata), ...files }, settings)).text('a.html');
}

test.each([
  [{ summary: 'Short.' }, '<p class="lede">Short.</p>'],
  [{ summary: 'Short.', description: 'Own.' }, '<meta name="description" content="Own.">'],
  [{ authors: '[Bo, Cy]' }, '<bdi>Bo and Cy</bdi>'],
  [{ authors: '[Bo, Cy]' }, '"author":[{"@type":"Person","name":"Bo"},{"@type":"Person","name":"Cy"}]'],
  [{ author: '{ name: <Bo> }' }, '<bdi>&lt;Bo&gt;</bdi>'],
  [{ image: 'c.png' }, '<meta property="og:image" content="https://example.org/c.png">'],
  [{ cover: '{ image: c.png, alt: A cup }' }, '<img src="c.png" alt="A cup"'],
  [{ cover: '{ image: c.png, caption: At home }' }, '<figcaption>At home</figcaption>'],
])('a post with %j shows %s', async (metadata, expected) => {
  expect(await pageOf(metadata, SITE, { 'published/c.png': png(8, 4) })).toContain(expected);
});

describe('a post in another language', () => {
  let text;

  beforeAll(async () => {
    const files = {
      'published/a.md': dated({ translation_key: 'x' }),
      'published/b.md': dated({ title: 'B', lang: 'he', translation_key: 'x' }),
      'published/c.md': dated({ title: 'C', lang: 'de', translation_key: 'x', unlisted: true }),
      'published/about.md': page('About', { translation_key: 'about' }),
      'published/odot.md': page('Odot', { translation_key: 'about', lang: 'he' }),
    };
    ({ text } = await plan(files, { site: { ...SITE.site, labels: { feed: 'Atom' } } }));
  });

  test.each([
    ['its language and direction', 'b.html', '<html lang="he" dir="rtl">'],
    ["the theme's words in it", 'b.html', '>ארכיון<'],
    ['the right plural', 'b.html', '>דקת קריאה אחת<'],
    ['its date in it', 'b.html', 'במרץ'],
    ["the site's own labels", 'b.html', '>Atom<'],
    ["the site's title marked as English", 'b.html', '<bdi lang="en" dir="ltr">Notes</bdi>'],
    ['its language marked in a listing', 'index.html', '<article class="teaser" lang="he" dir="rtl">'],
    ['a link from its translation', 'a.html', '<a href="b.html" hreflang="he" lang="he" dir="rtl">עברית</a>'],
    ['hreflang for its translation', 'b.html', 'hreflang="en" href="https://example.org/a.html">'],
    ['hreflang for itself', 'b.html', 'hreflang="he" href="https://example.org/b.html">'],
  ])('has %s', async (_, path, expected) => {
    expect(await text(path)).toContain(expected);
  });

  test('is not linked from its translations while unlisted', async () => {
    expect(await text('a.html')).not.toContain('c.html');
  });

  test.each([
    ['a.html', ['about.html']],
    ['b.html', ['odot.html']],
    ['c.html', ['about.html']],
  ])('the menu of %s has one version of a page', async (path, expected) => {
    expect(menuOf(await text(path)).match(/about\.html|odot\.html/g)).toEqual(expected);
  });

  test("changes nothing in a site's own templates", async () => {
    const files = { 'post.html': '<!-- talc:site.language --> <!-- talc:publish_date -->' };
    expect(await pageOf({ lang: 'de' }, { ...OWN_TEMPLATE, dateFormat: 'MMMM' }, files)).toBe('en March');
  });
});

describe.each([
  ['post', {}],
  ['page', { type: 'page' }],
])('an unlisted %s', (_, metadata) => {
  let site;

  beforeAll(async () => {
    const hidden = dated({ title: 'Hush', unlisted: true, tags: '[tea, hush]', ...metadata }, 'Hush.');
    const files = { 'published/a.md': dated({ tags: 'tea' }), 'published/hush.md': hidden };
    site = await plan({ ...files, 'static/plain.js': 'talcSearch' }, SITE);
  });

  test('is in no file but its own', async () => {
    const texts = await Promise.all(site.paths.map(site.text));
    expect(site.paths.filter((path, index) => /hush/i.test(path + texts[index]))).toEqual(['hush.html']);
  });

  test('asks not to be indexed', async () => {
    expect(await site.text('hush.html')).toContain('<meta name="robots" content="noindex">');
  });
});

describe('taxonomies', () => {
  const files = { 'published/a.md': dated({ categories: '[Home Cooking]', series: 'Bread' }) };

  test.each([
    ['a.html', '<a href="categories/home-cooking/index.html" rel="tag"><bdi>Home Cooking</bdi></a>'],
    ['index.html', '<a href="series/index.html">Series</a>'],
    ['categories/index.html', '<bdi>Home Cooking</bdi> <small>1</small>'],
    ['series/bread/index.html', '<a href="../../a.html">A</a>'],
    ['series/bread/index.html', 'title="Bread · Notes" href="../../series/bread/feed.xml">'],
  ])('%s has %s', async (path, expected) => {
    const { text } = await plan(files, { ...SITE, taxonomies: ['categories', 'series'] });
    expect(await text(path)).toContain(expected);
  });

  test('one that no post uses has no page', async () => {
    expect((await plan({ 'published/a.md': dated() })).paths.join()).not.toContain('categories');
  });

  test.each([
    ['post', { permalink: '/categories/' }],
    ['redirect', { aliases: '[/categories/]' }],
  ])('a %s keeps an address that their pages would take', async (kind, metadata) => {
    const { site, warnings } = await plan({ ...files, 'published/b.md': dated({ title: 'B', ...metadata }) });
    expect(site.outputs.get('categories/index.html').kind).toBe(kind);
    expect(warnings).toEqual([]);
  });
});

describe('a section of an adopted site', () => {
  let text;

  beforeAll(async () => {
    const files = {
      'content/_index.md': '---\ntitle: Home\n---\nWelcome.',
      'content/posts/_index.md': '---\ntitle: Essays\n---\nLong *reads*.',
      'content/posts/a.md': '---\ntitle: A\ndate: 2024-03-09\n---\nText.',
    };
    ({ text } = await plan(files, { ...SITE, dialect: 'hugo', published: 'content' }));
  });

  test.each([
    ['index.html', '<p>Welcome.</p>'],
    ['posts/index.html', '<h1><bdi>Essays</bdi></h1>'],
    ['posts/index.html', '<p>Long <em>reads</em>.</p>'],
    ['posts/index.html', '>A</a></h2>'],
    ['posts/index.xml', '<guid isPermaLink="true">https://example.org/posts/a/</guid>'],
  ])('%s has %s', async (path, expected) => {
    expect(await text(path)).toContain(expected);
  });
});

describe('the menu', () => {
  test('leaves out a page with nav: false', async () => {
    const html = await pageOf({}, SITE, { 'published/legal.md': page('Legal', { nav: false }) });
    expect(menuOf(html)).not.toContain('Legal');
  });

  test('leaves most of many pages to the archive', async () => {
    const pages = [...'abcdefghijklm'].map((name) => [`published/${name}.md`, page(`Page ${name}`)]);
    const archive = await (await plan(Object.fromEntries(pages))).text('archive/index.html');
    expect(menuOf(archive).match(/>Page \w</g)).toHaveLength(5);
    expect(archive.match(/>Page \w</g)).toHaveLength(13);
  });
});

test.each([
  ['https://example.net/?a&b', '<a href="https://example.net/?a&amp;b" rel="me">'],
  ['mailto:kim@example.org', '<a href="mailto:kim@example.org">'],
  ['/about.html', '<a href="../about.html">'],
])('the footer links to %s', async (address, expected) => {
  const { text } = await plan({}, { site: { links: { Me: address } } });
  expect(await text('archive/index.html')).toContain(`${expected}<bdi>Me</bdi></a>`);
});

test('the partials head and after-post need no other file of the theme', async () => {
  const html = await pageOf({}, SITE, {
    'theme/partials/head.html': '<meta name="mine">',
    'theme/partials/after-post.html': '<p>Reply to <!-- talc:title --></p>',
  });
  expect(html).toContain('<meta name="mine"></head>');
  expect(html).toContain('</article>\n<p>Reply to A</p>');
});

describe('the stylesheet for formulas', () => {
  const files = { 'published/a.md': dated({}, '$x^2$'), 'published/b.md': dated({ title: 'B' }) };
  const markdown = { math: true };
  const link = '<link rel="stylesheet" href="math/math.css">\n</head>';

  test('is linked from a page with a formula, and from no other', async () => {
    const { text } = await plan(files, { markdown });
    expect(await text('a.html')).toContain(link);
    expect(await text('b.html')).not.toContain('math.css');
  });

  test("is linked from a site's own template", async () => {
    const template = '<head><script>"</head>"</script></head><!-- talc:content -->';
    const { text } = await plan({ ...files, 'post.html': template }, { ...OWN_TEMPLATE, markdown });
    expect(await text('a.html')).toContain(`</script>${link}`);
  });

  test('is not shipped to a site with no formula', async () => {
    expect((await plan({ 'published/b.md': dated() }, { markdown })).paths).not.toContain('math/math.css');
  });
});
