import { dated, OWN_TEMPLATE, plan } from '../../../test/support/plan.js';
import { png } from '../../../test/support/site.js';
import { filesOfPost } from '../files-of-post.js';

const FILES = {
  'published/other.md': dated({ title: 'Trip Plan' }, '## Part\n## The Part'),
  'published/pics/map.png': png(4, 3),
  'published/bg.png': png(1, 1),
  'img/a.png': png(1, 1),
};
const SETTINGS = {
  ...OWN_TEMPLATE,
  links: true,
  permalink: '/:slug/index.html',
  site: { url: 'https://example.org/notes' },
};
const planned = (body) => plan({ ...FILES, 'published/a.md': dated({}, body) }, SETTINGS);

test.each([
  ['[[Trip Plan|the plan]]', '<a href="../trip-plan/index.html">the plan</a>'],
  ['[[other#The Part]]', 'href="../trip-plan/index.html#the-part"'],
  ['![[map.png]]', '<img src="../pics/map.png" alt="map" width="4" height="3"'],
  ['[next](other.md#part)', 'href="../trip-plan/index.html#part"'],
  ['![m](/img/a.png)', 'src="/notes/img/a.png"'],
  ['![m](/notes/img/a.png)', 'src="/notes/img/a.png"'],
  ['![m](https://example.org/notes/img/a.png)', 'src="/notes/img/a.png"'],
  ['![m](http://example.org/notes/img/a.png)', 'src="/notes/img/a.png"'],
  ['<p style="background:url(bg.png)">', 'url(../bg.png)'],
  ['<style>p { background: url("bg.png") }</style>', 'url("../bg.png")'],
  ['<img srcset="bg.png 1x, pics/map.png 2x">', 'srcset="../bg.png 1x, ../pics/map.png 2x"'],
])('%s leads to its target', async (body, html) => {
  expect(await (await planned(body)).text('a/index.html')).toContain(html);
});

test.each([
  '<img srcset="https://cdn.example.net/w_400,q_80/p.jpg 400w">',
  '<a href="//example.net/x">x</a>',
  '<a href="https://example.org/notes/page/">x</a>',
  '<a href="https://example.org/img/a.png">x</a>',
  '<script>f(\'<img src="bg.png">\')</script>',
  '<code>m[[1]]</code>',
])('%s stays as typed, with no warning', async (body) => {
  const { text, warnings } = await planned(body);
  expect(await text('a/index.html')).toContain(body);
  expect(warnings).toEqual([]);
});

describe.each([
  ['<p style="background:url(bg.png)">', 'published/bg.png'],
  ['![m](https://example.org/notes/img/a.png)', 'img/a.png'],
  ['![m](/notes/img/a.png)', 'img/a.png'],
  ['![[map.png]]', 'published/pics/map.png'],
])('the file of %s', (body, source) => {
  test('is copied', async () => {
    expect([...(await planned(body)).site.assets.values()]).toEqual([source]);
  });

  test('is one that the writing commands move with the post', async () => {
    const { site } = await planned(body);
    const { beside, shared } = await filesOfPost(site, site.posts[0].post);
    expect([...beside, ...shared]).toEqual([source]);
  });
});

test.each([
  ['[[Nowhere]]', '[[Nowhere]] names no post or file'],
  ['[x](gone.md)', '"gone.md" is not a post of this site'],
  ['<p style="background:url(gone.png)">', 'the file "gone.png" does not exist'],
])('%s is reported at its line', async (link, message) => {
  expect((await planned(`One\n\n${link}`)).warnings).toEqual([`published/a.md:8: ${message}`]);
});
