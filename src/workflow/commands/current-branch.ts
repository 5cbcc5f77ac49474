import { POST_BRANCH } from '../../git/refs.js';
import { matchPost } from '../posts/find-post.js';
import { isSamePost } from '../posts/same-post.js';
import { isLive, type PostRef, type RepoSnapshot } from '../snapshot/snapshot.js';

/** The live post whose finished branch is still checked out, with nothing more on it. */
export function livePostOfCurrentBranch({ copies, workingTree, posts }: RepoSnapshot): PostRef | undefined {
  const current = copies.find(({ branch, place }) => place === 'local' && branch === workingTree.branch);
  if (current?.status !== 'finished' || current.owner !== undefined) return undefined;
  const live = posts.filter(isLive);
  return (
    live.find((ref) => current.posts.some((post) => isSamePost(post, ref.post))) ??
    matchPost(live, current.branch.replace(POST_BRANCH, ''))
  );
}
