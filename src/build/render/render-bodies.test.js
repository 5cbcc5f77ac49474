import { dated, OWN_TEMPLATE, plan } from '../../../test/support/plan.js';

const page = async (body, settings) =>
  (await plan({ 'published/a.md': dated({}, body) }, settings)).text('a.html');
const TWO = {
  'published/a.md': dated({}),
  'published/b.md': dated({ title: 'B', publish_date: '2024-03-10' }),
};

test.each([
  ['a tag in a script', '<script>f("<table>")</script>', '<script>f("<table>")</script>'],
  ['a tag in alt text', '![The <pre> tag](//example.org/x.png)', 'alt="The <pre> tag"'],
])('the theme leaves %s as typed', async (_, body, html) => {
  expect(await page(body)).toContain(html);
});

test('a description has entities decoded, and nothing of an attribute', async () => {
  expect(await page('<p>Caf&eacute; <abbr title="a > b">x</abbr></p>')).toContain(
    '<meta name="description" content="Café x">',
  );
});

test('a mistake in the text is reported at its line in the file', async () => {
  const { errors } = await plan(
    { 'published/a.md': dated({}, 'One\n\n$\\nonesuch$') },
    { markdown: { math: true } },
  );
  expect(errors).toEqual([expect.stringMatching(/^published\/a\.md:8: this is not valid TeX/)]);
});

describe('a rule', () => {
  test('that adds to a list in the variables adds to a copy for its post alone', async () => {
    const apply = (_, { seen, title }) => (seen.names.push(title), seen.names.join());
    const settings = {
      ...OWN_TEMPLATE,
      variables: { seen: { names: [] } },
      rules: [{ stage: 'pre', apply }],
    };
    expect(await (await plan(TWO, settings)).text('b.html')).toBe('<p>B</p>\n');
  });

  describe.each(['pre', 'post'])('of the %s stage that sets the title and the date', (stage) => {
    const apply = (text, variables) => {
      Object.assign(variables, { title: 'Ruled', publish_date: '2025-01-02' });
      return text;
    };
    const planned = () =>
      plan(TWO, { site: { url: 'https://example.org' }, rules: [{ stage, source: 'a\\.md', apply }] });

    test('changes them in the feed, and with that the order', async () => {
      const { items } = JSON.parse(await (await planned()).text('feed.json'));
      expect(items[0]).toMatchObject({ title: 'Ruled', date_published: '2025-01-02T00:00:00Z' });
    });

    test('changes them on the page, which keeps its address', async () => {
      expect(await (await planned()).text('a.html')).toMatch(/<h1[^>]*>Ruled<\/h1>[^]*January 2nd, 2025/);
    });
  });

  test.each([
    ['*.{md,markdown}', true],
    ['published/*.md', true],
    ['**/[a-c].md', true],
    ['*.{txt,text}', false],
    ['notes/*.md', false],
    ['.*\\.md$', true],
    ['a{1,2}\\.md', true],
  ])('with the source %s matches published/a.md: %s', async (source, matches) => {
    const html = await page('x', {
      ...OWN_TEMPLATE,
      rules: [{ stage: 'pre', source, apply: () => 'ruled' }],
    });
    expect(html.includes('ruled')).toBe(matches);
  });

  test('that throws is an error that names the post', async () => {
    const rules = [{ stage: 'post', apply: () => Promise.reject(new Error('no tea')) }];
    const { errors } = await plan({ 'published/a.md': dated({}) }, { rules });
    expect(errors).toEqual(['published/a.md: a post rule failed: no tea']);
  });
});
