import { yamlFormat } from '../content/formats/yaml.js';
import { stamp, type PostDate } from '../content/time-zone.js';
import { attribute, find, parseHtml } from './convert/tree.js';
import type { Placement } from './place-posts.js';
import { textOfHtml } from './readers/fields.js';

export interface FrontMatterSettings {
  timeZone?: string;
  /** The site's language: a post in it needs no `lang`. */
  language: string;
  now: PostDate;
}

type Value = string | string[] | false | undefined;

/** A change within this time of publishing is a last touch, and no update. */
const UPDATE_AFTER_MS = 24 * 60 * 60_000;

/** What the converted text adds to the metadata. */
export interface FromContent {
  /** The cover's name in the folder, or its address. */
  cover?: string;
  /** Whether the site's typography would change the text. */
  keepsPunctuation: boolean;
}

export function writeFrontMatter(
  { post, slug, permalink, aliases }: Placement,
  { cover, keepsPunctuation }: FromContent,
  { timeZone, language, now }: FrontMatterSettings,
): string {
  const { status, date, updated, authors } = post;
  const stamped = (moment: PostDate | undefined): string | undefined => moment && stamp(moment, timeZone);
  const wasLive =
    status !== 'draft' && status !== 'scheduled' && date !== undefined && date.instant <= now.instant;
  const isLive = status === 'published';
  const isUpdated = wasLive && updated && updated.instant - date.instant > UPDATE_AFTER_MS;
  const caption = post.cover?.caption ?? '';
  const creditUrl = attribute(find(parseHtml(caption), 'a'), 'href');
  const primary = (tag: string): string | undefined => tag.toLowerCase().split(/[-_]/)[0];

  const fields: Record<string, Value> = {
    title: post.title,
    slug,
    type: post.isPage ? 'page' : undefined,
    description: post.description,
    create_date: isLive || wasLive || status === 'scheduled' ? undefined : stamped(date),
    publish_date: isLive || wasLive ? stamped(date) : undefined,
    update_date: isUpdated ? stamped(updated) : undefined,
    // Only a public post is scheduled: `publish --due` would put a paid one before everybody.
    publish_at: status === 'scheduled' ? stamped(date) : undefined,
    // By this key, `talc publish` knows to keep the first date.
    unpublish_date: wasLive && !isLive ? stamped(now) : undefined,
    ...(authors.length > 1 ? { authors } : { author: authors[0] }),
    tags: post.tags,
    categories: post.categories,
    lang: post.language && primary(post.language) !== primary(language) ? post.language : undefined,
    cover,
    cover_alt: post.cover?.alt,
    // The theme puts "Photo:" before it.
    cover_credit: textOfHtml(caption).replace(/^Photo(:| by) /, ''),
    cover_credit_url: /^https?:/.test(creditUrl) ? creditUrl.replace(/\?utm_.*/, '') : undefined,
    typography: keepsPunctuation ? false : undefined,
    permalink,
    aliases,
    id: post.id,
  };
  const lines = Object.entries(fields).flatMap(([key, value]) => writeField(key, value));
  return `---\n${lines.join('\n')}\n---\n`;
}

function writeField(key: string, value: Value): string[] {
  if (value === false) return [`${key}: false`];
  if (!value?.length) return [];
  // Unquoted, these words would be read as no value.
  const isKeyword = typeof value === 'string' && /^(null|true|false)$/i.test(value);
  return isKeyword ? [`${key}: "${value}"`] : yamlFormat.write(key, value, []);
}
