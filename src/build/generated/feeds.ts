import type { Config } from '../../config/config.js';
import { textOf } from '../../content/post.js';
import { isoInstant } from '../../content/time-zone.js';
import { applyEdits, attributeOf, readHtml, type Edit, type OpenTag } from '../../html/read-html.js';
import { contextAt, urlOf } from '../address.js';
import { siteTitle } from '../pages/site-variables.js';
import type { Output, RenderedPost } from '../site.js';
import { escapeXml, generatedPage } from './generated-page.js';

const FEED_LENGTH = 50;

interface Item {
  url: string;
  title: string;
  summary: string;
  html: string;
  published: string;
  updated: string;
  author?: string;
  tags: string[];
}

/** Atom and JSON Feed, with the full text of the newest dated posts. */
export function feedPages(config: Config, root: string, newestFirst: RenderedPost[]): Output[] {
  const items = (): Item[] =>
    newestFirst
      .filter(({ dates }) => dates.publish_date)
      .slice(0, FEED_LENGTH)
      .map(({ post, path, body, content, dates: { publish_date, update_date } }) => {
        const [published = '', updated = published] = [publish_date, update_date].map(
          (date) => date && isoInstant(date),
        );
        const url = root + urlOf(path);
        const html = withoutHeadingAnchors(content(contextAt(root)).html);
        const summary = textOf(post, 'description') ?? body.summary.excerpt;
        return {
          url,
          title: post.title,
          summary,
          html,
          published,
          updated,
          author: textOf(post, 'author'),
          tags: post.tags,
        };
      });
  return [
    generatedPage('feed.xml', () => atom(config, root, items())),
    generatedPage('feed.json', () => jsonFeed(config, root, items())),
  ];
}

/** The theme's empty links beside headings mean nothing in a feed reader. */
function withoutHeadingAnchors(html: string): string {
  const edits: Edit[] = [];
  let anchor: OpenTag | undefined;
  readHtml(html, {
    open(tag) {
      anchor = tag.name === 'a' && attributeOf(tag, 'class') === 'anchor' ? tag : undefined;
    },
    close(name, { start, end }) {
      if (name === 'a' && anchor?.end === start) edits.push({ start: anchor.start, end, text: '' });
    },
  });
  return applyEdits(html, edits);
}

function element(name: string, text: string | undefined): string {
  return text ? `<${name}>${escapeXml(text)}</${name}>\n` : '';
}

function atom(config: Config, root: string, items: Item[]): string {
  const { description, author, language = 'en' } = config.site;
  const byline = (name?: string): string =>
    name ? `<author><name>${escapeXml(name)}</name></author>\n` : '';
  const entries = items.map((item) => [
    '<entry>\n',
    element('id', item.url),
    element('title', item.title),
    `<link rel="alternate" type="text/html" href="${escapeXml(item.url)}"/>\n`,
    element('published', item.published),
    element('updated', item.updated),
    byline(item.author),
    ...item.tags.map((tag) => `<category term="${escapeXml(tag)}"/>\n`),
    element('summary', item.summary),
    `<content type="html" xml:base="${escapeXml(item.url)}">${escapeXml(item.html)}</content>\n`,
    '</entry>\n',
  ]);
  return [
    `<?xml version="1.0" encoding="utf-8"?>\n<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="${language}">\n`,
    element('id', root),
    element('title', siteTitle(config)),
    element('subtitle', description),
    `<link rel="alternate" type="text/html" href="${escapeXml(root)}"/>\n`,
    `<link rel="self" type="application/atom+xml" href="${escapeXml(root)}feed.xml"/>\n`,
    // Atom requires a time and an author, and a build never reads the clock.
    element(
      'updated',
      items
        .map(({ updated }) => updated)
        .sort()
        .at(-1) ?? '1970-01-01T00:00:00Z',
    ),
    byline(author ?? siteTitle(config)),
    ...entries.flat(),
    '</feed>\n',
  ].join('');
}

function jsonFeed(config: Config, root: string, items: Item[]): string {
  const { description, author, language } = config.site;
  const authors = (name?: string): unknown => name && [{ name }];
  const feed = {
    version: 'https://jsonfeed.org/version/1.1',
    title: siteTitle(config),
    home_page_url: root,
    feed_url: `${root}feed.json`,
    description,
    language,
    authors: authors(author),
    items: items.map((item) => ({
      id: item.url,
      url: item.url,
      title: item.title,
      summary: item.summary || undefined,
      content_html: item.html,
      date_published: item.published,
      date_modified: item.updated,
      authors: authors(item.author),
      tags: item.tags,
    })),
  };
  return `${JSON.stringify(feed, undefined, 2)}\n`;
}
