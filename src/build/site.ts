import type { Config } from '../config/config.js';
import type { ProjectFiles } from '../fs/project-files.js';
import type { Revision } from '../git/revisions.js';
import type { Post } from '../content/post.js';
import type { PostDate } from '../content/time-zone.js';
import type { Diagnostics } from '../diagnostics/diagnostics.js';
import type { Problem } from '../diagnostics/problem.js';
import { Html, type PageContext } from '../template/values.js';
import type { StoredHtml } from './content/stored-html.js';

export type State = 'published' | 'draft' | 'updating';

/** HTML whose links are written for the page that shows it. */
export type Content = (page: PageContext) => Html;

export interface Page {
  /** Where it asks to be, and where it is once collisions are settled. */
  readonly wanted: string;
  path: string;
  /** The post or template that it comes from. */
  source: string;
  /** `generated` is the theme's pages, feeds and the like: an author's own file of that name replaces it. */
  kind: 'post' | 'listing' | 'generated' | 'redirect';
  article?: Article;
  render(defer?: PageContext['defer']): string;
}

/** A post in its place in the site. */
export interface Article {
  post: Post;
  state: State;
  slug: string;
  /** Its page; the first, when there are several post templates. */
  page: Page;
  /** `type: page`: in the navigation, and in no listing. */
  isStandalone: boolean;
  dates: Post['dates'];
  revisions?: Revision[];
  body: Body;
  content: Content;
  blocks?: [name: string, content: Content][];
  cover?: Cover;
  previous?: Article;
  next?: Article;
}

/** A post's HTML before its links are resolved. */
export interface Body {
  html: StoredHtml;
  blocks?: (readonly [name: string, html: StoredHtml])[];
  /** What its includes and the config's rules add to its metadata. */
  variables?: Record<string, unknown>;
}

export interface Cover {
  /** In the site, or else an address on another host. */
  path: string;
  isExternal: boolean;
  size(): { width: number; height: number } | undefined;
}

/** What every step of a build shares. */
export interface Project {
  config: Config;
  files: ProjectFiles;
  diagnostics: Diagnostics;
}

/** A site that is planned and can be rendered, and is not yet written anywhere. */
export interface Site extends Project {
  articles: Article[];
  pages: Map<string, Page>;
  /** The project file that each copied file comes from. */
  copies: Map<string, string>;
  /** Links that lead nowhere: warnings in a build, errors in a check. */
  brokenLinks: Problem[];
  collisions: Problem[];
}

export const noContent: Content = () => new Html('');

export function lastChange({ dates }: Article): PostDate | undefined {
  return dates.update_date ?? dates.publish_date;
}
