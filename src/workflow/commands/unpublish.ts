import { cleanSlug } from '../../content/slugs.js';
import { sameEntry } from '../../git/trees.js';
import { TalcError } from '../../diagnostics/problem.js';
import { Changes, summarise } from '../changes.js';
import { commitMessage } from '../commit-message.js';
import { stampAt } from '../context.js';
import { commonAncestor } from '../merge/merge-versions.js';
import { findPost, matchPost, shellWord } from '../posts/find-post.js';
import { isCopyOf } from '../posts/leftover-text.js';
import { editMetadata, movePost } from '../posts/move-post.js';
import { readLeniently, sourceIn, textFilesOf, titleOf } from '../posts/read-posts.js';
import { joinParts } from '../snapshot/join-branches.js';
import { isDraft, isLive, stagedUpdateOf, type RepoSnapshot } from '../snapshot/snapshot.js';
import type { Version } from '../store/version.js';
import { catchUp } from './catch-up.js';
import { baseToChange, withUnsaved } from './open-post.js';
import { claimBranch, onBranch } from './start-branch.js';
import { syncConflict } from './sync-conflicts.js';

export async function unpublish(snapshot: RepoSnapshot, name: string | undefined): Promise<Changes> {
  const { config, store, posts, base, workingTree } = snapshot;
  const waiting =
    name === undefined || matchPost(posts.filter(isLive), name)
      ? undefined
      : matchPost(posts.filter(isDraft), name);
  if (waiting)
    return catchUp(snapshot).say(`"${titleOf(waiting.post)}" is a draft already`, summarise(waiting));

  const ref = findPost(snapshot, name, isLive, 'published post');
  const slug = shellWord(ref.slug);
  if (stagedUpdateOf(snapshot, ref)) {
    throw new TalcError({
      file: ref.post.path,
      message: 'has an update under way',
      remedy: `First put that live: talc update finish ${slug}\nOr drop it: talc update abort ${slug}`,
    });
  }
  if (ref.leftover && !isCopyOf(ref.leftover, ref.post)) {
    throw new TalcError({
      file: ref.leftover.path,
      message: 'has text that the published post lacks',
      remedy: `First stage it as an update: talc update start ${slug}`,
    });
  }

  const start = baseToChange(snapshot);
  const saved = await withUnsaved(snapshot, start, ref);
  const files = await store.filesOf(saved);
  const draft = sourceIn(config, ref.post, 'draft');
  const edits = await movePost(
    config,
    files,
    readLeniently(config, files, ref.post),
    draft,
    (path) => ref.leftover !== undefined && textFilesOf(draft).includes(path),
  );
  editMetadata(edits, files, draft.metadataPath, {
    // A post that came live by hand may still have its old schedule, by which the cron would bring it back.
    publish_at: undefined,
    // Without git's history, this is how a later publish knows to keep the first date.
    ...(!workingTree.isTracked && { unpublish_date: stampAt(snapshot, snapshot.now) }),
    ...(draft.path === ref.post.path && { draft: 'true' }),
  });
  const title = titleOf(ref.post);
  const message = commitMessage('Unpublish', [title]);
  const captures = ref.leftover ? textFilesOf(ref.leftover) : [];
  const drafted = await store.collapse(
    start,
    await store.commit(saved, edits, message, { captures }),
    message,
  );

  const changes = new Changes(snapshot);
  const branch = snapshot.usesBranches ? `draft/${cleanSlug(ref.slug) || 'post'}` : undefined;
  // A pull request that is to unpublish the post, or another clone, may have made its branch already.
  const begun = snapshot.branches.get(branch ?? '');
  const isBegun =
    begun?.posts.length === 0 && saved === start && (await store.treeOf(begun.latest)).has(draft.path);
  const removals = new Map(
    [...drafted.changes]
      .filter(([path, entry]) => !entry || path === ref.post.path)
      .map(([path]) => [path, null]),
  );
  const down = branch ? { ...drafted, changes: removals, captures: [] } : drafted;
  changes.setBase(down);
  const resumed = {
    ...drafted,
    parents: [down],
    changes: new Map([...drafted.changes].filter(([, entry]) => entry)),
    message: commitMessage('Resume', [title]),
  };
  if (branch && !isBegun) changes.setBranch(claimBranch(snapshot, branch), resumed);
  else if (branch && begun && (await hasChangedSince(snapshot, begun.latest, ref.post.path))) {
    const { version, conflicts } = await joinParts(store, branch, [resumed, begun.latest]);
    changes.setBranch(branch, version, { push: changes.isPushing && conflicts.length === 0 });
    changes.warnings.push(...conflicts.map(({ path }) => syncConflict(path, ref.slug)));
  }
  changes.check = { version: down, posts: [] };
  changes.switchTo = base.name;
  return changes.say(
    `"${title}" is a draft again: ${draft.path}${onBranch(branch)}`,
    summarise(ref, { path: draft.path, branch }),
  );
}

/** Whether a live file was edited after a branch had left the base branch. */
async function hasChangedSince({ store, base }: RepoSnapshot, tip: Version, path: string): Promise<boolean> {
  const forked = await store.treeOf(await commonAncestor(store, base.latest, tip));
  return !sameEntry(forked.get(path), (await store.treeOf(base.latest)).get(path));
}
