import type { LineFormat, MetadataValue } from './formats/format.js';
import type { PostDate } from './time-zone.js';

export const DATE_KEYS = ['create_date', 'publish_date', 'update_date'] as const;
export type DateKey = (typeof DATE_KEYS)[number];

/** The files of one post. */
export interface PostSource {
  path: string;
  /** The post itself, or Publisher's file beside it. */
  metadataPath: string;
  /** Its path below `drafts`, `published` or `updating`. */
  name: string;
  /** Set when the post has a folder to itself. */
  folder?: string;
}

/** A Markdown file, with LF line ends. */
export interface Prose {
  readonly text: string;
  /** The text less its metadata. */
  readonly body: string;
}

export interface Post extends PostSource {
  prose: Prose;
  /** Of its front matter. Undefined when that is in a file of its own, or missing. */
  format?: LineFormat['name'];
  /** It inherits nothing. Keys that Talc knows appear in their canonical spelling too. */
  metadata: Record<string, MetadataValue>;
  /** The line of each key, by canonical spelling. */
  lines: Record<string, number>;
  title: string;
  /** With its entities as they were typed. Addresses are made from this. */
  typedTitle: string;
  /** The title as the original Talc read it: it took quotes as part of the title. */
  classicTitle: string;
  tags: string[];
  aliases: string[];
  dates: Partial<Record<DateKey, PostDate>>;
  /** It says `draft: true` or `published: false`. */
  isHidden: boolean;
}

/** A key's value if that is text and not empty. */
export function textOf(post: Pick<Post, 'metadata'>, key: string): string | undefined {
  const value = post.metadata[key];
  return typeof value === 'string' && value.trim() !== '' ? value.trim() : undefined;
}

/** Whether it is dated the way the original Talc dated posts, and not as Jekyll or Hugo does. */
export function isDatedByTalc(post: Pick<Post, 'metadata'>): boolean {
  return 'publish_date' in post.metadata && !('date' in post.metadata);
}
