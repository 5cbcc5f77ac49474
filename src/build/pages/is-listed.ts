import { isUnlisted } from '../../theme/post-fields.js';
import type { Route } from '../site.js';

/** Whether listings, the menu, feeds and the search may lead to a post. */
export function isListed({ post, redirectTo }: Route): boolean {
  return redirectTo === undefined && !isUnlisted(post);
}

/** Whether it is the text above the listing at its path, with no page of its own. */
export function isIntro({ paths, redirectTo }: Route): boolean {
  return paths.length === 0 && redirectTo === undefined;
}
