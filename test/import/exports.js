import { strToU8, zipSync } from 'fflate';

/** Builders for each platform's export. All the content is made up. */

export const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);

export function zip(files) {
  const entries = Object.entries(files).map(([name, data]) => [
    name,
    typeof data === 'string' ? strToU8(data) : data,
  ]);
  return Buffer.from(zipSync(Object.fromEntries(entries)));
}

export function wordPressItem(site, { id, name = `post-${id}`, title = name, html = 'Words.', ...rest }) {
  const {
    type = 'post',
    status = 'publish',
    date = '2020-01-05',
    password = '',
    extra = '',
    meta = {},
  } = rest;
  const { link = `${site}/${date.slice(0, 4)}/${date.slice(5, 7)}/${name}/` } = rest;
  const fields = Object.entries(meta).map(
    ([key, value]) =>
      `<wp:postmeta><wp:meta_key>${key}</wp:meta_key><wp:meta_value><![CDATA[${value}]]></wp:meta_value></wp:postmeta>`,
  );
  return `<item>
<title><![CDATA[${title}]]></title><link>${link}</link><dc:creator>bo</dc:creator>
<guid isPermaLink="false">${site}/?p=${id}</guid>
<content:encoded><![CDATA[${html}]]></content:encoded>
<wp:post_id>${id}</wp:post_id><wp:post_name>${name}</wp:post_name>
<wp:post_date>${date} 10:00:00</wp:post_date><wp:post_date_gmt>${date} 09:00:00</wp:post_date_gmt>
<wp:status>${status}</wp:status><wp:post_type>${type}</wp:post_type><wp:post_password>${password}</wp:post_password>
${fields.join('\n')}${extra}
</item>`;
}

export function wordPress(site, items) {
  return `<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xmlns:wp="http://wordpress.org/export/1.2/"><channel>
<link>${site}</link><wp:wxr_version>1.2</wp:wxr_version>
<wp:author><wp:author_login>bo</wp:author_login><wp:author_email>SECRET@mail.example</wp:author_email>
<wp:author_display_name>Bo Baker</wp:author_display_name></wp:author>
${items.map((item) => wordPressItem(site, item)).join('\n')}
</channel></rss>`;
}

export function ghost(posts, tables = {}) {
  const rows = posts.map((post, index) => ({
    id: `65a0000000000000000000a${index}`,
    title: post.slug,
    html: '<p>Words.</p>',
    type: 'post',
    status: 'published',
    visibility: 'public',
    published_at: '2021-03-04T05:06:07.000Z',
    ...post,
  }));
  const data = {
    posts: rows,
    users: [{ id: 'u', name: 'Cy Cook', email: 'SECRET@mail.example', password: 'SECRET-hash' }],
    posts_authors: rows.map(({ id }) => ({ post_id: id, author_id: 'u' })),
    members: [{ email: 'SECRET@member.example' }],
    settings: [{ key: 'mailgun_api_key', value: 'SECRET-key' }],
    ...tables,
  };
  return JSON.stringify({ db: [{ meta: { version: '5.0.0' }, data }] });
}

/** The files of Substack's zip. */
export function substack(posts) {
  const rows = posts.map(
    ({ id, title, audience = 'everyone', published = true }) =>
      `${id},2022-05-06T07:08:09.000Z,${published},newsletter,${audience},"${title}",A subtitle,`,
  );
  return {
    'posts.csv': ['post_id,post_date,is_published,type,audience,title,subtitle,podcast_url', ...rows].join(
      '\n',
    ),
    'email_list.tea.csv': 'email\nSECRET@member.example',
    'posts/1.opens.csv': 'email\nSECRET@member.example',
    ...Object.fromEntries(posts.map(({ id, html = '<p>Words.</p>' }) => [`posts/${id}.html`, html])),
  };
}

export function mediumStory({ title, id, body, isDraft = false, isReply = false }) {
  const heading = isReply ? '' : `<h3 id="ab12" class="graf graf--h3 graf--title">${title}</h3>`;
  const published = `<p>By <a class="p-author h-card" href="https://medium.com/@di">Di Dyer</a> on
<a href="https://medium.com/p/${id}"><time class="dt-published" datetime="2019-02-03T04:05:06.000Z">then</time></a>.</p>
<p><a class="p-canonical" href="https://medium.com/@di/${title.toLowerCase()}-${id}">Canonical link</a></p>`;
  return `<!DOCTYPE html><html><head><title>${title}</title><style>p{}</style></head><body><article class="h-entry">
<header><h1 class="p-name">${title}</h1></header>
<section data-field="body" class="e-content"><section class="section"><div class="section-divider"><hr></div>
<div class="section-content"><div class="section-inner">${heading}${body}</div></div></section></section>
<footer>${isDraft ? `<p><a href="https://medium.com/p/${id}">View original.</a></p>` : published}</footer>
</article></body></html>`;
}
