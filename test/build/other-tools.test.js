import { join } from 'node:path';
import { git, makeRepository } from '../support/git.js';
import { makeProject, post, read } from '../support/project.js';
import { talc, talcOk } from '../support/run.js';
import { build, built, DATE, ownTemplates, png, themed } from '../support/site.js';

const sidecar = {
  title: 'Kettles, Pots & Pans',
  date: '2020-04-21',
  tags: ['tea', 'tin'],
  articleFile: 'text.md',
  photographerName: 'A <b>',
};

test('a Publisher site', async () => {
  const { site } = await built({
    'talc.config.json': JSON.stringify({
      published: 'articles',
      permalink: '/:year/:month/:slug/',
      slugs: 'publisher',
      pages: { templates: [{ template: 'page.html', tagTemplate: 'tag.html' }] },
    }),
    'page.html': '{{ title }}|{{date}}|{{ tags }}|{{ imageCover }}|{{ photographerName }}|{{ article }}',
    'tag.html': '<a href="../../../tags/{{ tag }}.html">{{ tag }}</a>',
    'articles/kettles/article.config.json': JSON.stringify(sidecar),
    'articles/kettles/text.md': 'Boil *it*.',
    'articles/kettles/cover.jpg': 'jpg',
  });
  expect(site).toEqual({
    '2020/04/kettles-pots--pans/assets/cover.jpg': 'jpg',
    '2020/04/kettles-pots--pans/index.html':
      'Kettles, Pots &amp; Pans|2020-04-21|<a href="../../../tags/tea.html">tea</a><a href="../../../tags/tin.html">tin</a>|assets/cover.jpg|A &lt;b&gt;|<p>Boil <em>it</em>.</p>\n',
  });
});

test('an Article Compiler site', async () => {
  const { site } = await built({
    'talc.config.json': JSON.stringify({
      published: 'articles',
      slugs: 'filename',
      template: 'article_template.html',
      pages: { partials: 'Source' },
    }),
    'article_template.html':
      '<style>a{color}</style><import src="Top.html" />{time}|{mood}|{unknown}|<script>f({title})</script>{article}',
    'Source/Top.html': '<h1>{title}</h1>',
    'articles/long.md': `params\ntitle: A & B\nmood: calm\nendparams\n${'word '.repeat(600)}`,
    'articles/short.md': 'params\ntitle: C\nendparams\nHi',
  });
  expect(site['long.html']).toMatch(
    /^<style>a\{color}<\/style><h1>A &amp; B<\/h1>3 minutes\|calm\|\{unknown}\|<script>f\(\{title}\)<\/script><p>word/,
  );
  expect(site['short.html']).toContain('minutes||{unknown}');
});

describe("Article Compiler's own folder layout", () => {
  let site;
  beforeAll(async () => {
    const article = (params) => `params\n${params}\nendparams\nText`;
    ({ site } = await built({
      'talc.config.json': JSON.stringify({
        published: 'articles',
        permalink: '/articles/:slug.html',
        slugs: 'filename',
        static: 'Source',
        pages: {
          directory: 'article-compiler',
          templates: [
            { template: 'article_template.html' },
            { template: 'article_template_index.html', type: 'listing', filename: 'articles.html' },
          ],
        },
      }),
      'article-compiler/article_template.html': '<import src="Head.html" />{title}',
      'article-compiler/article_template_index.html': '<import src="Head.html"></import>{article_categories}',
      'article-compiler/article_template_index_category.html':
        '<h1>{category_name}</h1>\n<img src="{category_pic}">\n<ul>{category_articles}</ul>',
      'article-compiler/article_template_index_element.html': '<a href="{article_url}">{article_title}</a>',
      'Source/Templates/Head.html': '<link href="a.css">',
      'Source/articles/Templates/Head.html': '<link href="../a.css">',
      'Source/index.html': '<import src="Head.html" />{title}<!-- <import src="Old.html" /> -->',
      'articles/a.md': article('title: Loose'),
      'articles/b.md': article('title: Tea & 1\ncategory: Pots'),
      'articles/c.md': article('title: Tea 2\ncategory: Pots\ncategory_pic: pots/pot.png'),
      'articles/pots/pot.png': png(1, 1),
    }));
  });

  test('has an index by category', () => {
    expect(site['articles.html'].split('\n')).toEqual([
      '<link href="a.css"><h1>Pots</h1>',
      '<img src="pots/pot.png">',
      '<ul><a href="articles/b.html">Tea &amp; 1</a>',
      '<a href="articles/c.html">Tea 2</a></ul>',
      '<h1>Other</h1>',
      '<ul><a href="articles/a.html">Loose</a></ul>',
    ]);
  });
  test("has a category's picture", () => expect(site['pots/pot.png']).toBeDefined());
  test("takes an article's imports from its own folder", () =>
    expect(site['articles/a.html']).toBe('<link href="../a.css">Loose'));
  test('has the imports of a hand-made page in place', () => {
    expect(site['index.html']).toBe('<link href="a.css">{title}<!-- <import src="Old.html" /> -->');
  });
});

describe("Templar's Markdown", () => {
  let html;
  beforeAll(async () => {
    const root = makeProject({
      'a.md':
        '~ title: A\n\n## if/else\n<good>\n    x = 1\n</good>\n#### Deep\n\n<div>\n<mine>\n    kept\n</mine>\n</div>\n',
      'page.html': '{{ table_of_contents }}{{ blocks.all }}',
    });
    ({ stdout: html } = await talcOk(root, ['render', '-s', 'a.md', '-t', 'page.html']));
  });

  test('has a table of contents', () => {
    expect(html).toContain(
      '<ul><li><a href="#if-else">if/else</a><ul><li><a href="#deep">Deep</a></li></ul></li></ul>',
    );
  });
  test("has Templar's heading ids", () => expect(html).toContain('<h2 id="if-else">'));
  test('keeps the id that Talc gave before', () => expect(html).toContain('id="ifelse"'));
  test('has code inside an invented tag', () =>
    expect(html).toContain('<good>\n<pre><code>x = 1\n</code></pre>\n</good>'));
  test('leaves an HTML block alone', () =>
    expect(html).toContain('<div>\n<mine>\n    kept\n</mine>\n</div>'));
});

test("a Publisher heading has Publisher's id too", async () => {
  const { site } = await built(
    ownTemplates(
      { 'published/a.md': post({ title: 'A', date: DATE }, '## Two Words') },
      { slugs: 'publisher' },
    ),
  );
  expect(site['a.html']).toMatch(/id="two-words".*id="twowords"/);
});

test('a Templar site', async () => {
  const { site } = await built({
    'talc.config.js': `module.exports = { slugs: 'filename', variables: { author: 'Kim', mood: 'dull' },
      pages: { directory: ['own', 'common'], templates: [{ template: 'recipe.html' }] },
      rules: [
        { stage: 'post', destination: /pie\\.html$/, apply: (html, { title }) => html.replaceAll('@', title) },
        { stage: 'pre', source: '\\\\.md$', apply: (text, variables) => { variables.seen = 'pre'; return text.replace('tsp', 'teaspoon'); } },
        { stage: 'compile', source: '*.txt', apply: async (text) => '<pre>' + text.trim() + '</pre>' },
      ] };`,
    'own/recipe.html':
      "{% extends 'base.html' %}{% block main %}{{ blocks.crust }}|{{ blocks['all'] }}{% endblock %}",
    'common/recipe.html': 'wrong',
    'common/base.html':
      '{{ title | upper }}|{{ author }}|{{ mood }}|{{ seen }}|{% if hidden %}x{% endif %}{% block main %}{% endblock %}',
    'published/pie.md':
      '~ title: <Pie>\n~ mood: warm\n~ hidden: false\n\n<block steps>\n<block crust>\n1 tsp\n</block crust>\n\n- @\n  <include parts.md:oven>\n</block steps>\n\n```\n<include no.md>\n```\n',
    'parts.md': 'Unused\n<block oven>\n- hot\n</block oven>\n',
    'published/plain.txt': '~ title: Plain\n*as is*\n',
  });
  expect(site).toEqual({
    'pie.html':
      '&lt;PIE&gt;|Kim|warm|pre|<p>1 teaspoon</p>\n|<p>1 teaspoon</p>\n<ul>\n<li><Pie>\n<ul>\n<li>hot</li>\n</ul>\n</li>\n</ul>\n<pre><code>&#x3C;include no.md>\n</code></pre>\n',
    'plain.html': 'PLAIN|Kim|dull|||<pre>*as is*</pre>',
  });
});

test.each([
  [
    { 'published/a.md': '~ title: A\n\n<include b.txt>', 'published/b.txt': '\n<include a.md>' },
    'published/b.txt:2: includes go in a circle',
  ],
  [
    { 'published/a.md': '~ title: A\n<include b.txt:no>', 'published/b.txt': '' },
    'published/a.md:2: published/b.txt has no block "no"',
  ],
  [{ 'published/a.md': '~ title: A\n<block x>' }, 'published/a.md:2: <block x> is never closed'],
  [{ 'published/a.md': '~ title: A', 'post.html': '{{ title }}\n{% if %}' }, 'post.html:2: unexpected token'],
  [
    { 'published/a.md': '~ title: A', 'post.html': '{% include "gone.html" %}' },
    'template not found: gone.html',
  ],
  [{ 'published/a.md': '+++\ntitle = "A"\nx = \n+++\n' }, 'published/a.md:3: this is not valid TOML'],
  [
    { 'published/a/article.config.json': '{\n"articleFile": "../b.md" }' },
    'article.config.json:2: articleFile "../b.md" is not in this folder',
  ],
])('refuses %j', async (files, message) => {
  expect(await build(ownTemplates(files))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(message),
  });
});

test("Jekyll's and Hugo's posts", async () => {
  const files = {
    'content/2019-05-06-dated.md': '---\ntitle: "Dated"\nredirect_from:\n  - /was/\n---\n{% raw %}',
    'content/own.md': post({ title: 'Own', date: DATE, permalink: '/my/place/' }),
    'content/hidden.md': post({ title: 'Hidden', published: false }),
    'content/_index.md': '+++\ntitle = "Section"\n+++\n',
    'content/posts/draft.md': '+++\ntitle = "Draft"\ndraft = true\n+++\n',
    'content/posts/moved.md': '+++\ntitle = "Moved"\ndate = 2020-01-01\nurl = "elsewhere/x.html"\n+++\n',
    'content/posts/bundle/index.md':
      '+++\ntitle = "Bundle"\ndate = 2021-02-03T23:00:00-08:00\nlastmod = 2022-01-01\n+++\n![A](a.png)',
    'content/posts/bundle/a.png': png(2, 2),
  };
  const { site } = await built(
    themed(files, { published: 'content', slugs: 'filename', permalink: '/:folder/:slug/' }),
  );
  expect(
    Object.keys(site).filter((path) => !/^(assets|search|tags|archive|404|robots|index|favicon)/.test(path)),
  ).toEqual([
    'dated/index.html',
    'elsewhere/x.html',
    'my/place/index.html',
    'posts/bundle/a.png',
    'posts/bundle/index.html',
    'was/index.html',
  ]);
  expect(site['dated/index.html']).toMatch(/May 6th, 2019[^]*\{% raw %}/);
  expect(site['posts/bundle/index.html']).toMatch(/February 3rd, 2021[^]*January 1st, 2022/);
});

test.each([
  [
    'a.md',
    '+++\ntitle = "A"\ndraft = true\n+++\nText\n',
    /^\+{3}\ntitle = "A"\npublish_date = "[^"]+"\nupdate_date = "[^"]+"\n\+{3}\nText\n$/,
  ],
  [
    'a.md',
    'params\ntitle: A\nendparams\nText\n',
    /^params\ntitle: A\npublish_date: .+\nupdate_date: .+\nendparams\nText\n$/,
  ],
  ['a.md', '~ title: A\n\nText\n', /^~ title: A\n~ publish_date: .+\n~ update_date: .+\n\nText\n$/],
  [
    'a/article.config.json',
    '{\n  "title": "A",\n  "articleFile": "t.md"\n}\n',
    /^\{\n {2}"title": "A",\n {2}"publish_date": ".+",\n {2}"update_date": ".+",\n {2}"articleFile": "t.md"\n}\n$/,
  ],
])('publish and update edit %s in its own syntax: %j', async (name, text, result) => {
  const folder = name.includes('/') ? { 'drafts/a/t.md': 'Text', 'drafts/a/cover.png': png(1, 1) } : {};
  const root = makeRepository(themed({ [`drafts/${name}`]: text, ...folder }));
  for (const command of ['publish a', 'update start a', 'update finish'])
    await talcOk(root, command.split(' '));
  expect(read(root, 'published', name)).toMatch(result);
  expect(
    git(root, 'ls-files')
      .split('\n')
      .filter((path) => path.includes('/')),
  ).toEqual(
    [name, ...Object.keys(folder).map((path) => path.slice(7))].sort().map((path) => `published/${path}`),
  );
});

test('new --from finds the attachments of an Obsidian vault', async () => {
  const vault = makeProject({
    '.obsidian/app.json': '{}',
    'notes/Day out.md': '---\ntags: [a]\n---\n![[map.png|40]] ![b](../files/b.png)',
    'files/map.png': png(80, 20),
    'files/b.png': png(1, 1),
  });
  const root = makeProject(themed({}));
  await talcOk(root, ['new', '--from', join(vault, 'notes/Day out.md')]);
  const { site, stderr } = await built({}, { root, args: ['--drafts'] });
  expect(site['day-out.html']).toContain(
    '<img src="day-out/map.png" alt="map" width="40" height="10" loading="lazy"> <img src="day-out/files/b.png"',
  );
  expect(stderr).not.toContain('warning');
});

describe('render', () => {
  const files = {
    'pie.md': '~ title: Pie\n\n**Hot**\n',
    'plain.md': '*Hi*',
    't/page.html': "{{ title }}{{ who }}:{{ blocks['all'] }}",
    'conf/c.json': '{ "variables": { "who": "!" }, "pages": { "directory": "../t" } }',
  };

  test.each([
    ['-s plain.md', '<p><em>Hi</em></p>\n'],
    ['-s pie.md -t t/page.html', 'Pie:<p><strong>Hot</strong></p>\n'],
    ['-c conf/c.json -t page.html', '!:'],
    ['-c conf/c.json -s pie.md -t page.html -d out.html --print', 'Pie!:<p><strong>Hot</strong></p>\n'],
  ])('%s', async (args, html) => {
    expect((await talcOk(makeProject(files), ['render', ...args.split(' ')])).stdout).toBe(html);
  });

  test('writes a destination, but never over its source', async () => {
    const root = makeProject(files);
    await talcOk(root, ['render', '-s', 'plain.md', '-d', 'out/a.html']);
    expect(await talc(root, ['render', '-s', 'plain.md', '-d', 'plain.md'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('is one of the files being read'),
    });
    expect(read(root, 'out/a.html')).toBe('<p><em>Hi</em></p>\n');
    expect(read(root, 'plain.md')).toBe('*Hi*');
  });

  test('explains a config.py', async () => {
    const root = makeProject({
      'config.py':
        "config = ConfigBuilder().add_template_dirs(os.path.join('a', 'b'), 'c').add_variable('k', 'v').build()",
    });
    const { code, stderr } = await talc(root, ['render', '-c', 'config.py', '-s', 'x.md']);
    expect(code).toBe(1);
    expect(stderr).toMatch(/directory: \["a\/b","c"][^]*variables: \{"k":"v"}/);
  });
});
