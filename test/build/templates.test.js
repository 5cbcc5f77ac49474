import fc from 'fast-check';
import { noFiles, withOverlay } from '../../src/fs/project-files.js';
import { dateFormatter } from '../../src/content/format-date.js';
import { Diagnostics } from '../../src/diagnostics/diagnostics.js';
import { loadTemplate } from '../../src/template/load-template.js';
import { post } from '../support/project.js';
import { build, built, DATE, ownTemplates } from '../support/site.js';

const tag = (text) => `<!-- talc:${text} -->`;

describe('the Talc language', () => {
  const when = (condition) => `${tag(`if:[${condition}]`)}yes${tag('else')}no${tag('endif')}`;
  const cases = [
    [tag('title'), 'A &lt;b&gt; &amp; $&amp; &quot;c&quot;'],
    [tag('raw:title'), 'A <b> & $& "c"'],
    [tag('json:title'), '"A \\u003cb\\u003e \\u0026 $\\u0026 \\"c\\""'],
    [tag('json:tags'), '["x","y"]'],
    [tag('tags'), 'x,y'],
    [tag('author.name'), 'Kim'],
    [tag('nothing') + tag('constructor') + tag('author.__proto__'), ''],
    [tag('publish_date'), '9 Mar'],
    [tag('date:publish_date:[EEEE HH:mm]'), 'Saturday 10:00'],
    [tag('date:event:[yyyy]'), '1999'],
    [tag('code'), 'process.exit(3)'],
    [tag('trick'), '&lt;!-- talc:title --&gt;'],
    [when("'2010-01-01' < publish_date"), 'yes'],
    [when("publish_date < '2024-03-09 10:00:01'"), 'yes'],
    [when("publish_date >= '2025'"), 'no'],
    [when('rating > 9'), 'yes'],
    [when('9 >= rating'), 'no'],
    [when('rating <= 10'), 'yes'],
    [when('rating === 10.0'), 'yes'],
    [when("version === '1.1'"), 'no'],
    [when("code !== 'a > b'"), 'yes'],
    [when("nothing !== 'x'"), 'no'],
    [when('flag'), 'no'],
    [when('flag === false'), 'yes'],
    [`${tag('for:tags')}${tag('if:[rating]')}(${tag('content')})${tag('endif')}${tag('endfor')}`, '(x)(y)'],
    [`${tag('if:[title]')}${tag('content')}${tag('endif')}`, '<p>Some words.</p>\n'],
  ];
  const metadata = {
    title: 'A <b> & $& "c"',
    slug: 'a',
    publish_date: DATE,
    tags: 'X , y',
    author: '{ name: Kim }',
    rating: 10,
    version: '1.10',
    flag: false,
    event: '1 May 1999',
    code: 'process.exit(3)',
    trick: tag('title'),
  };
  let printed;
  beforeAll(async () => {
    const { site } = await built(
      ownTemplates(
        { 'post.html': cases.map(([template]) => template).join('|'), 'published/a.md': post(metadata) },
        { dateFormat: 'd MMM' },
      ),
    );
    printed = site['a.html'].split('|');
  });
  test.each(cases.map((each, index) => [...each, index]))('%s prints %j', (_, result, index) => {
    expect(printed[index]).toBe(result);
  });
});

test('every error of every template is reported together, with its line', async () => {
  const { code, stderr } = await build(
    ownTemplates({
      'post.html': [
        tag('for:tags'),
        tag('if:[a < b]'),
        tag('endif'),
        tag('import:gone.html'),
        tag('import:loop.html'),
      ].join('\n'),
      'loop.html': `\n${tag('import:post.html')}`,
      'list.html': `${tag('endif')}\n${tag("if:['a' === 'b']")}${tag('endif')}\n${tag('asset:no-such.css')}`,
    }),
  );
  expect(code).toBe(1);
  expect(
    stderr
      .split('\n')
      .filter((line) => /^\S/.test(line))
      .sort(),
  ).toEqual([
    'list.html:1: talc:endif closes nothing',
    "list.html:2: ['a' === 'b'] is not a valid condition",
    'list.html:3: ReferenceError: the asset "no-such.css" does not exist',
    'loop.html:2: imports go in a circle: post.html → loop.html → post.html',
    'post.html:1: talc:for is never closed',
    'post.html:2: [a < b] is not a valid condition',
    'post.html:4: cannot find the template "gone.html" in ./',
  ]);
});

test('partials come from pages.partials first, and their assets work from any depth', async () => {
  const { site } = await built({
    'talc.config.json': JSON.stringify({
      pages: { directory: 't', partials: 'bits', templates: [{ template: 'post.html' }] },
    }),
    't/post.html': `${tag('import:my-head.html')}${tag('import:foot.html')} /${tag('asset:my-style.css')} ${tag('image')}`,
    'bits/my-head.html': `"${tag('asset:my-style.css')}"`,
    't/my-head.html': 'wrong',
    't/foot.html': 'foot',
    'my-style.css': 'css',
    'a.png': 'png',
    'published/sub/a.markdown': post({
      title: 'A',
      slug: 'deep/a',
      publish_date: DATE,
      image: '%talc:asset:a.png%',
    }),
  });
  expect(site).toEqual({
    'deep/a.html': '"../my-style.css"foot /my-style.css ../a.png',
    'my-style.css': 'css',
    'a.png': 'png',
  });
});

describe('listings', () => {
  const posts = {
    'published/1.md': post({ title: 'banana', publish_date: '2023-12-01', kind: 'fruit' }, 'B'),
    'published/2.md': post({ title: 'Cherry', publish_date: '2024-02-01', kind: 'fruit' }, 'C'),
    'published/3.md': post({ title: 'Éclair', publish_date: '2024-02-01', kind: 'cake' }, 'E'),
    'published/4.md': post(
      { title: 'apple', publish_date: '2020-01-01', update_date: '2025-01-01', kind: 'fruit' },
      'A',
    ),
  };
  const listing = async (entry, template) => {
    const config = `module.exports = { dateFormat: 'd MMMM', slugs: 'unicode', pages: { templates: [{ template: 'l.html', type: 'listing', ${entry} }] } };`;
    return (await built({ ...posts, 'talc.config.js': config, 'l.html': template })).site;
  };
  const each = (inner) => `${tag('for:files')}${inner} ${tag('endfor')}`;

  test.each([
    ['', 'Cherry Éclair banana apple '],
    ["sortBy: ['title']", 'apple banana Cherry Éclair '],
    ["sortBy: ['update_date']", 'apple Cherry Éclair banana '],
    ["sortBy: ['kind', 'publish_date']", 'Éclair Cherry banana apple '],
  ])('sorts by {%s}', async (entry, titles) => {
    expect((await listing(entry, each(tag('title'))))['index.html']).toBe(titles);
  });

  test("an async transformer's files keep their dates and content", async () => {
    const transformer =
      'transformer: async (files) => [{ filename: "x/y.html", files: files.map((file) => ({ ...file, title: file.publish_date + "/" + file.word_count })) }]';
    const site = await listing(
      transformer,
      each(
        `${tag("if:[publish_date < '2021-01-01']")}${tag('title')} ${tag('href')} ${tag('content')}${tag('endif')}`,
      ),
    );
    expect(site['x/y.html'].trim()).toBe('1 January/1 ../apple.html <p>A</p>');
  });

  test('groupBy and paginate need no transformer', async () => {
    const site = await listing(
      "groupBy: 'kind', paginate: 2",
      `${tag('group')} ${tag('pagination.page')}/${tag('pagination.pages')} ${tag('pagination.next')} ${each(tag('title'))}`,
    );
    expect(site).toMatchObject({
      'kind/cake/index.html': 'cake 1/1  Éclair ',
      'kind/fruit/index.html': 'fruit 1/2 ../../kind/fruit/page/2/index.html Cherry banana ',
      'kind/fruit/page/2/index.html': 'fruit 2/2  apple ',
    });
  });
});

test("any template renders, or gives an author's error", async () => {
  const directives = [
    'for:a',
    'for:',
    'endfor',
    'if:[a]',
    'if:[a > 1]',
    "if:['",
    'else',
    'endif',
    'a',
    'a.b',
    'json:a',
    'date:s:[d]',
    'date:a:[j]',
    'import:t',
    'asset:x',
  ];
  const fragments = [
    ...directives.map(tag),
    '<!-- talc:',
    '-->',
    '{a}',
    '{',
    '<import src="t" />',
    '<script>',
    '%talc:asset:',
    '\n',
    'x',
  ];
  const formatDate = await dateFormatter();
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.constantFrom(...fragments)),
      fc.constantFrom('talc', 'braces'),
      async (parts, engine) => {
        const diagnostics = new Diagnostics();
        const files = withOverlay(noFiles, new Map([['t', Buffer.from(parts.join(''))]]));
        const host = {
          files,
          directories: ['.'],
          diagnostics,
          formatDate,
          useAsset: (name) => name,
          isVariable: () => true,
        };
        const template = await loadTemplate(host, { template: 't', engine }, {});
        const html =
          diagnostics.errors.length === 0
            ? diagnostics.attempt(() => template.render([{ a: ['1', { b: 2 }], s: 'x' }], { root: '' }))
            : undefined;
        expect(
          typeof html === 'string' || diagnostics.errors.every(({ file, remedy }) => file === 't' && remedy),
        ).toBe(true);
      },
    ),
    { seed: 9, numRuns: 1000 },
  );
});
