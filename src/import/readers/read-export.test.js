import { ghost, mediumStory, substack, wordPress } from '../../../test/import/exports.js';
import { preparePosts } from '../prepare-posts.js';
import { readExport } from './read-export.js';

const SITE = 'https://old.example';

function read(files, urls = {}) {
  const listed = Object.entries(files).map(([name, text]) => {
    const bytes = Buffer.from(text);
    return { name, size: bytes.length, read: async (length) => bytes.subarray(0, length) };
  });
  return readExport(listed, 'export', urls);
}

const prepare = (posts) => preparePosts(posts, Date.parse('2030-01-01'));
const firstPost = async (files, urls) => prepare((await read(files, urls)).posts)[0];

describe('WordPress', () => {
  const item = (fields) => firstPost({ 'a.xml': wordPress(SITE, [{ id: 1, ...fields }]) });

  test.each([
    [{}, 'published'],
    [{ status: 'pending' }, 'draft'],
    [{ status: 'a-plugins-own' }, 'draft'],
    [{ status: 'future' }, 'scheduled'],
    [{ date: '2031-01-01' }, 'scheduled'],
    [{ status: 'private' }, 'private'],
    [{ password: 'x' }, 'password-protected'],
    [{ status: 'future', password: 'x' }, 'password-protected'],
    [{ meta: { _jetpack_newsletter_access: 'paid_subscribers' } }, 'paid'],
    [{ html: 'a <!-- wp:jetpack/paywall /--> b' }, 'members-only'],
    [{ html: 'a [restrict]b[/restrict]' }, 'members-only'],
  ])('%j is %s', async (fields, status) => expect((await item(fields)).status).toBe(status));

  test.each([
    ['markup and entities', '<em>Tea</em> &amp; toast&#8217;s', 'Tea & toast’s'],
    ['what only looks like a tag', 'Vec<T>', 'Vec<T>'],
    ['a control character', 'a\x0Bb\nc', 'ab c'],
    ['nothing', '', 'Words.'],
  ])('a title with %s', async (_, title, text) => expect((await item({ title })).title).toBe(text));

  test('a slug that is cut within a character is decoded as far as it goes', async () => {
    expect((await item({ name: 'caf%c3%a9-%e8%8c' })).slug).toBe('café-');
  });

  test("a date keeps the blog's offset", async () => {
    expect((await item({})).date).toEqual({ instant: Date.parse('2020-01-05T09:00Z'), offset: 60 });
  });

  test('a reusable block is put in its place', async () => {
    const items = [
      { id: 1, html: '<!-- wp:block {"ref":2} /-->' },
      { id: 2, type: 'wp_block', html: '<p>Shared</p>' },
    ];
    expect((await firstPost({ 'a.xml': wordPress(SITE, items) })).html).toBe('<p>Shared</p>');
  });

  test('files of one export share their attachments, and a post in both counts once', async () => {
    const post = { id: 1, meta: { _thumbnail_id: 2 } };
    const attachment = {
      id: 2,
      type: 'attachment',
      extra: `<wp:attachment_url>${SITE}/a.png</wp:attachment_url>`,
    };
    const blog = await read({
      'a.xml': wordPress(SITE, [post]),
      'b.xml': wordPress(SITE, [attachment, post]),
    });
    expect(prepare(blog.posts).map(({ cover }) => cover.url)).toEqual([`${SITE}/a.png`]);
  });

  test('two posts with one feed id are both kept', async () => {
    const xml = wordPress(SITE, [{ id: 1 }, { id: 2 }]).replace('?p=2', '?p=1');
    const posts = prepare((await read({ 'a.xml': xml })).posts);
    expect(posts.map(({ id }) => id)).toEqual([`${SITE}/?p=1`, `${SITE}/2020/01/post-2/`]);
  });
});

describe('Ghost', () => {
  const post = (fields, tables) =>
    firstPost({ 'a.json': ghost([{ slug: 'a', ...fields }], tables) }, { old: `${SITE}/` });

  test.each([
    [{ status: 'scheduled' }, 'scheduled'],
    [{ status: 'sent' }, 'e-mail-only'],
    [{ visibility: 'members' }, 'members-only'],
    [{ visibility: 'tiers' }, 'paid'],
    [{ status: 'scheduled', visibility: 'paid' }, 'paid'],
  ])('%j is %s', async (fields, status) => expect((await post(fields)).status).toBe(status));

  test('nothing of a private site is live', async () => {
    expect((await post({}, { settings: [{ key: 'is_private', value: 'true' }] })).status).toBe(
      'password-protected',
    );
  });

  test('internal tags are left out, and the others keep their order', async () => {
    const tags = ['b', '#own', 'a'].map((name) => ({ id: name, name }));
    const joins = tags.map(({ id }, index) => ({ post_id: 'p0000000000', tag_id: id, sort_order: -index }));
    expect((await post({ id: 'p0000000000' }, { tags, posts_tags: joins })).tags).toEqual(['a', 'b']);
  });

  test.each([
    [
      'lexical',
      { root: { children: [{ type: 'paragraph', children: [{ type: 'text', text: 'a<', format: 1 }] }] } },
      '<div><p><strong>a&lt;</strong></p></div>',
    ],
    [
      'mobiledoc',
      { markups: [['strong']], sections: [[1, 'p', [[0, [0], 1, 'a<']]]] },
      '<p><strong>a&lt;</strong></p>',
    ],
  ])('a post with only %s has its text', async (key, document, html) => {
    expect((await post({ html: null, [key]: JSON.stringify(document) })).html).toBe(html);
  });

  test('damaged JSON is refused without quoting it', async () => {
    const failure = await read({ 'a.json': '{"db":\n[SECRET]}' }).catch((error) => error);
    expect(failure.message).toMatch(/^a\.json:2: is not valid JSON\n {2}Export it again\.$/);
  });
});

describe('Substack', () => {
  test('its address is taken from its subscribe buttons', async () => {
    const html = '<a href="https://tea.substack.com/subscribe?">Subscribe</a>';
    expect((await firstPost(substack([{ id: '1.a', title: 'A', html }]))).id).toBe(
      'https://tea.substack.com/p/a',
    );
  });

  test.each([
    ['only_paid', 'paid'],
    ['founding', 'paid'],
    ['only_free', 'members-only'],
  ])('the audience %s is %s', async (audience, status) => {
    expect((await firstPost(substack([{ id: '1.a', title: 'A', audience }]))).status).toBe(status);
  });
});

describe('Medium', () => {
  test('a reply is not taken for a story', async () => {
    const story = mediumStory({ title: 'Thanks', id: 'abcdef123456', body: '<p>Thanks</p>', isReply: true });
    expect((await firstPost({ 'posts/a.html': story })).status).toBe('reply');
  });

  test('an image above the text is the cover', async () => {
    const body = '<figure class="graf"><img src="a.png"></figure><p class="graf">a</p>';
    const post = await firstPost({ 'posts/a.html': mediumStory({ title: 'A', id: 'abcdef123456', body }) });
    expect(post.cover.url).toBe('a.png');
    expect(post.html).not.toContain('<img');
  });
});

describe('feeds', () => {
  test('RSS', async () => {
    const item = `<title>A</title><link>${SITE}/a.html</link><guid>g</guid><pubDate>Mon, 02 Jan 06 15:04:05 EST</pubDate>
      <author>bo@mail.example (Bo)</author><category>tea</category><description>&lt;p&gt;Hi&lt;/p&gt;</description>`;
    expect(await firstPost({ feed: `<rss><channel><item>${item}</item></channel></rss>` })).toMatchObject({
      id: 'g',
      slug: 'a',
      html: '<p>Hi</p>',
      authors: ['Bo'],
      tags: ['tea'],
      date: { instant: Date.parse('2006-01-02T20:04:05Z') },
    });
  });

  test.each([
    ['type="html"', '&lt;b&gt;a&lt;/b&gt;', '<b>a</b>'],
    ['type="xhtml"', '<div>a &lt; <b>b</b></div>', '<div>a &lt; <b>b</b></div>'],
    ['', 'a &lt;b&gt;', 'a &lt;b&gt;'],
  ])('Atom content with %s', async (type, content, html) => {
    const feed = `<feed><entry><id>a</id><content ${type}>${content}</content></entry></feed>`;
    expect((await firstPost({ feed })).html).toBe(html);
  });

  test("of Blogger's backup only the posts are taken, and its drafts are drafts", async () => {
    const entry = (kind, more = '') =>
      `<entry><id>${kind}</id><category scheme="http://schemas.google.com/g/2005#kind" term="kind#${kind}"/>${more}</entry>`;
    const draft = entry('post', '<app:control><app:draft>yes</app:draft></app:control>');
    const { posts } = await read({ feed: `<feed>${entry('settings')}${entry('comment')}${draft}</feed>` });
    expect(posts.map(({ id, status }) => `${id} ${status}`)).toEqual(['post draft']);
  });
});

test('any other file is refused', async () => {
  await expect(read({ 'notes.txt': 'Hello' })).rejects.toThrow('export: is not an export that Talc knows');
});

test('exports of two platforms are refused together', async () => {
  await expect(read({ 'a.xml': wordPress(SITE, []), 'b.json': ghost([]) })).rejects.toThrow(
    'both WordPress and Ghost',
  );
});

test('a file past the limit is refused by its size alone', async () => {
  const file = { name: 'a.xml', size: 501 * 1024 * 1024, read: async () => Buffer.from('<rss>') };
  await expect(readExport([file], 'a.xml', {})).rejects.toThrow('larger than the limit of 500 MiB');
});
