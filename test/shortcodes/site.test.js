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
