import { noFiles, withOverlay } from '../fs/project-files.js';
import { findOldSite } from './find-old-site.js';

const find = (files) =>
  findOldSite(
    withOverlay(noFiles, new Map(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)]))),
  );

test.each([
  [{ '_config.yml': 'title: A' }, 'Jekyll'],
  [{ '_posts/2020-01-02-a.md': '' }, 'Jekyll'],
  [{ 'hugo.toml': '' }, 'Hugo'],
  [{ 'config.yaml': 'title: A', 'content/a.md': '' }, 'Hugo'],
  [{ 'config/_default/hugo.toml': '', 'content/a.md': '', '.obsidian/app.json': '{}' }, 'Hugo'],
  [{ 'config.toml': 'base_url = "https://a.example"' }, 'Zola'],
  [{ '.obsidian/app.json': '{}' }, 'Obsidian'],
  [{ 'quartz.config.ts': '' }, 'Quartz'],
  [{ 'config.json': '{}' }, undefined],
  [{ 'config.toml': 'port = 1' }, undefined],
  [{ '_config.yml': '', 'package.json': '{"hexo": {}}' }, undefined],
  [{ 'published/a.md': '', '.obsidian/app.json': '{}' }, undefined],
])('%j is a site of %s', (files, tool) => {
  expect(find(files)?.tool).toBe(tool);
});

test.each([
  [{ '_config.yml': 'url: https://a.example/\nbaseurl: /blog/' }, 'https://a.example/blog'],
  [{ '_config.yml': 'url: http://localhost:4000', CNAME: 'a.example\n' }, 'https://a.example'],
  [{ '_config.yml': '---\nurl: https://a.example\n---\n' }, 'https://a.example'],
  [{ 'hugo.toml': 'baseURL = "/"' }, undefined],
  [
    { 'hugo.toml': 'baseURL = "/"', 'config/production/hugo.yaml': 'baseurl: //a.example' },
    'https://a.example',
  ],
  [
    { 'quartz.config.ts': '// baseUrl: "old.example"\n  baseUrl: "a.example/notes",' },
    'https://a.example/notes',
  ],
])('%j is at %s', (files, url) => {
  expect(find(files).config.site.url).toBe(url);
});

test.each([
  ['<feed><entry><id>{{ site.url }}{{ post.id }}</id>', 'http://a.example:id'],
  [
    '<rss><guid isPermaLink="true">{{ post.url | prepend: site.baseurl | prepend: site.url }}</guid>',
    'http://a.example/b:url',
  ],
  ['<rss><guid>{{ post.url | absolute_url }}</guid>', ':url'],
  ['<feed><id>{{ page.url }}</id><id>tag:a.example,2020:{{ post.id }}</id>', 'tag:a.example,2020::id'],
])("Jekyll's feed template %s makes the ids %s", (template, feedId) => {
  const { config } = find({
    '_config.yml': 'url: http://a.example\nbaseurl: /b',
    'atom.xml': `---\n---\n${template}`,
  });
  expect(config.dialectSettings.feedId).toBe(feedId);
});

test("Hugo's newer table of permalinks is read", () => {
  const { config } = find({
    'hugo.toml': '[permalinks.page]\nposts = "/:slug/"\n[permalinks.term]\ntags = "/t/:slug/"',
  });
  expect(config.dialectSettings).toEqual({
    permalinks: { posts: '/:slug/' },
    termPermalinks: { tags: '/t/:slug/' },
  });
});

test('in a vault where some note says publish: true, only such notes are live', () => {
  const { config } = find({ '.obsidian/app.json': '{}', 'a.md': '---\npublish: true\n---\n' });
  expect(config.dialectSettings.explicitPublish).toBe(true);
});

test("a vault's templates are left out", () => {
  expect(find({ '.obsidian/templates.json': '{"folder": "Meta/Templates"}' }).config.exclude).toEqual([
    'Meta/Templates',
  ]);
});

test('an unknown time zone is reported', () => {
  expect(find({ '_config.yml': 'timezone: Mars/Olympus' }).notes[0].message).toContain(
    '"Mars/Olympus" is unknown',
  );
});
