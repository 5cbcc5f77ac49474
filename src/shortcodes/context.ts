import type { Config } from '../config/config.js';
import type { FormatDate } from '../content/format-date.js';
import type { Post } from '../content/post.js';
import type { Problem } from '../diagnostics/problem.js';
import type { ProjectFiles } from '../fs/project-files.js';

export interface RoutedPost {
  post: Post;
  /** From the site's root, with a slash in front, and encoded. */
  url: string;
  /** A page such as "About", which no list of posts has. */
  isPage: boolean;
  /** Only a preview has drafts. */
  isDraft: boolean;
}

/** What a tag in a post may know of the site. */
export interface SiteContext {
  config: Config;
  files: ProjectFiles;
  posts: RoutedPost[];
  /** The config of the tool that the site was written for. Empty without a dialect. */
  toolConfig: Record<string, unknown>;
  /** The data folder, whose files are read when they are asked for. */
  data?: Record<string, unknown>;
  formatDate: FormatDate;
  renderMarkdown(text: string, file: string): Promise<string>;
}

/** The post whose tags are being expanded. */
export interface PostContext extends RoutedPost {
  site: SiteContext;
  /** False for a post that is written in HTML. */
  isMarkdown: boolean;
  /** The problem's file is the post, unless it names another. */
  warn(problem: Problem): void;
  /** As `warn`, for a tag that is wrong. It stops the build, except of a site that came from another tool. */
  error(problem: Problem): void;
}

/** The path at which the site is served: empty, or such as `/blog`. */
export function basePath({ config }: SiteContext): string {
  return config.site.url ? new URL(config.site.url).pathname.replace(/\/$/, '') : '';
}

/** The scheme and host of the site; empty when the config has no address. */
export function originOf({ config }: SiteContext): string {
  return config.site.url ? new URL(config.site.url).origin : '';
}

/** Markdown as HTML, with no `<p>` around it if it is a single paragraph. */
export async function renderInline(text: string, { site, post }: PostContext): Promise<string> {
  const html = (await site.renderMarkdown(text, post.path)).trim();
  const isOneParagraph = html.startsWith('<p>') && html.indexOf('</p>') === html.length - '</p>'.length;
  return isOneParagraph ? html.slice('<p>'.length, -'</p>'.length) : html;
}
