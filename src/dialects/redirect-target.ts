import type { Post } from '../content/post.js';
import { scalar } from './values.js';

/** Where a file with a `redirect` key and no text sends the reader. Many themes have a layout that does so. */
export function redirectTarget(post: Post): string | undefined {
  const target = scalar(post.metadata.redirect);
  return target && /[/.]/.test(target) && post.prose.body.trim() === '' ? target : undefined;
}
