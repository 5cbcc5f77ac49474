import type { PostDate } from '../content/time-zone.js';

export type Platform = 'WordPress' | 'Ghost' | 'Substack' | 'Medium' | 'a feed';

/** Only `published` goes live. */
export type Status =
  | 'published'
  | 'draft'
  | 'scheduled'
  | 'private'
  | 'password-protected'
  | 'members-only'
  | 'paid'
  | 'e-mail-only'
  | 'reply';

export interface ExportedCover {
  url: string;
  alt?: string;
  /** HTML. */
  caption?: string;
}

/** A post as every reader gives it. All but `html` is plain text. */
export interface ExportedPost {
  /** Its id in the old feed. It also tells a later run that the post is here already. */
  id: string;
  title: string;
  slug: string;
  status: Status;
  isPage: boolean;
  html: string;
  /** `wordpress` has that platform's shortcodes and embeds; `classic` has line ends for paragraphs too. */
  flavour?: 'wordpress' | 'classic';
  /** Where it was served. */
  url?: string;
  /** Addresses that redirected to it. */
  formerUrls?: string[];
  date?: PostDate;
  updated?: PostDate;
  authors: string[];
  tags: string[];
  categories: string[];
  description?: string;
  language?: string;
  cover?: ExportedCover;
  /** What the reader could not bring. */
  losses: string[];
}

/** All that is taken from an export. What has no field here cannot reach the repository. */
export interface ExportedBlog {
  platform: Platform;
  /** The old site's address, or `UNKNOWN_SITE`. */
  url: string;
  /** Set when neither the export nor the user named the site. */
  isUrlGuessed?: boolean;
  /** The path of its feed. */
  feedPath?: string;
  posts: ExportedPost[];
  /** The uploaded files that the export lists, with the page that the platform made for each. */
  uploads?: { url: string; pageUrl?: string }[];
  /** What was left out on purpose, counted by kind. */
  skipped: Map<string, number>;
}

/** Stands for the old site where the export does not name it, so that its links still resolve. It is never requested. */
export const UNKNOWN_SITE = 'https://old-site.invalid';

export function tally<Kind>(counts: Map<Kind, number>, kind: Kind, amount = 1): void {
  if (amount > 0) counts.set(kind, (counts.get(kind) ?? 0) + amount);
}
