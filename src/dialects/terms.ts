import type { Post } from '../content/post.js';
import { asTexts } from './values.js';

/** Each value that some post has under a key, in the spellings that the posts use. */
export function termsOf(posts: Post[], key: string): string[] {
  return [...new Set(posts.flatMap((post) => asTexts(post.metadata[key])))];
}

export function isPage(post: Pick<Post, 'metadata'>): boolean {
  return post.metadata.type === 'page';
}
