import { check, dated, OWN_TEMPLATE } from '../../../test/support/plan.js';

const NOW = Date.parse('2024-06-01');
const checkPost = (metadata, body, settings) =>
  check({ 'published/a.md': dated(metadata, body) }, settings, NOW);

test.each([
  ['[x](#viewport)', 'a.html has no anchor "#viewport"'],
  ['[x](/nowhere/)', '"/nowhere/" leads to nothing in the site'],
  ['![x](gone.png)', 'the file "gone.png" does not exist'],
  ['![[gone.png]]', '[[gone.png]] names no post or file'],
  ['<<<<<<< HEAD\na\n=======\nb\n>>>>>>> main', 'holds the markers of a git conflict'],
])('%j is one error, at its line', async (body, message) => {
  expect((await checkPost({}, `One\n\n${body}`)).errors).toEqual([`published/a.md:8: ${message}`]);
});

test.each([
  [{}, 'Use [[noreturn]] here', '6: [[noreturn]] names no post or file'],
  [{}, '##Heading', '6: "##Heading" is not a heading here, though the original Talc took it for one'],
  [{}, '{% include a.html %}', '6: the Liquid tag {% include a.html %} stays as text'],
  [{}, '![](//example.net/a.png)', '6: the image "//example.net/a.png" has no alt text'],
  [
    { title: 'Soup # later' },
    '',
    '2: "# later" is part of the title here, though other tools take it for a comment',
  ],
  [{ publish_date: '2099-03-09' }, '', '3: is dated 2099-03-09, in the future, and is live already'],
])('%j with %j is only a warning', async (metadata, body, warning) => {
  expect(await checkPost(metadata, body)).toEqual({ errors: [], warnings: [`published/a.md:${warning}`] });
});

test.each([
  [{}, '#42 was fixed'],
  [{}, '#travel #food'],
  [{}, '<code>m[[1]]</code>'],
  [{}, 'The set {{a, b}}, and $x^{{2}}$'],
  [{}, '<a name="here"></a>[x](#here) [y](#top) [z](#main)'],
  [{}, '<img src="//example.net/a.png" alt="">'],
  [{ title: '"Soup # later"' }, ''],
  [{ title: 'Issue #12' }, ''],
])('%j with %j is no finding', async (metadata, body) => {
  expect(await checkPost(metadata, body)).toEqual({ errors: [], warnings: [] });
});

test.each([
  ['/docs/**', '[x](/docs/a/b.html#c)'],
  ['/docs/', '[x](/docs/a/?q=1)'],
  ['/docs/**', '[x](https://example.org/docs/a)'],
  ['/{api,docs}/**', '![x](/api/a.png)'],
  [/^\/v\d+\//, '[x](/v20/a)'],
])('check.ignore with %s covers %s, and no other link', async (pattern, link) => {
  const settings = { site: { url: 'https://example.org' }, check: { ignore: [pattern] } };
  expect((await checkPost({}, `${link}\n[y](/other)`, settings)).errors).toEqual([
    'published/a.md:7: "/other" leads to nothing in the site',
  ]);
});

describe('a template', () => {
  const withTemplate = (template, body) =>
    check({ 'published/a.md': dated({}, body), 'post.html': template }, OWN_TEMPLATE);

  test('that needs its content has its broken link reported', async () => {
    const { errors } = await withTemplate('{{ content.match("Some")[0].trim() }}\n<a href="gone.html">');
    expect(errors).toEqual(['post.html:2: "gone.html" leads to nothing in the site (on a.html)']);
  });

  test('that throws is reported, beside the broken links of the post', async () => {
    const { errors } = await withTemplate('{{ content.nonesuch() }}', '[x](gone.html)');
    expect(errors).toEqual([
      expect.stringMatching(/^post\.html.*Unable to call/),
      'published/a.md:6: "gone.html" leads to nothing in the site',
    ]);
  });
});
