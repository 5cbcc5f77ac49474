import { git, makeRepository } from '../support/git.js';
import { makeProject, post, writeFiles } from '../support/project.js';
import { talc, talcOk } from '../support/run.js';
import { build, built, DATE, ownTemplates, png, themed } from '../support/site.js';

const BODY = `{{< figure
  src="pie.png"
  caption="A pie" >}}

{{< cook >}}

{{< details >}}

[gone](gone.md)
{{< /details >}}

{{< box
  a="b" >}}

[soup]({{< ref "soup" >}})`;

describe('a site with shortcodes', () => {
  let first;
  let checked;
  beforeAll(async () => {
    const files = {
      'published/a.md': post({ title: 'A', date: DATE }, BODY),
      'published/soup.md': post({ title: 'Hot soup', date: DATE }),
      'published/pie.png': png(4, 2),
      'shortcodes/cook.html':
        '<p>{{ data.cook.name }}</p><link rel="stylesheet" href="%talc:asset:cook.css%">',
      'cook.css': 'p {}',
      'data/cook.yml': 'name: Kim',
      'post.html': '<!-- talc:content --><footer><!-- talc:data.cook.name --></footer>',
    };
    first = await built(ownTemplates(files, { shortcodes: true, permalink: '/:slug/' }));
    checked = await talc(first.root, ['check']);
  });

  test("copies a figure's image", () =>
    expect(first.site['a/index.html']).toContain('<img src="../pie.png" alt="A pie" width="4"'));
  test("copies a shortcode's asset", () => expect(first.site['cook.css']).toBe('p {}'));
  test("links to a shortcode's asset", () =>
    expect(first.site['a/index.html']).toContain('href="../cook.css"'));
  test('resolves ref', () => expect(first.site['a/index.html']).toContain('<a href="../hot-soup/">soup</a>'));
  test('gives data to a shortcode', () => expect(first.site['a/index.html']).toContain('<p>Kim</p>'));
  test('gives data to a template', () =>
    expect(first.site['a/index.html']).toContain('<footer>Kim</footer>'));
  test("reports a broken link at the post's own line", () =>
    expect(checked.stderr).toMatch(/published\/a\.md:14: .*gone\.md/));
  test('names the file to write for an unknown shortcode', () => {
    expect(checked.stderr).toMatch(/published\/a\.md:17: .*"box" is unknown.*\s+Write shortcodes\/box\.html/);
  });

  test('rebuilds a post when its data changes', async () => {
    writeFiles(first.root, { 'data/cook.yml': 'name: Bo' });
    expect((await built({}, { root: first.root })).site['a/index.html']).toContain('<p>Bo</p>');
  });
});

test('without the config key a shortcode is text', async () => {
  const { site } = await built(
    ownTemplates({ 'published/a.md': post({ title: 'A', date: DATE }, '{{< youtube a >}}') }),
  );
  expect(site['a.html']).toBe('<p>{{&#x3C; youtube a >}}</p>\n');
});

test('a wrong call and a broken data file stop the build', async () => {
  const files = {
    'published/a.md': post({ title: 'A', date: DATE }, '{{< figure >}}\n\n{{< cook >}}'),
    'shortcodes/cook.html': '{{ data.cook.name }}',
    'data/cook.json': '{\n"name" }',
  };
  const { code, stderr } = await build(ownTemplates(files, { shortcodes: true }));
  expect(code).toBe(1);
  expect(stderr).toContain('published/a.md:6: the shortcode "figure" needs an image');
  expect(stderr).toContain('data/cook.json:2: is not valid JSON');
});

test("publishing takes along a shortcode's image, template and data, and no others", async () => {
  const root = makeRepository(themed({}, { shortcodes: true }));
  await talcOk(root, ['new', 'Pie']);
  writeFiles(root, {
    'drafts/pie.md': post({ title: 'Pie' }, '{{< figure src="pie.png" >}}\n\n{{< cook >}}'),
    'drafts/pie.png': png(1, 1),
    'shortcodes/cook.html': '{{ data.cook.name }}',
    'shortcodes/unused.html': '',
    'data/cook.yml': 'name: Kim',
    'data/unused.yml': '',
  });
  await talcOk(root, ['publish', 'pie']);
  expect(
    git(root, 'ls-tree', '-r', '--name-only', 'HEAD')
      .split('\n')
      .filter((path) => path.includes('/')),
  ).toEqual(['data/cook.yml', 'published/pie.md', 'published/pie.png', 'shortcodes/cook.html']);
});

test("new --from leaves out a note's comments", async () => {
  const vault = makeProject({ '.obsidian/app.json': '{}', 'Day out.md': 'Sunny %% a private remark %% day' });
  const root = makeProject(themed({}));
  await talcOk(root, ['new', '--from', `${vault}/Day out.md`]);
  const { site } = await built({}, { root, args: ['--drafts'] });
  expect(site['day-out.html']).toMatch(/Sunny +day/);
  expect(Object.values(site).join('')).not.toContain('remark');
});

describe('an Obsidian vault', () => {
  let site;
  let stderr;
  beforeAll(async () => {
    const note = (body, more) => post({ date: DATE, ...more }, body);
    const files = {
      'notes/Day.md': note(
        'Sunny %% zebra %%\n\n[[food/Soup_one]] [[Soup_one#^salt]]\n\n![[Soup_one]]\n\n![[Hidden]]',
      ),
      'notes/food/Soup_one.md': note('A pinch %% zebra %% ^salt\n\n![pot](pot.png)'),
      'notes/food/pot.png': png(1, 1),
      'notes/Hidden.md': note('zebra', { draft: true }),
    };
    const config = { dialect: 'obsidian', published: 'notes', site: { url: 'https://example.com' } };
    ({ site, stderr } = await built(themed(files, config)));
  });
  const day = () => Object.entries(site).find(([path]) => /^day\b/i.test(path))[1];

  test('has no comment or draft in any file', () =>
    expect(Object.entries(site).flat().join('')).not.toContain('zebra'));
  test("labels a link with the note's name", () => expect(day()).toMatch(/<a href="[^"#]+">Soup_one<\/a>/));
  test('links to a block', () => expect(day()).toMatch(/<a href="[^"]+#salt">Soup_one<\/a>/));
  test('gives that block its id', () =>
    expect(Object.values(site).join('')).toContain('<p id="salt">A pinch'));
  test('embeds a note with its picture', () =>
    expect(day()).toMatch(/class="note-embed">\s*<p>A pinch[^]*food\/pot\.png/));
  test('warns of an embedded draft', () => expect(stderr).toMatch(/Day\.md:11: .*links to a draft/));
});

describe('a Jekyll site with odd tags', () => {
  let html;
  let stderr;
  beforeAll(async () => {
    const body =
      '{{ site.email }} [b]({{ site.baseurl }}{% post_url 2020-01-02-b %}){:rel="me"}\n\n{% if %}\n\n{% figure %}\n\n<include layout="a">';
    const files = {
      '_config.yml': 'email: kim at home',
      '_posts/2020-01-01-a.md': post({ title: 'A' }, body),
      '_posts/2020-01-02-b.md': post({ title: 'B' }),
    };
    const config = { dialect: 'jekyll', published: '_posts', site: { url: 'https://example.com/blog' } };
    const result = await built(themed(files, config));
    html = result.site['2020/01/01/a.html'];
    stderr = result.stderr;
  });

  test('prints a key of _config.yml', () => expect(html).toContain('kim at home'));
  test('has its base path once in a link', () =>
    expect(html).toContain('<a href="/blog/2020/01/02/b.html" rel="me">b</a>'));
  test('builds, with a warning for broken Liquid', () =>
    expect(stderr).toMatch(/a\.md:7: .*this Liquid stays as typed/));
  test('builds, with a warning for a wrong call', () =>
    expect(stderr).toMatch(/a\.md:9: .*"figure" needs an image/));
});
