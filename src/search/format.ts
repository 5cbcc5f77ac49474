// The files of the ranked index, as the build writes them and the browser reads them.

/** `search/terms/index.js`. */
export interface Manifest {
  /** Changes whenever any file may, and goes in their addresses to get past caches. */
  version: string;
  /** Changes when the posts' numbers do. */
  numbering: string;
  posts: number;
  /** For each shard, a text that sorts after the terms of all earlier shards, and before none of its own. */
  starts: string[];
  digits: string;
  weights: number[];
}

/**
 * `search/terms/<shard>.js`: a range of sorted terms, as `term:postings,term:postings,`. A posting is two numbers:
 * the step from the previous post's number, and `passage * weights.length + level`.
 */
export interface Shard {
  /** The numbering, its start and the next shard's, which tell whether it fits a manifest. */
  fit: string[];
  terms: string;
}

/** What a result shows of a post, besides its text. */
export interface PostDetails {
  /** From the site's root. */
  url: string;
  title: string;
  description?: string;
  date?: string;
  /** Given when the post's language is not the site's. */
  language?: string;
  direction?: string;
}

/** `search/posts/<post>-<passage>.js`: one piece of a post's text, for snippets. */
export interface Passage extends PostDetails {
  text: string;
}

/** A number is written in base 32, lowest digit first. A digit from the upper half means that more follow. */
export const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';

/** What a term counts for at each level: ten levels by frequency in the text, then those of `LEVEL`. */
export const WEIGHTS = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.3, 1.6, 2.2, 2.6, 3];
export const TEXT_LEVELS = 10;
export const LEVEL = {
  description: 10,
  descriptionAndText: 11,
  tag: 12,
  longTitle: 13,
  title: 14,
  shortTitle: 15,
};
