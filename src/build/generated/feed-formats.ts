import type { FeedEntry } from './feed-entry.js';
import { escapeXml } from './generated-page.js';

export interface Feed {
  /** The feed's own address. */
  url: string;
  /** The page that lists the same posts, which is also the feed's id. */
  pageUrl: string;
  title: string;
  description?: string;
  language?: string;
  author?: string;
  siteTitle: string;
  entries: FeedEntry[];
}

export const FEED_FORMATS = { atom, rss, json };

const XML_DECLARATION = '<?xml version="1.0" encoding="utf-8"?>\n';

function element(name: string, text: string | undefined): string {
  return text ? `<${name}>${escapeXml(text)}</${name}>\n` : '';
}

/** Atom requires a time, and a build never reads the clock. */
function lastUpdate({ entries }: Feed): string {
  const times = entries.map(({ updated }) => updated);
  return times.sort().at(-1) ?? '1970-01-01T00:00:00Z';
}

function atom(feed: Feed): string {
  const byline = (name: string): string => `<author><name>${escapeXml(name)}</name></author>\n`;
  const entries = feed.entries.map((entry) => [
    entry.language ? `<entry xml:lang="${entry.language}">\n` : '<entry>\n',
    element('id', entry.id),
    element('title', entry.title),
    `<link rel="alternate" type="text/html" href="${escapeXml(entry.url)}"/>\n`,
    element('published', entry.published),
    element('updated', entry.updated),
    ...entry.authors.map(byline),
    ...entry.tags.map((tag) => `<category term="${escapeXml(tag)}"/>\n`),
    element('summary', entry.summary),
    `<content type="html" xml:base="${escapeXml(entry.url)}">${escapeXml(entry.html())}</content>\n`,
    '</entry>\n',
  ]);
  return [
    XML_DECLARATION,
    `<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="${feed.language ?? 'en'}">\n`,
    element('id', feed.pageUrl),
    element('title', feed.title),
    element('subtitle', feed.description),
    `<link rel="alternate" type="text/html" href="${escapeXml(feed.pageUrl)}"/>\n`,
    `<link rel="self" type="application/atom+xml" href="${escapeXml(feed.url)}"/>\n`,
    element('updated', lastUpdate(feed)),
    // Atom requires an author.
    byline(feed.author ?? feed.siteTitle),
    ...entries.flat(),
    '</feed>\n',
  ].join('');
}

function rss(feed: Feed): string {
  const items = feed.entries.map((entry) => [
    '<item>\n',
    element('title', entry.title),
    element('link', entry.url),
    `<guid isPermaLink="${entry.id === entry.url}">${escapeXml(entry.id)}</guid>\n`,
    element('pubDate', new Date(entry.published).toUTCString()),
    ...entry.authors.map((name) => element('dc:creator', name)),
    ...entry.tags.map((tag) => element('category', tag)),
    element('description', entry.html()),
    '</item>\n',
  ]);
  return [
    XML_DECLARATION,
    '<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom" xmlns:dc="http://purl.org/dc/elements/1.1/">\n',
    '<channel>\n',
    element('title', feed.title),
    element('link', feed.pageUrl),
    element('description', feed.description ?? feed.title),
    element('language', feed.language),
    element('lastBuildDate', new Date(lastUpdate(feed)).toUTCString()),
    `<atom:link rel="self" type="application/rss+xml" href="${escapeXml(feed.url)}"/>\n`,
    ...items.flat(),
    '</channel>\n</rss>\n',
  ].join('');
}

function json(feed: Feed): string {
  const document = {
    version: 'https://jsonfeed.org/version/1.1',
    title: feed.title,
    home_page_url: feed.pageUrl,
    feed_url: feed.url,
    description: feed.description,
    language: feed.language,
    authors: feed.author ? [{ name: feed.author }] : undefined,
    items: feed.entries.map((entry) => ({
      id: entry.id,
      url: entry.url,
      title: entry.title,
      summary: entry.summary || undefined,
      content_html: entry.html(),
      image: entry.image,
      date_published: entry.published,
      date_modified: entry.updated,
      authors: entry.authors.length > 0 ? entry.authors.map((name) => ({ name })) : undefined,
      tags: entry.tags,
      language: entry.language,
    })),
  };
  return `${JSON.stringify(document, undefined, 2)}\n`;
}
