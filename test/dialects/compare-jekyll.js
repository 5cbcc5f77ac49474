import { buildBoth, describeWith, feedIds, sourcesOf, yaml } from './adopt.js';

const FILES = {
  '_posts/2020-01-02-a--b.md': yaml('title: Two hyphens'),
  '_posts/2020-01-03-No Title, (really)!.markdown': yaml(),
  '_posts/2020-1-4-wait...what.md': yaml('title: Dots'),
  '_posts/2020-01-05-café-日本.md': yaml('categories: Food Drink', 'tags: ruby web'),
  '_posts/2020-01-06-one.md': yaml('category: Two Words', 'slug: Own Slug'),
  '_posts/2020-01-07-list.md': yaml('categories: [B, a, b] # twice'),
  '_posts/2020-01-08-offset.md': yaml('date: 2020-01-08 23:30:00 -0800'),
  '_posts/2020-01-09-bare.md': yaml('date: 2020-01-09 01:00:00'),
  '_posts/2020-01-10-quoted.md': yaml('date: "2020-01-10 01:00:00"'),
  '_posts/2020-01-11-minutes.md': yaml('date: 2020-01-11 01:00'),
  '_posts/2020-01-12-named-zone.md': yaml('date: 2020-01-12 22:00:00 EST'),
  '_posts/2020-01-14-stray.md': yaml('date: 2020-01-14 18:30:22 2020 -0800'),
  '_posts/2021-01-01-own.md': yaml('permalink: /my/:year/own'),
  '_posts/2021-01-02-escaped.md': yaml('permalink: /a%20b/x.aspx/'),
  '_posts/2021-01-03-hidden.md': yaml('published: false'),
  '_posts/2021-01-04-imported.html': yaml('title: From WordPress'),
  '_posts/trips/2021-02-01-deep.md': yaml(),
  '_posts/undated.md': yaml('date: 2021-03-01'),
  '_posts/2999-01-01-future.md': yaml(),
  'Notes/Tech/_posts/2021-04-01-outer.md': yaml('categories: more'),
  '_drafts/idea.md': yaml(),
  '_guides/Set Up/First.md': yaml('title: First'),
  '_guides/index.md': yaml('title: Guides'),
  '_guides/map.png': 'map',
  '_private/secret.md': yaml(),
  '_pages/now.md': yaml('permalink: /now/'),
  '_pages/_partial.md': yaml(),
  'about.md': yaml('title: About', 'draft: true'),
  'projects/index.html': yaml(),
  'projects/Old One.md': yaml(),
  'plain.md': 'No front matter.',
  'hand.html': '<p>By hand</p>',
  'img/a b.png': 'picture',
  'img/c%20d.png': 'escaped',
  'static/kept.txt': 'kept',
  'scripts/run.sh': 'run',
  'notes.bak': 'old',
  '.secret': 'secret',
  '.well-known/security.txt': 'contact',
};

const SHARED = `url: https://example.org
plugins: [jekyll-feed]
feed: { path: atom.xml, posts_limit: 50 }
include: [_pages, .well-known]
exclude: [scripts/, "*.bak"]
`;

export const CONFIGS = {
  'the default permalink': 'collections: { guides: { output: true }, private: { output: false } }',
  'pretty, a time zone, a baseurl and defaults': `permalink: pretty
timezone: America/Los_Angeles
baseurl: /blog
collections: { guides: { output: true } }
defaults:
  - { scope: { path: _posts/trips, type: posts }, values: { categories: [travel] } }
  - { scope: { path: "projects/*.md" }, values: { permalink: "/p/:basename:output_ext" } }
`,
  'every other placeholder': `timezone: Asia/Tokyo
permalink: /:slugified_categories/:short_year/:i_month-:i_day/:y_day/:w_year:week:w_day/:short_month_:long_day/:hour:minute:second/:slug
collections: { guides: { output: true, permalink: "/:collection/:name/" } }
`,
};

/** Declares the tests that build the site under each of these configs, with Jekyll and with Talc. */
export function compareWithJekyll(names) {
  describeWith('jekyll').each(names)('against Jekyll, with %s', (name) => {
    let both;
    beforeAll(async () => {
      both = await buildBoth({ ...FILES, '_config.yml': SHARED + CONFIGS[name] }, 'jekyll', [
        'build',
        '--disable-disk-cache',
      ]);
    });

    test('each post and page is at the same address, and no other is built', () => {
      expect(sourcesOf(both.site)).toEqual(sourcesOf(both.old));
    });

    test('every file that Jekyll writes is written', () => {
      expect(Object.keys(both.old).filter((path) => !(path in both.site))).toEqual([]);
    });

    test('what Jekyll keeps private is not served', () => {
      expect(Object.keys(both.site).filter((path) => /secret|run\.sh|\.bak|config/.test(path))).toEqual([]);
    });

    test("the old feed's entries keep their ids", () => {
      expect(feedIds(both.site['atom.xml'])).toEqual(feedIds(both.old['atom.xml']));
    });
  });
}
