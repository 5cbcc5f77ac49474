import { Changes, summarise } from '../changes.js';
import { commitMessage } from '../commit-message.js';
import { findPost, matchPost } from '../posts/find-post.js';
import { titleOf } from '../posts/read-posts.js';
import { isLive, type PostRef, type RepoSnapshot } from '../snapshot/snapshot.js';
import type { Version } from '../store/version.js';
import { livePostOfCurrentBranch, sayIfCarriedOver } from './current-branch.js';
import { withUnsaved } from './open-post.js';
import { stageUpdate } from './start-update.js';
import { strippedPhotos } from './strip-photos.js';

export interface SaveRequest {
  name?: string;
  stripLocation?: boolean;
}

/** Commits a post with its unsaved edits. It never pushes: `save --push` does that in a second step. */
export async function save(snapshot: RepoSnapshot, { name, stripLocation }: SaveRequest): Promise<Changes> {
  const changes = new Changes(snapshot, false);
  const isWaiting = (ref: PostRef): boolean =>
    !isLive(ref) || ref.leftover !== undefined || ref.saved === undefined;
  const finished = name === undefined ? livePostOfCurrentBranch(snapshot) : undefined;
  if (finished)
    return changes.say(
      `"${titleOf(finished.post)}" is live, and has nothing new to save`,
      summarise(finished),
    );
  const preferred =
    name === undefined
      ? undefined
      : matchPost(
          snapshot.posts.filter((ref) => !isLive(ref)),
          name,
        );
  const ref = preferred ?? findPost(snapshot, name, isWaiting, 'draft or staged update');
  if (isLive(ref)) return stageUpdate(snapshot, changes, ref);

  const isChanged = await savePost(snapshot, changes, ref, stripLocation);
  const title = titleOf(ref.post);
  changes.say(isChanged ? `Saved "${title}"` : `"${title}" has nothing new to save`, summarise(ref));
  return sayIfCarriedOver(snapshot, changes, ref);
}

/** Whether there was anything to commit. */
export async function savePost(
  snapshot: RepoSnapshot,
  changes: Changes,
  ref: PostRef,
  stripLocation = false,
): Promise<boolean> {
  const { store, base, refs, workingTree } = snapshot;
  const message = commitMessage('Save', [titleOf(ref.post)]);
  const strip = async (version: Version): Promise<Version> =>
    stripLocation
      ? store.commit(version, await strippedPhotos(snapshot, changes, version, ref.post), message)
      : version;
  if (ref.branch) {
    const { name, saved, latest, conflicts } = ref.branch;
    const version = await strip(conflicts.length > 0 ? saved : latest);
    changes.setBranch(name, version, { push: false });
    if (conflicts.length > 0)
      changes.warnings.push({
        file: ref.post.path,
        message: 'was also changed on origin, in the same lines',
        remedy: 'Settle that with: talc sync',
      });
    return version !== refs.local.get(name) && typeof version !== 'string';
  }

  // Edits to the checked-out commit go on top of it, so that saving them never waits for a merge.
  const start =
    changes.branches.get(base.name) ??
    (workingTree.branch === base.name || base.conflicts.length > 0 ? base.local : base.latest);
  const version = await strip(await withUnsaved(snapshot, start, ref, { mayMark: true }));
  if (version === start) return false;
  changes.setBase(await store.collapse(start, version, message), false);
  changes.switchTo = base.name;
  return true;
}
