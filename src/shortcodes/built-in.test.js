import { expand, routed } from '../../test/shortcodes/expand.js';
import { attributeOf, readHtml } from '../html/read-html.js';

function attributes(html, name) {
  const values = [];
  readHtml(html, { open: (tag) => values.push(attributeOf(tag, name)) });
  return values.filter((value) => value !== undefined);
}

test.each([
  ['{{< figure src="a.png" >}}', '<figure><img src="a.png"></figure>'],
  [
    '{{< figure src="a.png" alt="" title="T" caption="A *cat*" attr="Kim" attrlink="/kim" link="/big" class="wide" width=30 >}}',
    '<figure class="wide"><a href="/big"><img src="a.png" alt="" width="30"></a><figcaption><h4>T</h4><p>A <em>cat</em> <a href="/kim">Kim</a></p></figcaption></figure>',
  ],
  ['{{< figure src="a.png" caption="[A](/b) *cat*" >}}', expect.stringContaining('alt="A cat"')],
  [
    '{{< figure src="a.png" caption="<b>a</b> `<i>`" >}}',
    expect.stringContaining('<p>&lt;b&gt;a&lt;/b&gt; <code>&lt;i&gt;</code></p>'),
  ],
  ['{{< figure src="a.png" link=" JavaScript:a()" >}}', '<figure><img src="a.png"></figure>'],
  [
    '{{< details summary="*Why*" open=true >}}\nA\n{{< /details >}}',
    '<details open=""><summary><em>Why</em></summary><p>A</p></details>',
  ],
  ['{{< details open=false >}}A{{< /details >}}', '<details><summary>Details</summary>A</details>'],
  [
    '{{< gallery >}}\n![a](a.png)\n{{< figure src="b.png" >}}\n{{< /gallery >}}',
    expect.stringContaining(
      '"><p><img src="a.png" alt="a"></p><figure><img src="b.png"></figure></div></figure>',
    ),
  ],
  [
    'a\n{{< highlight html >}}\n# <b>\n\n```\n```\n{{< /highlight >}}\nb',
    '<p>a</p><pre><code class="language-html"># &lt;b&gt;\n\n```\n```\n</code></pre><p>b</p>',
  ],
  [
    '{{< highlight md >}}\n{{</* x */>}}\n{{< /highlight >}}',
    '<pre><code class="language-md">{{&lt; x &gt;}}\n</code></pre>',
  ],
  ['a {{< highlight go "hl_inline=true" >}}f(*p){{< /highlight >}} b', '<p>a <code>f(*p)</code> b</p>'],
  ['a{{% comment %}} private {{% /comment %}}', '<p>a</p>'],
])('%j', async (text, html) => {
  expect((await expand(text)).html).toEqual(html);
});

test('highlight marks the lines of hl_lines', async () => {
  const { markdown } = await expand(
    '{{< highlight go "linenos=table,hl_lines=1 3-4" >}}\na\n{{< /highlight >}}',
  );
  expect(markdown).toBe('```go {1,3-4}\na\n```');
});

describe('param', () => {
  const options = {
    metadata: { Mood: '*calm* <b>', author: { name: 'Kim' } },
    config: { variables: { year: 2024 } },
    toolConfig: { params: { city: 'Oslo', mood: 'dull' } },
  };
  test.each([
    ['mood', '*calm* &lt;b&gt;'],
    ['author.name', 'Kim'],
    ['year', '2024'],
    ['city', 'Oslo'],
  ])('%s is %s', async (name, text) => {
    expect((await expand(`{{< param "${name}" >}}`, options)).html).toBe(`<p>${text}</p>`);
  });
});

describe('ref', () => {
  const options = {
    path: 'published/blog/a.md',
    config: { site: { url: 'https://example.com/sub/' } },
    posts: [
      routed('published/blog/My_Soup.md', '/my_soup/'),
      routed('published/blog/trip/index.md', '/trip/'),
      routed('published/x/twin.md', '/x/'),
      routed('published/y/twin.md', '/y/'),
    ],
  };
  test.each([
    ['ref "My_Soup.md"', '/sub/my_soup/'],
    ['relref "my_soup#salt"', '/sub/my_soup/#salt'],
    ['ref "/blog/trip"', '/sub/trip/'],
    ['ref path="trip/index.md"', '/sub/trip/'],
    ['ref "../x/twin.md"', '/sub/x/'],
    ['ref "y/twin"', '/sub/y/'],
    ['ref "#top"', '/sub/a/#top'],
    ['ref "/blog/_index.md"', '/sub/blog/'],
    ['ref "/"', '/sub/'],
  ])('%s leads to %s', async (call, href) => {
    expect((await expand(`[a]({{< ${call} >}})`, options)).html).toBe(`<p><a href="${href}">a</a></p>`);
  });

  test.each([
    ['gone.md', 'ref "gone.md" names no published post'],
    ['twin', 'ref "twin" fits published/x/twin.md and published/y/twin.md'],
  ])('%s gets a warning', async (path, message) => {
    expect((await expand(`\n{{< ref "${path}" >}}`, options)).warnings).toMatchObject([{ line: 2, message }]);
  });
});

describe.each([
  [
    'youtube abc_1',
    'https://www.youtube-nocookie.com/embed/abc_1?autoplay=1',
    'https://www.youtube.com/watch?v=abc_1',
  ],
  [
    'youtube id="a" start=90',
    'https://www.youtube-nocookie.com/embed/a?autoplay=1&start=90',
    'https://www.youtube.com/watch?v=a&t=90',
  ],
  [
    'youtube "https://www.youtube.com/watch?v=a&t=5s"',
    'https://www.youtube-nocookie.com/embed/a?autoplay=1&start=5',
    'https://www.youtube.com/watch?v=a&t=5',
  ],
  ['vimeo 12', 'https://player.vimeo.com/video/12?autoplay=1&dnt=1', 'https://vimeo.com/12'],
  [
    'gist kim 1f "a b.js"',
    'https://gist.github.com/kim/1f.pibb?file=a+b.js',
    'https://gist.github.com/kim/1f',
  ],
  ['gist kim/1f', 'https://gist.github.com/kim/1f.pibb', 'https://gist.github.com/kim/1f'],
  ['gist 1f a.js', 'https://gist.github.com/1f.pibb?file=a.js', 'https://gist.github.com/1f'],
  [
    'tweet user="kim" id="12"',
    'https://platform.twitter.com/embed/Tweet.html?id=12&dnt=true',
    'https://x.com/kim/status/12',
  ],
  ['tweet 12', 'https://platform.twitter.com/embed/Tweet.html?id=12&dnt=true', 'https://x.com/i/status/12'],
  ['instagram Ab-1', 'https://www.instagram.com/p/Ab-1/embed/', 'https://www.instagram.com/p/Ab-1/'],
  [
    'embed src="https://example.com/map?a=1&b=2"',
    'https://example.com/map?a=1&b=2',
    'https://example.com/map?a=1&b=2',
  ],
])('{{< %s >}}', (call, player, page) => {
  let html;
  beforeAll(async () => {
    ({ html } = await expand(`{{< ${call} >}}`));
  });
  test('loads nothing', () => expect(attributes(html + attributes(html, 'srcdoc'), 'src')).toEqual([]));
  test('has a link to the player in its frame', () =>
    expect(attributes(attributes(html, 'srcdoc')[0], 'href')).toEqual([player]));
  test('has a link to its page', () => expect(attributes(html, 'href')).toEqual([page]));
});

test("an embed's title stays text inside its frame", async () => {
  const { html } = await expand('{{< youtube id="a" title="<img src=x>" >}}');
  expect(attributes(html, 'srcdoc')[0]).toContain('&lt;img src=x&gt;');
});

test("an embed's body is quoted above it", async () => {
  expect((await expand('{{< tweet 1 >}}*Hi*{{< /tweet >}}')).html).toContain(
    '<blockquote><em>Hi</em></blockquote><iframe',
  );
});

test.each([
  ['figure alt="a"', 'the shortcode "figure" needs an image'],
  ['youtube "a b"', 'the shortcode "youtube" needs a video\'s id'],
  ['tweet user="kim"', 'the shortcode "tweet" needs a post\'s id'],
  ['gist kim', 'the shortcode "gist" needs a user and a gist\'s id'],
  [
    'embed src="javascript:a()"',
    'the shortcode "embed" needs an address that starts with https:// or http://',
  ],
  ['highlight go', 'the shortcode "highlight" needs a closing tag'],
  ['gallery dir="a"', 'the shortcode "gallery" needs images between two tags'],
  ['param constructor', 'the shortcode "param" finds no text for "constructor"'],
])('{{< %s >}} is an error', async (call, message) => {
  expect((await expand(`\n{{< ${call} >}}`)).errors).toMatchObject([{ line: 2, message }]);
});
