import { buildBoth, describeWith, feedIds, mark, sourcesOf, yaml } from './adopt.js';

const DATE = 'date: 2020-03-01';

const FILES = {
  'layouts/_default/single.html': '{{ .Content }}',
  'layouts/_default/list.html': '{{ .Content }}',
  'content/_index.md': yaml('title: Home'),
  'content/about.md': yaml('title: About', DATE),
  'content/posts/My-Post.md': yaml('title: "A/B: c. D?"', DATE, 'tags: [Go, "C++", Two  Words, É.x]'),
  "content/posts/It's (é) a--b - c_d.v2.md": yaml(
    'title: Odd',
    DATE,
    'categories: ["A, b"]',
    'series: [One]',
  ),
  'content/posts/slug.md': yaml('title: Slug', 'slug: Two Words', 'date: 2020-03-01T23:30:00-08:00'),
  'content/posts/plus.md': yaml('title: C++ & Go tips, 100%', DATE),
  'content/posts/escaped.md': yaml('title: Escaped', DATE, 'slug: "%c2%abst%c3%b8rst"'),
  'content/posts/url.md': yaml('title: Url', DATE, 'url: /Own/Place'),
  'content/posts/file.md': yaml('title: File', DATE, 'url: old/file.html'),
  'content/posts/later.md': yaml('title: Later', 'publishDate: 2020-05-06', 'date: 2019-12-31'),
  'content/posts/only-publish.md': yaml('title: Only', 'PublishDate: 2020-05-07'),
  'content/posts/2021-04-05-Dated/index.md': yaml('title: Bundle', 'aliases: [Old, /Abs/x.html, ../up/]'),
  'content/posts/2021-04-05-Dated/part.md': yaml('title: A resource'),
  'content/posts/2021-04-05-Dated/img/A b.png': 'picture',
  'content/posts/Loose.png': 'loose',
  'content/posts/deep/er.md': yaml('title: Deeper', DATE),
  'content/posts/toml.md': (path) =>
    `+++\nTitle = "Toml"\ndate = 2020-06-01T00:30:00+02:00\n+++\n${mark(path)}\n`,
  'content/posts/json.md': (path) => `{\n"title": "Json }", "date": "2020-06-02"\n}\n${mark(path)}\n`,
  'content/posts/page.html': yaml('title: Html', DATE),
  'content/posts/raw.html': '<p>Raw</p>',
  'content/posts/hello.fr.md': yaml('title: Bonjour', DATE),
  'content/posts/draft.md': yaml('title: Draft', DATE, 'draft: true'),
  'content/posts/future.md': yaml('title: Future', 'date: 2999-01-01'),
  'content/posts/expired.md': yaml('title: Expired', DATE, 'expiryDate: 2020-04-01'),
  'content/posts/headless/index.md': yaml('title: Headless', 'headless: true'),
  'content/posts/skip.tmp.md': yaml('title: Ignored', DATE),
  'content/docs/Sub Two/_index.md': yaml('title: Sub'),
  'content/docs/Sub Two/a.md': yaml('title: A'),
  'content/docs/Sub Two/R.png': 'resource',
  'content/private/_index.md': yaml('title: Private', 'draft: true'),
  'content/private/a.md': yaml('title: Below a draft'),
  'static/img/Logo.png': 'logo',
  'themes/plain/static/img/Logo.png': "the theme's logo",
  'themes/plain/static/img/avatar.png': 'avatar',
};

const SHARED = `baseURL = "https://example.org/blog/"
theme = "plain"
ignoreFiles = ['\\.tmp\\.md$']
disableKinds = ["sitemap"]
`;

export const CONFIGS = {
  'the defaults': '',
  'uglyURLs and kept case': 'uglyURLs = true\ndisablePathToLower = true\nremovePathAccents = true',
  'permalinks, dates from names and taxonomies': `timeZone = "Asia/Tokyo"
[frontmatter]
date = [":filename", ":default"]
[permalinks]
posts = "/:year/:month/:day/:monthname/:yearday/:06/:slug/"
tags = "/t/:slug/"
docs = "/:sections[last]/:filename/"
[taxonomies]
tag = "tags"
series = "series"`,
  'two languages': '[languages.en]\nweight = 1\n[languages.fr]\nweight = 2',
};

/** Declares the tests that build the site under each of these configs, with Hugo and with Talc. */
export function compareWithHugo(names) {
  describeWith('hugo').each(names)('against Hugo, with %s', (name) => {
    let both;
    beforeAll(async () => {
      both = await buildBoth({ ...FILES, 'config.toml': SHARED + CONFIGS[name] }, 'hugo', ['--quiet']);
    });

    test('each post and page is at the same address, and no other is built', () => {
      expect(sourcesOf(both.site)).toEqual(sourcesOf(both.old));
    });

    test('every file that Hugo writes is written', () => {
      expect(Object.keys(both.old).filter((path) => !(path in both.site))).toEqual([]);
    });

    test("the old feed's entries keep their ids", () => {
      // Hugo's feed holds the pages too, and Talc's only the posts.
      const posts = feedIds(both.old['index.xml']).filter((id) => !/\/(about|sub-two)/i.test(id));
      expect(feedIds(both.site['index.xml'])).toEqual(expect.arrayContaining(posts));
    });
  });
}
