// What each stage of a build gives to the next. plan-site.ts has the stages in order.
import type { Config } from '../config/config.js';
import type { Post, PostSource } from '../content/post.js';
import type { PostDate } from '../content/time-zone.js';
import type { Diagnostics } from '../diagnostics/diagnostics.js';
import type { Problem } from '../diagnostics/problem.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Dialect } from '../dialects/dialect.js';
import type { ProjectFiles } from '../fs/project-files.js';
import type { Revision } from '../git/revisions.js';
import type { Html, PageContext } from '../template/values.js';
import type { WorkerPool } from '../threads/worker-pool.js';
import type { Cache } from './cache/cache.js';
import type { Body } from './render/body.js';

export type State = 'published' | 'draft' | 'updating';

export interface Project {
  config: Config;
  files: ProjectFiles;
  diagnostics: Diagnostics;
  dialect?: Dialect;
}

/** A project, with what the stages of one build share. */
export interface Build extends Project {
  cache: Cache;
  workers: WorkerPool;
  reporter: Reporter;
  /** The site's real address, with a slash at its end. In a preview, `config.site.url` is the local server's. */
  publicRoot?: string;
}

/** A post's file, not read yet. */
export interface ListedSource {
  source: PostSource;
  state: State;
}

export interface LoadedPost {
  post: Post;
  state: State;
  /** The post's own, completed from git; for a draft, the date that it is previewed with. */
  dates: Post['dates'];
  revisions?: Revision[];
  /** `type: page`: in the navigation, and in no listing. */
  isStandalone: boolean;
}

/** A post with its place in the site. */
export interface Route extends LoadedPost {
  slug: string;
  /** The file that it asks for. */
  wanted: string;
  /** The file that it gets, which differs after a collision. */
  path: string;
  /** One for each post template; the first is `path`. Empty for a redirect, and for the text above a list. */
  paths: string[];
  /** Its id in the feed of the site's old tool, from the site's root and encoded. */
  feedId?: string;
  /** Under a dialect, all the files that redirect to it. */
  aliases?: string[];
  /** The files that are served with it: each path in the site, with its path in the project. */
  files?: Map<string, string>;
  /** Set when it has no page, and only sends the reader to this address. */
  redirectTo?: string;
}

/** A post with its HTML, in which links are still as they were written. */
export interface RenderedText extends Route {
  body: Body;
  blocks: [name: string, body: Body][];
  /** What its includes and the config's rules add to its metadata. */
  variables?: Record<string, unknown>;
  /** The line of the post's file for a line of the Markdown that was rendered, where there is one. */
  sourceLine: (line: number) => number | undefined;
}

/** A post that is ready to be shown on any page. */
export interface RenderedPost extends RenderedText {
  content: Content;
  blockContents: [name: string, content: Content][];
  /** Its links into the site, less those that are already known to be broken. */
  links: PostLink[];
  cover?: Cover;
  /** What a shared link to it shows: its cover, in a format that every app can show, or else its card. */
  sharePicture?: Pick<Cover, 'path' | 'isExternal' | 'size'>;
  /** The files that are made for it: resized images and its card. */
  pictures?: Output[];
}

/** HTML whose links are written for the page that shows it. */
export type Content = (page: PageContext) => Html;

export interface PostLink {
  written: string;
  /** In the Markdown that was rendered. */
  line?: number;
  href: (page: PageContext) => string;
}

export interface Cover {
  /** In the site, or else an address on another host. */
  path: string;
  isExternal: boolean;
  /** Its file in the project, unless it is external. */
  sourceFile?: string;
  /** Its resized copies, as the attributes of an `<img>`. */
  srcset?: (page: PageContext) => string;
  sizes?: string;
  size(): { width: number; height: number } | undefined;
}

/** One file of the built site. Nothing is made until it is read. */
export interface Output {
  path: string;
  /** The post, template or file that it comes from. */
  source: string;
  /** `generated` is the theme's pages, feeds and the like: a file of that name in `static/` replaces one. */
  kind: 'post' | 'listing' | 'generated' | 'redirect' | 'asset';
  /** The post whose page it is. */
  post?: RenderedPost;
  /** The path that it asked for, where a collision can change that. */
  wanted?: string;
  /** An equal key means equal bytes, so a file that an earlier build wrote with it need not be made again. */
  key?: () => string | undefined;
  read(): Promise<Buffer>;
}

/** A site whose pages are known, before feeds and the like are added. */
export interface AssembledSite extends Build {
  posts: RenderedPost[];
  /** The posts that listings show. */
  newestFirst: RenderedPost[];
  pages: Output[];
  /** The project file behind each path that is copied. */
  assets: ReadonlyMap<string, string>;
  /** Links that lead nowhere: warnings in a build, errors in a check. */
  brokenLinks: Problem[];
  collisions: Problem[];
}

/** A site that is planned, and not yet written anywhere. */
export interface Site extends AssembledSite {
  /** What its posts were made from, in the same order. */
  routes: Route[];
  /** By path. */
  outputs: ReadonlyMap<string, Output>;
}

export function lastChange({ dates }: LoadedPost): PostDate | undefined {
  return dates.update_date ?? dates.publish_date;
}
