import { expand, routed } from '../../../../test/shortcodes/expand.js';

const options = {
  path: 'content/a.md',
  config: { dialect: 'zola', published: 'content' },
  posts: [routed('content/blog/soup.md', '/blog/soup/')],
  files: {
    'shortcodes/say.html':
      '<q>{{ a }}{% for each in list %}[{{ each }}]{% endfor %}{% if on %}!{% endif %}</q>',
    'templates/shortcodes/info.html':
      '<div class="{{ kind | default(value="info") }}">\n  {{ body | markdown() | safe }}\n</div>',
    'templates/shortcodes/pic.html':
      '<img src="{{ page.permalink | safe }}{{ src | replace(from="jpg", to="png") }}" alt="{{ get_url(path="@/blog/soup.md") }}">',
    'templates/shortcodes/figure.html': '{{ resize_image(path=src) }}',
    'templates/shortcodes/thumb.html': '{{ resize_image(path=src) }}',
  },
};

test.each([
  ['{{ say(a="b") }}', '<p><q>b</q></p>'],
  ['{{say(\n  a=\'b) "c"\',\n  on=true,\n)}}', '<p><q>b) "c"!</q></p>'],
  ['{{ say(a=1.5, on=false, list=["x, y", 2]) }}', '<p><q>1.5[x, y][2]</q></p>'],
  ['{% info() %}\n*a* {{ say(a="b") }}\n{% end %}', '<div class="info"><p><em>a</em> <q>b</q></p></div>'],
  ['{{ pic(src="a.jpg") }}', '<img src="/a/a.png" alt="/blog/soup/">'],
  ['{{ figure(src="a.png") }}', '<figure><img src="a.png"></figure>'],
  ['{{< say a="b" >}}', '<p><q>b</q></p>'],
  ['`{{/* say(a="b") */}} {%/* end */%}`', '<p><code>{{ say(a="b") }} {% end %}</code></p>'],
  ['{{ page.title }} {% if a %}', '<p>{{ page.title }} {% if a %}</p>'],
  [
    '[a](@/blog/soup.md#salt) [b](@/blog/_index.md) `[c](@/c.md)`',
    '<p><a href="/blog/soup/#salt">a</a> <a href="/blog/">b</a> <code>[c](@/c.md)</code></p>',
  ],
  ['[a]\n\n[a]: @/blog/soup.md', '<p><a href="/blog/soup/">a</a></p>'],
])('%j gives %s', async (text, html) => {
  expect(await expand(text, options)).toMatchObject({ html, warnings: [], errors: [] });
});

test('a template that only Tera can run names the file to write', async () => {
  const { errors } = await expand('\n{{ thumb(src="a.png") }}', options);
  expect(errors).toMatchObject([
    { line: 2, message: expect.stringContaining('resize_image'), remedy: 'Write shortcodes/thumb.html.' },
  ]);
});
