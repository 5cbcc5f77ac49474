import { hasPosition, mayHoldPosition, stripPosition } from '../../images/position.js';
import type { Post } from '../../content/post.js';
import { Changes, summarise } from '../changes.js';
import { commitMessage } from '../commit-message.js';
import { findPost, matchPost, shellWord } from '../posts/find-post.js';
import { allFilesOf } from '../posts/post-files.js';
import { titleOf } from '../posts/read-posts.js';
import { copiesOf, isLive, type PostRef, type RepoSnapshot } from '../snapshot/snapshot.js';
import type { Edits, Version } from '../store/version.js';
import { livePostOfCurrentBranch } from './current-branch.js';
import { withUnsaved } from './open-post.js';
import { stageUpdate } from './start-update.js';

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

/** The photos of a post that hold a GPS position, without it. */
export async function strippedPhotos(
  { config, store, workingTree }: RepoSnapshot,
  changes: Changes,
  version: Version,
  post: Post,
): Promise<Edits> {
  const files = await store.filesOf(version);
  const tree = await store.treeOf(version);
  const edits: Edits = new Map();
  for (const path of (await allFilesOf(config, files, post)).filter(mayHoldPosition)) {
    const bytes = files.read(path);
    if (!bytes || !hasPosition(bytes)) continue;
    edits.set(path, stripPosition(bytes));
    if (workingTree.isTracked && tree.get(path)?.content === undefined && tree.has(path)) {
      changes.warnings.push({
        file: path,
        message: 'was committed with its position before, and that commit still holds it',
        remedy:
          'A push of the branch makes it public. talc publish --strip-location leaves the branch out of the history.',
      });
    }
  }
  return edits;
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
