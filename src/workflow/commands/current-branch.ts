import { POST_BRANCH } from '../../git/refs.js';
import type { Changes } from '../changes.js';
import { matchPost, shellWord } from '../posts/find-post.js';
import { titleOf } from '../posts/read-posts.js';
import { isSamePost } from '../posts/same-post.js';
import { copiesOf, isLive, type PostRef, type RepoSnapshot } from '../snapshot/snapshot.js';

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

/** Tells a writer who is still on a draft's branch that the post has gone live meanwhile. */
export function sayIfCarriedOver(
  snapshot: RepoSnapshot,
  changes: Changes,
  { branch, post, state, slug }: PostRef,
): Changes {
  const isCarried =
    branch && copiesOf(snapshot, branch.name, 'local').some(({ status }) => status === 'finished');
  if (!isCarried) return changes;
  if (state !== 'updating')
    return changes.say(
      `"${titleOf(post)}" went live and was taken down since, so it has no schedule any more`,
    );
  return changes.say(
    `"${titleOf(post)}" is live already, so the new lines are a staged update in ${post.path}. Put them live with: talc update finish ${shellWord(slug)}`,
  );
}
