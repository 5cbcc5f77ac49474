import type { PostDate } from '../../content/time-zone.js';
import { escapeHtml } from '../../html/escape-html.js';
import { tally, UNKNOWN_SITE, type ExportedBlog, type ExportedPost, type Status } from '../exported-blog.js';
import { asRecords, asText, parseEmbeddedJson } from '../source/json.js';
import { childNamed, childrenNamed, contentOf, field, type XmlElement } from '../source/read-xml.js';
import { decodePercents, lastSegment, parseWebUrl } from '../urls.js';
import { authorNames, decoded, distinct, readDate, textOfHtml, textOfTitle } from './fields.js';
import { expandBlocks } from './wordpress-blocks.js';
import { expandShortcodes, type Attachment } from './wordpress-shortcodes.js';

/** The only custom fields that are read. The rest hold plugins' data, keys among it. */
const META_KEYS = new Set([
  '_thumbnail_id',
  '_wp_attachment_image_alt',
  '_wp_old_slug',
  '_yoast_wpseo_metadesc',
  'rank_math_description',
  '_jetpack_newsletter_access',
  'footnotes',
  'enclosure',
]);

/** Items that are part of the theme or the editor, and that no writer would miss. */
const MACHINERY = /^(attachment|nav_menu_item|revision|custom_css|customize_changeset|oembed_cache|wp_.*)$/;

/** Marks of Jetpack's paywall and of the common membership plugins. */
const GATED =
  /<!-- wp:(jetpack\/paywall|premium-content\/|memberpress\/|pmpro\/)|\[\/(private|members?|members_only|membership|restrict|mepr-[\w-]+|s2If)\]/;

interface Library {
  url: string;
  authors: Map<string, string>;
  attachments: Map<string, Attachment>;
  attachmentsByParent: Map<string, Attachment[]>;
  reusableBlocks: Map<string, string>;
}

/** For `readXml`: comments are emptied as they are read, and only counted. */
export function keepsWordPressElement(element: XmlElement): boolean {
  if (element.name === 'wp:comment') element.children = [];
  return element.name !== 'wp:postmeta' || META_KEYS.has(field(element, 'wp:meta_key'));
}

export function isWordPress(root: XmlElement): boolean {
  const channel = childNamed(root, 'channel');
  return Boolean(
    childNamed(channel, 'wp:wxr_version') ?? childNamed(childNamed(channel, 'item'), 'wp:post_type'),
  );
}

/** Reads the files of one export together, since a post in one may use an attachment in another. */
export function readWordPress(roots: XmlElement[], givenUrl?: string): ExportedBlog {
  const channels = roots.flatMap((root) => childrenNamed(root, 'channel'));
  const items = channels.flatMap((channel) => childrenNamed(channel, 'item'));
  const url = givenUrl ?? (field(channels[0], 'wp:base_blog_url') || field(channels[0], 'link'));
  const library = readLibrary(channels, items, parseWebUrl(url)?.href ?? UNKNOWN_SITE);
  const posts: ExportedPost[] = [];
  const skipped = new Map<string, number>();
  for (const item of items) {
    const type = field(item, 'wp:post_type') || 'post';
    tally(skipped, 'comments', childrenNamed(item, 'wp:comment').length);
    if (MACHINERY.test(type)) continue;
    if (type !== 'post' && type !== 'page') tally(skipped, `items of the type "${type}"`);
    else if (/^(trash|auto-draft)$/.test(field(item, 'wp:status'))) tally(skipped, 'posts in the trash');
    else posts.push(readItem(item, library));
  }
  const uploads = [...library.attachments.values()];
  return { platform: 'WordPress', url: library.url, feedPath: 'feed/', posts, uploads, skipped };
}

function readLibrary(channels: XmlElement[], items: XmlElement[], url: string): Library {
  const library: Library = {
    url,
    authors: new Map(),
    attachments: new Map(),
    attachmentsByParent: new Map(),
    reusableBlocks: new Map(),
  };
  for (const author of channels.flatMap((channel) => childrenNamed(channel, 'wp:author')))
    library.authors.set(field(author, 'wp:author_login'), field(author, 'wp:author_display_name'));
  for (const item of items) {
    const [id, type] = [field(item, 'wp:post_id'), field(item, 'wp:post_type')];
    if (type === 'wp_block' && statusOf(item, '') === 'published')
      library.reusableBlocks.set(id, field(item, 'content:encoded'));
    if (type !== 'attachment' || library.attachments.has(id)) continue;
    const attachment = {
      id,
      url: field(item, 'wp:attachment_url') || field(item, 'guid'),
      pageUrl: field(item, 'link'),
      alt: decoded(metaOf(item, '_wp_attachment_image_alt')[0] ?? ''),
      caption: field(item, 'excerpt:encoded'),
      order: Number(field(item, 'wp:menu_order')) || 0,
    };
    const parent = field(item, 'wp:post_parent');
    library.attachments.set(id, attachment);
    if (!library.attachmentsByParent.get(parent)?.push(attachment))
      library.attachmentsByParent.set(parent, [attachment]);
  }
  return library;
}

function metaOf(item: XmlElement, key: string): string[] {
  return childrenNamed(item, 'wp:postmeta')
    .filter((meta) => field(meta, 'wp:meta_key') === key)
    .map((meta) => field(meta, 'wp:meta_value'));
}

function readItem(item: XmlElement, library: Library): ExportedPost {
  const number = field(item, 'wp:post_id');
  const link = parseWebUrl(field(item, 'link') || undefined, library.url);
  const isPage = field(item, 'wp:post_type') === 'page';
  const shortLinks = number
    ? ['p', 'page_id'].map((key) => new URL(`?${key}=${number}`, library.url).href)
    : [];
  const losses: string[] = [];
  const source = field(item, 'content:encoded');
  const withBlocks = expandBlocks(source, library.reusableBlocks, losses);
  const attached = library.attachmentsByParent.get(number) ?? [];
  const html = expandShortcodes(withBlocks, { attachments: library.attachments, attached, losses });
  const terms = (...domains: string[]): string[] =>
    distinct(
      childrenNamed(item, 'category')
        .filter(({ attributes }) => domains.includes(attributes.domain ?? 'category'))
        .filter(({ attributes }) => attributes.nicename !== 'uncategorized')
        .map((term) => decoded(contentOf(term))),
    );
  const logins = terms('author').length > 0 ? terms('author') : [field(item, 'dc:creator')];
  const [coverId = ''] = metaOf(item, '_thumbnail_id');
  const cover = library.attachments.get(coverId);
  if (Number(coverId) > 0 && !cover) losses.push('the cover, which is not in the export');
  const summaries = [
    field(item, 'excerpt:encoded'),
    ...metaOf(item, '_yoast_wpseo_metadesc').filter((text) => !text.includes('%%')),
    ...metaOf(item, 'rank_math_description').filter((text) => !/%\w+%/.test(text)),
  ];
  const oldSlugs = metaOf(item, '_wp_old_slug').flatMap((slug) =>
    link && link.pathname !== '/' && slug
      ? [link.origin + link.pathname.replace(/[^/]+(?=\/?$)/, () => slug)]
      : [],
  );

  return {
    id: field(item, 'guid') || shortLinks[0] || link?.href || field(item, 'title'),
    title: textOfTitle(field(item, 'title')),
    slug: decodePercents(field(item, 'wp:post_name')) || (link?.search ? '' : lastSegment(link)),
    status: statusOf(item, withBlocks),
    isPage,
    html: enclosureOf(item, html) + html + footnotesOf(item),
    flavour: source.includes('<!-- wp:') ? 'wordpress' : 'classic',
    url: link?.href,
    formerUrls: [...oldSlugs, ...shortLinks],
    date: dateOf(item, 'wp:post_date') ?? readDate(field(item, 'pubDate')),
    updated: dateOf(item, 'wp:post_modified'),
    authors: authorNames(logins.map((login) => decoded(library.authors.get(login) || login))),
    tags: terms('post_tag', 'tag'),
    categories: terms('category'),
    description: textOfHtml(summaries.find(Boolean) ?? ''),
    cover,
    losses,
  };
}

function statusOf(item: XmlElement, content: string): Status {
  const status = field(item, 'wp:status');
  const [access = 'everybody'] = metaOf(item, '_jetpack_newsletter_access');
  if (status === 'private') return 'private';
  if (status !== 'publish' && status !== 'future') return 'draft';
  if (field(item, 'wp:post_password')) return 'password-protected';
  if (access.startsWith('paid')) return 'paid';
  if (access === 'subscribers' || GATED.test(content)) return 'members-only';
  return status === 'future' ? 'scheduled' : 'published';
}

/** WordPress gives each date twice, as local time and as UTC. The difference is the blog's offset. */
function dateOf(item: XmlElement, name: string): PostDate | undefined {
  const [local, utc] = [readDate(field(item, name)), readDate(field(item, `${name}_gmt`))];
  if (!local || !utc) return local ?? utc;
  const offset = Math.round((local.instant - utc.instant) / 60_000);
  return Math.abs(offset) <= 14 * 60 ? { instant: utc.instant, offset } : local;
}

/** A podcast plugin keeps the episode beside the text. WordPress also lists there any media that the text links to. */
function enclosureOf(item: XmlElement, html: string): string {
  const [url = '', , type = ''] = metaOf(item, 'enclosure')[0]?.split(/\s+/) ?? [];
  const tag = /^(audio|video)\//.exec(type)?.[1];
  return tag && !html.includes(url) ? `<${tag} src="${escapeHtml(url)}"></${tag}>\n\n` : '';
}

/** The block editor keeps footnotes in a custom field. */
function footnotesOf(item: XmlElement): string {
  const notes = asRecords(parseEmbeddedJson(metaOf(item, 'footnotes')[0] ?? '[]'));
  const items = notes.map(({ id, content }) => `<li id="${escapeHtml(asText(id))}">${asText(content)}</li>`);
  return items.length > 0 ? `<ol class="wp-block-footnotes">${items.join('')}</ol>` : '';
}
