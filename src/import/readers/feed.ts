import { escapeHtml } from '../../html/escape-html.js';
import { tally, UNKNOWN_SITE, type ExportedBlog, type ExportedPost } from '../exported-blog.js';
import { childNamed, childrenNamed, contentOf, field, type XmlElement } from '../source/read-xml.js';
import { lastSegment, parseWebUrl } from '../urls.js';
import { authorNames, decoded, distinct, oneLine, readDate, textOfHtml, textOfTitle } from './fields.js';

const BLOGGER_KIND = 'http://schemas.google.com/g/2005#kind';

/** A longer summary is the post's first paragraphs again, and no description. */
const MAX_DESCRIPTION = 400;

/** RSS 1.0 and 2.0, and Atom, which is also the form of Blogger's backup. */
export function readFeeds(roots: XmlElement[], givenUrl?: string): ExportedBlog {
  const blog: ExportedBlog = { platform: 'a feed', url: UNKNOWN_SITE, posts: [], skipped: new Map() };
  for (const root of roots) {
    const channel = childNamed(root, 'channel') ?? root;
    const base = parseWebUrl(root.attributes['xml:base'] ?? linkOf(channel, 'self'))?.href;
    blog.url = givenUrl ?? parseWebUrl(linkOf(channel), base)?.href ?? base ?? blog.url;
    blog.feedPath ??= parseWebUrl(linkOf(channel, 'self'))?.pathname;
    for (const item of [
      ...childrenNamed(channel === root ? undefined : channel, 'item'),
      ...childrenNamed(root, 'item'),
    ])
      blog.posts.push(readItem(item, channel, blog.url));
    for (const entry of childrenNamed(root, 'entry')) {
      const kind = kindOf(entry);
      if (kind === 'post' || kind === 'page') blog.posts.push(readEntry(entry, root, base ?? blog.url));
      else if (kind === 'comment') tally(blog.skipped, 'comments');
      else if (kind === 'trash') tally(blog.skipped, 'posts in the trash');
    }
  }
  return blog;
}

/** RSS has the address as text, and Atom in an attribute. */
function linkOf(parent: XmlElement, relation = 'alternate'): string | undefined {
  return childrenNamed(parent, 'link')
    .filter(({ attributes }) => (attributes.rel ?? 'alternate') === relation)
    .map((link) => link.attributes.href ?? contentOf(link).trim())
    .find(Boolean);
}

function readItem(item: XmlElement, channel: XmlElement, base: string): ExportedPost {
  const guid = field(item, 'guid') || item.attributes['rdf:about'];
  const isPermalink = childNamed(item, 'guid')?.attributes.isPermaLink !== 'false';
  const link = field(item, 'feedburner:origLink') || linkOf(item);
  const url = parseWebUrl(link, base) ?? (isPermalink ? parseWebUrl(guid) : undefined);
  const [content, summary] = [field(item, 'content:encoded'), field(item, 'description')];
  const title = textOfTitle(field(item, 'title'));
  const authors = ['dc:creator', 'author', 'itunes:author'].map((name) => childrenNamed(item, name));
  const terms = [...childrenNamed(item, 'category'), ...childrenNamed(item, 'dc:subject')];
  const date = field(item, 'pubDate') || field(item, 'dc:date');
  return {
    ...withBody(item, content, summary),
    id: guid || link || `${title} ${date}`,
    title,
    slug: slugOf(url),
    status: 'published',
    isPage: false,
    url: url?.href,
    date: readDate(date),
    updated: readDate(field(item, 'updated')),
    authors: authorNames(
      (authors.find((list) => list.length > 0) ?? []).map((name) => decoded(contentOf(name))),
    ),
    tags: distinct(terms.map((term) => decoded(contentOf(term)))),
    categories: [],
    language: field(item, 'dc:language') || field(channel, 'language'),
  };
}

function kindOf(entry: XmlElement): string {
  const kind = childrenNamed(entry, 'category').find(({ attributes }) => attributes.scheme === BLOGGER_KIND);
  if (/TRASHED/.test(field(entry, 'blogger:status'))) return 'trash';
  const named = kind?.attributes.term?.split('#')[1] ?? field(entry, 'blogger:type').toLowerCase();
  return named || (childNamed(entry, 'thr:in-reply-to') ? 'comment' : 'post');
}

function readEntry(entry: XmlElement, feed: XmlElement, feedBase: string): ExportedPost {
  const base = parseWebUrl(entry.attributes['xml:base'], feedBase)?.href ?? feedBase;
  const url = parseWebUrl(linkOf(entry) ?? (field(entry, 'blogger:filename') || undefined), base);
  const authors = childrenNamed(childNamed(entry, 'author') ? entry : feed, 'author');
  const title = textOfHtml(htmlOf(childNamed(entry, 'title')));
  const status = field(entry, 'blogger:status') || 'LIVE';
  const isDraft = field(childNamed(entry, 'app:control'), 'app:draft') === 'yes' || status !== 'LIVE';
  const terms = childrenNamed(entry, 'category').filter(
    ({ attributes }) => attributes.scheme !== BLOGGER_KIND,
  );
  return {
    ...withBody(entry, htmlOf(childNamed(entry, 'content')), htmlOf(childNamed(entry, 'summary'))),
    id: field(entry, 'id') || url?.href || title,
    title,
    slug: slugOf(url),
    status: status === 'SCHEDULED' ? 'scheduled' : isDraft ? 'draft' : 'published',
    isPage: kindOf(entry) === 'page',
    url: url?.href,
    date: readDate(field(entry, 'published') || field(entry, 'updated')),
    updated: readDate(field(entry, 'updated')),
    authors: authorNames(authors.map((author) => field(author, 'name'))),
    tags: distinct(terms.map(({ attributes }) => oneLine(attributes.label ?? attributes.term ?? ''))),
    categories: [],
    language: entry.attributes['xml:lang'] ?? feed.attributes['xml:lang'],
  };
}

/** Atom says of each text whether it is plain, escaped HTML, or XHTML. */
function htmlOf(element: XmlElement | undefined): string {
  const type = element?.attributes.type ?? 'text';
  if (/xhtml/.test(type)) return contentOf(element, true).trim();
  if (/html/.test(type)) return contentOf(element).trim();
  return escapeHtml(contentOf(element).trim()).replace(/\n\s*\n/g, '<br><br>');
}

function withBody(
  item: XmlElement,
  content: string,
  summary: string,
): Pick<ExportedPost, 'html' | 'description' | 'cover' | 'losses'> {
  const html = content || summary;
  const description = textOfHtml(summary);
  const isCutShort = /(…|\.\.\.)\]?$/.test(description);
  const files = [
    ...['enclosure', 'media:content'].flatMap((name) => childrenNamed(item, name)),
    ...childrenNamed(item, 'link').filter(({ attributes }) => attributes.rel === 'enclosure'),
  ]
    .map(({ attributes }) => ({
      url: attributes.url ?? attributes.href ?? '',
      kind: attributes.medium ?? attributes.type?.split('/')[0],
    }))
    // WordPress lists the author's avatar, and every image of the text, as media.
    .filter(({ url }) => url && !url.includes('gravatar.com') && !html.includes(url.split('?')[0] ?? url));
  const player = files.find(({ kind }) => kind === 'audio' || kind === 'video');
  const cover = files.find(({ kind }) => kind === 'image');
  const isOwnText = content && summary !== content && !isCutShort && description.length <= MAX_DESCRIPTION;
  return {
    html: (player ? `<p><${player.kind} src="${escapeHtml(player.url)}"></${player.kind}></p>` : '') + html,
    description: isOwnText ? description : undefined,
    cover: cover && { url: cover.url },
    losses: !content && isCutShort ? ['the rest of its text: the feed has only the beginning'] : [],
  };
}

function slugOf(url: URL | undefined): string {
  const path = url && new URL(url.pathname.replace(/\/index\.\w+$/, '/'), url.origin);
  return lastSegment(path).replace(/\.(html?|php|aspx?)$/, '');
}
