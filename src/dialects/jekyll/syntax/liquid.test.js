import { expand, routed } from '../../../../test/shortcodes/expand.js';

const options = {
  path: '_posts/2024-03-09-a.md',
  config: {
    dialect: 'jekyll',
    published: '_posts',
    data: '_data',
    site: { url: 'https://example.com/blog/' },
  },
  toolConfig: { email: 'kim@example.com' },
  metadata: { title: 'Soup', hidden: 'false', part: 'hi.html' },
  posts: [
    routed('_posts/food/2020-01-02-pie.md', '/pie/', {
      title: 'Pie',
      date: '2020-01-02',
      tags: ['sweet'],
      body: '*{{ page.title }}*\n\n{{ page.content }}More',
    }),
    routed('about.md', '/about/', { title: 'About', isPage: true }),
    routed('_books/one.md', '/books/one/', { title: 'One', isPage: true }),
  ],
  files: {
    '_includes/hi.html': 'Hi {{ include.a }}{{ include.b }}',
    '_includes/box.html':
      '<div>\n  {% if include.a %}\n\n    <p>{{ include.a }}</p>\n  {% endif %}\n</div>\n',
    '_includes/loop.html': '{% include loop.html %}',
    '_includes/bad.html': '\n{% if a %}',
    '_posts/part.txt': '*{{ page.title }}*',
    '_data/cats.yml': '- { name: Tom, age: 3 }\n- { name: Bo, age: 12 }',
    'files/cv.pdf': '',
    '.env': 'SECRET',
  },
};
const run = (text, more) => expand(text, { ...options, ...more });

test.each([
  ['{{ site.url }}{{ site.baseurl }}/a', 'https://example.com/blog/a'],
  ['{{ "a b.png" | relative_url }} {{ "/a" | absolute_url }}', '/blog/a%20b.png https://example.com/blog/a'],
  ['{{ "https://other.example/" | relative_url }}', 'https://other.example/'],
  ['{{ site.email }} {{ page.title | upcase }} {{ page.url }} {{ page.slug }}', 'kim@example.com SOUP /a/ a'],
  ['{% if page.hidden %}yes{% else %}no{% endif %}', 'no'],
  ['{{ page.date | date: "%-d %B %Y" }}, {{ "2020-01-02" | date_to_string }}', '9 March 2024, 02 Jan 2020'],
  ['{{ "2020-01-02 23:00:00 -0800" | date: "%d %H %z" }}', '02 23 -0800'],
  ['{% post_url 2020-01-02-pie %} {% post_url /food/2020-01-02-pie %}', '/pie/ /pie/'],
  [
    '{% link about.md %} {% link _posts/food/2020-01-02-pie.md %} {% link /files/cv.pdf %}',
    '/about/ /pie/ /files/cv.pdf',
  ],
  ['{% assign f = "about.md" %}{% link {{ f }} %}', '/about/'],
  ['{% include hi.html a="x \\"y\\"" b=page.title %}', 'Hi x "y"Soup'],
  ["{% include {{ page.part }} a='x' %}", 'Hi x'],
  ['{% include_relative part.txt %}', '*Soup*'],
  [
    '{% assign cats = site.data.cats | sort: "age" | reverse %}{{ cats | map: "name" | join: "," }}',
    'Bo,Tom',
  ],
  ['{% for post in site.posts %}{{ post.title }};{% endfor %}', 'Soup;Pie;'],
  [
    '{{ site.tags.sweet[0].url }} {{ site.pages[0].title }} {{ site.books[0].title }} {{ page.previous.title }}',
    '/pie/ About One Pie',
  ],
  ['{% for tag in site.tags %}{{ tag[0] }}={{ tag[1].size }}{% endfor %}', 'sweet=1'],
  ['{{ site.posts[1].excerpt | strip }}', '<p><em>Pie</em></p>'],
  ['{{ site.posts[1].content | strip_html | normalize_whitespace | strip }}', 'Pie More'],
  ['{{ "*a*" | markdownify | strip }}', '<p><em>a</em></p>'],
  ['a{% comment %}\nprivate {% if %}\n{% endcomment %}b', 'ab'],
  ['```\n{% raw %}{{ a }} {% b %} {{< c >}}{% endraw %}\n```', '```\n{{ a }} {% b %} {{< c >}}\n```'],
  ['a \n {{- "b" -}} \n c', 'abc'],
  ['{{ page.constructor }}{{ nothing | no_such_filter }}{% seo %}', ''],
  ['{% highlight ruby linenos mark_lines="1 2" %}\na\n{% endhighlight %}', '```ruby {1,2}\na\n```'],
])('%j gives %j', async (text, markdown) => {
  expect(await run(text)).toMatchObject({ markdown, errors: [], warnings: [] });
});

test.each([
  [
    'highlight is a code block',
    'a\n{% highlight ruby %}\n# note\n\n<b>\n{% endhighlight %}\nb',
    '<p>a</p><pre><code class="language-ruby"># note\n\n&lt;b&gt;\n</code></pre><p>b</p>',
  ],
  [
    'highlight stays in a list item',
    '1. a\n\n   {% highlight sh %}\n   ls\n   {% endhighlight %}\n2. b',
    '<ol><li><p>a</p><pre><code class="language-sh">ls\n</code></pre></li><li><p>b</p></li></ol>',
  ],
  [
    'highlight works inside HTML',
    '<div>\n{% highlight sh %}\na\n\n    b\n{% endhighlight %}\n    <p>c</p>\n</div>',
    '<div><pre><code class="language-sh">a\n\n    b\n</code></pre><p>c</p></div>',
  ],
  [
    'highlight may be on one line',
    '{% highlight sh %}ls{% endhighlight %}',
    '<pre><code class="language-sh">ls\n</code></pre>',
  ],
  ["an include's indented HTML is not code", '{% include box.html a="x" %}', '<div><p>x</p></div>'],
  [
    'gist is the shortcode',
    '{% gist kim/1f a.js %}',
    expect.stringContaining('href="https://gist.github.com/kim/1f"'),
  ],
  [
    "Talc's shortcodes pass through Liquid",
    '{{< figure src="{{ site.baseurl }}/a.png" >}}',
    '<figure><img src="/blog/a.png"></figure>',
  ],
])('%s', async (_, text, html) => {
  expect((await run(text)).html).toEqual(html);
});

test('highlight in an HTML post is an element', async () => {
  const { html } = await run('{% highlight c %}\na < b\n{% endhighlight %}', {
    path: '_posts/2024-03-09-a.html',
  });
  expect(html).toBe('<pre><code class="language-c">a &lt; b</code></pre>');
});

test("a plugin's tag is the shortcode of that name, once there is one", async () => {
  const { html } = await run('{% aside Hi %}\n*a*\n{% endaside %}', {
    files: { 'shortcodes/aside.html': '<aside title="{0}">{content}</aside>' },
  });
  expect(html).toBe('<aside title="Hi"><p><em>a</em></p></aside>');
});

test("a plugin's figure shows its body, and takes arguments with a colon", async () => {
  const { html } = await run('{% figure caption:"See: \'a\'" class:"wide" %}\n![a](a.png)\n{% endfigure %}');
  expect(html).toBe(
    '<figure class="wide"><p><img src="a.png" alt="a"></p><figcaption><p>See: \'a\'</p></figcaption></figure>',
  );
});

test('render_with_liquid: false turns Liquid off', async () => {
  expect((await run('{{ a }}', { metadata: { render_with_liquid: 'false' } })).markdown).toBe('{{ a }}');
});

test('without the dialect Liquid is text', async () => {
  expect((await expand('${{ a }} {% raw %}')).markdown).toBe('${{ a }} {% raw %}');
});

describe.each([
  ['{% tweetbox a %}', 'the Liquid tag "tweetbox" is unknown'],
  ['{% include gone.html %}', 'the include "gone.html" does not exist'],
  ['{% include ../.env %}', '"../.env" is hidden, or outside _includes/'],
  ['{% include_relative ../../etc/passwd %}', 'is hidden, or outside _posts/'],
  ['{% render ".env" %}', 'the Liquid tag "render" is unknown'],
  ['{% if a %}', 'tag {% if a %} not closed'],
  ['{{ }}', 'this Liquid stays as typed'],
])('%s', (tag, message) => {
  let result;
  beforeAll(async () => {
    result = await run(`{{ 1 }}\n${tag}\n{{ 2 }}`);
  });
  test('stays as typed, and the rest renders', () => expect(result.markdown).toBe(`1\n${tag}\n2`));
  test('is reported at its line', () => {
    expect([...result.errors, ...result.warnings]).toMatchObject([
      { line: 2, message: expect.stringContaining(message) },
    ]);
  });
});

test.each([
  ['{{ 1 }} {{ a', '1 {{ a'],
  ['{{ 1 }} {% a', '1 {% a'],
  ['{{ 1 }} {% raw %} a', '1 {% raw %} a'],
])('the unfinished tag in %j stays as typed', async (text, markdown) => {
  expect((await run(text)).markdown).toBe(markdown);
});

test.each([
  ['{% include bad.html %}', { file: '_includes/bad.html', line: 2 }],
  [
    '{% include loop.html %}',
    { message: expect.stringContaining('includes go deeper than the limit of 64') },
  ],
])('%s stays as typed', async (text, problem) => {
  expect((await run(text)).errors).toMatchObject([problem]);
});

test.each([
  '{% for i in (1..999999999) %}{% endfor %}',
  '{% assign a = "xx" %}{% for i in (1..40) %}{% assign a = a | append: a %}{% endfor %}',
  '{% assign a = "xx" %}{% for i in (1..40) %}{% capture a %}{{ a }}{{ a }}{% endcapture %}{% endfor %}{{ a }}',
])('%s is refused', async (text) => {
  await expect(run(text)).rejects.toThrow(
    '_posts/2024-03-09-a.md:1: its Liquid is past the limit on time, memory or size',
  );
});

test('a link to no post gets a warning', async () => {
  expect((await run('\n{% post_url gone %}')).warnings).toMatchObject([
    { line: 2, message: 'post_url "gone" names no published post or file' },
  ]);
});

test.each([
  ['one', 4],
  ['two', 7],
  ['three', 9],
])('%s keeps its source line, %i', async (word, line) => {
  const text =
    '{% comment %}\n\n{% endcomment %}\none\n{% include box.html a="x" %}\n{% if true %}\ntwo\n{% endif %}\n{{ site.baseurl }}/three';
  expect((await run(text)).lineOf(word)).toBe(line);
});
