import type { Problem } from '../diagnostics/problem.js';

export interface PostSummary {
  slug: string;
  title: string;
  path: string;
  branch?: string;
  /** Of a post that went live: in full if the config has `site.url`, and else from the site's root. */
  address?: string;
  /** Of a post that was scheduled: the moment, in milliseconds. */
  publishAt?: number;
}

/** What a command tells its user once its plan is applied. */
export interface Outcome {
  messages: string[];
  posts: PostSummary[];
  /** The slugs that went live, or whose update did. */
  published: string[];
  /** Of single posts, in a command that went on with the rest. */
  failures: Problem[];
}
