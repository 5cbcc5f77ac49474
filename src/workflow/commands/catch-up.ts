import { POST_BRANCH } from '../../git/refs.js';
import { Changes } from '../changes.js';
import { matchPost } from '../posts/find-post.js';
import type { PostRef, RepoSnapshot } from '../snapshot/snapshot.js';
import { baseToChange } from './open-post.js';

/** For a command whose work is done: moves to origin's base branch, pushes it if asked, and deletes the posts' finished branches. */
export function catchUp(
  snapshot: RepoSnapshot,
  done: PostRef[] = [],
  changes = new Changes(snapshot),
): Changes {
  if (!snapshot.workingTree.isTracked) return changes;
  if (!changes.branches.has(snapshot.base.name)) changes.setBase(baseToChange(snapshot));
  for (const copy of snapshot.copies) {
    const isMerged =
      copy.place === 'local' && copy.status === 'finished' && copy.owner === undefined && !copy.mustStay;
    if (!isMerged || !matchPost(done, copy.branch.replace(POST_BRANCH, ''))) continue;
    changes.branches.set(copy.branch, null);
    changes.keepIfLost(copy);
  }
  return changes;
}
