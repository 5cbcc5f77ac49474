import type { ParsedFile } from '../content/parse-file.js';
import type { Post, PostSource } from '../content/post.js';
import type { PostDate } from '../content/time-zone.js';
import type { ProjectFiles } from '../fs/project-files.js';

/** What Talc knows of the tool that a site was written for. No other code asks which tool that is. */
export interface Dialect {
  /** Sorts the project's files as the tool does. */
  findContent(files: ProjectFiles): SiteContent;
  /** The file with its metadata in Talc's keys, and with all that the tool takes from defaults and the file's name. */
  readMetadata: (source: PostSource, file: ParsedFile) => ParsedFile;
  route(post: Post, files: ProjectFiles): DialectRoute;
  /** The addresses at which the tool served a list of these posts and pages, or a feed of one. */
  listings(posts: Post[], files: ProjectFiles): DialectListing[];
  /** The times between which the tool, which reads the clock, would serve a post. */
  liveSpan?(post: Post): { from?: PostDate; until?: PostDate };
  conventions: Conventions;
}

export interface SiteContent {
  /** The live posts and pages. The name of one outside `published` begins with `../`. */
  sources: PostSource[];
  /** The files that are served as they are: each path in the site, with its path in the project. */
  staticFiles: Map<string, string>;
  /** Files that look like content and are left out. The reason is the same text for all of a kind. */
  skipped: { path: string; reason: string }[];
}

export interface DialectRoute {
  /** The file in the built site. */
  path: string;
  /** The post's id in the old feed, already encoded: whole, or from the site's root. Unset when it is the address. */
  feedId?: string;
  /** The files in the built site that redirect to the post. */
  aliases: string[];
  /** The files that are served with the post, as in `staticFiles`. */
  files?: Map<string, string>;
  /** Set when the file is no post, and only sends the reader to this address. */
  redirectTo?: string;
  /** The file is a template that lists posts. Where Talc has a list at its address, that takes its place. */
  isListTemplate?: boolean;
}

export interface DialectListing {
  /** The file in the built site. */
  path: string;
  format: 'html' | 'atom' | 'rss';
  of:
    | { kind: 'home' }
    | { kind: 'section'; title: string; posts: Post[] }
    /** A later page of the list at `first`. */
    | { kind: 'pagination'; first: string }
    | { kind: 'taxonomy'; key: string }
    | { kind: 'term'; key: string; term: string };
}

/** How the site's authors name files and keys. Names count from the folder of the post's state. */
export interface Conventions {
  draftName(slug: string, hasFolder: boolean): string;
  /** A draft's name once it is published on that date. */
  publishedName(name: string, date: PostDate): string;
  /** The site's own key for each of Talc's that it spells otherwise. */
  keys: { publish_date?: string; update_date?: string };
  /** What else a post must say to be live. */
  liveMetadata?(post: Post): Record<string, string>;
}
