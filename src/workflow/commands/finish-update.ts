import { withOverlay, type ProjectFiles } from '../../fs/project-files.js';
import type { Post } from '../../content/post.js';
import { cleanSlug, slugOf, stemOf } from '../../content/slugs.js';
import { TalcError } from '../../diagnostics/problem.js';
import { Changes, summarise } from '../changes.js';
import { commitMessage } from '../commit-message.js';
import { findMarkedConflict, settleConflicts, UPDATE_LABELS, type Side } from '../merge/conflicts.js';
import { encodeLike, mergeBytes, textOfBytes } from '../merge/merge-text.js';
import { findPost, matchPost, shellWord } from '../posts/find-post.js';
import { movePost } from '../posts/move-post.js';
import { originalPathOf } from '../posts/original.js';
import { allFilesOf, usedByAny } from '../posts/post-files.js';
import { folderStateOf, readLeniently, sourceIn, textFilesOf, titleOf } from '../posts/read-posts.js';
import { guessOriginal, recordedOriginal } from '../snapshot/find-original.js';
import {
  isDraft,
  isLive,
  isUpdate,
  stagedUpdateOf,
  type PostRef,
  type RepoSnapshot,
} from '../snapshot/snapshot.js';
import type { Edits } from '../store/version.js';
import { catchUp } from './catch-up.js';
import { livePostOfCurrentBranch } from './current-branch.js';
import { bringToBase, commitToBase, type MergeOptions } from './merge-to-base.js';
import { baseToChange, latestOf, refuseConflictMarkers, withUnsaved } from './open-post.js';
import { otherPosts, reviseLivePost, type Revised } from './revise-live-post.js';
import { strippedPhotos } from './strip-photos.js';

export interface FinishRequest extends MergeOptions {
  name?: string;
  stripLocation?: boolean;
  /** An update that is already live is no error, as when a job is run again. */
  mayBeDone?: boolean;
}

/** By its own names or by the live post's, since an update may change both title and slug. */
export function findUpdate(snapshot: RepoSnapshot, name: string | undefined): PostRef {
  const live = name === undefined ? undefined : matchPost(snapshot.posts.filter(isLive), name);
  return (live && stagedUpdateOf(snapshot, live)) ?? findPost(snapshot, name, isUpdate, 'staged update');
}

export async function finishUpdate(snapshot: RepoSnapshot, request: FinishRequest): Promise<Changes> {
  const { config, store } = snapshot;
  const done = findFinished(snapshot, request);
  if (done) return catchUp(snapshot, [done]).say(`"${titleOf(done.post)}" has no update waiting`);
  const ref = findUpdate(snapshot, request.name);
  const liveRef = snapshot.posts.find((each) => isLive(each) && each.saved?.path === ref.live?.path);
  if (!ref.live || !liveRef) throw noLongerPublished(snapshot, ref);

  const changes = new Changes(snapshot);
  let version = await bringToBase(snapshot, baseToChange(snapshot), ref, request);
  if (!ref.branch || folderStateOf(config, ref.post.path) !== 'published')
    version = await withUnsaved(snapshot, version, liveRef);
  if (request.prefer && (liveRef.isUnsaved || (!ref.branch && ref.isUnsaved))) {
    changes.keep('overruled', cleanSlug(ref.slug) || 'post', version);
    changes.warnings.push({
      file: ref.post.path,
      message: 'the unsaved edits from before the merge are kept under refs/talc/overruled/',
    });
  }
  if (request.stripLocation)
    version = await store.commit(version, await strippedPhotos(snapshot, changes, version, ref.post), '');
  const files = await store.filesOf(version);
  const isStaged = folderStateOf(config, ref.post.path) === 'updating';
  const { edits, slug, ...expected } = isStaged
    ? await mergeStagedCopy(snapshot, files, ref, liveRef, request.prefer)
    : await reviseLivePost(snapshot, files, new Map(), ref.live, ref.post);

  const title = titleOf(ref.post);
  const result = await store.commit(version, edits, '');
  await commitToBase(snapshot, changes, {
    refs: [ref],
    result,
    message: commitMessage('Update', [title]),
    expected: [expected],
    squash: request.stripLocation,
  });
  changes.outcome.published.push(slug);
  return changes.say(
    `Updated "${title}" in ${expected.path}`,
    summarise(ref, { slug, path: expected.path, branch: undefined }),
  );
}

/** The live post whose update has gone live already. */
function findFinished(snapshot: RepoSnapshot, { name, mayBeDone }: FinishRequest): PostRef | undefined {
  if (name === undefined) return livePostOfCurrentBranch(snapshot);
  const live = matchPost(snapshot.posts.filter(isLive), name);
  if (!live || stagedUpdateOf(snapshot, live)) return undefined;
  const hasFinishedBranch = snapshot.copies.some(
    ({ status, branch }) => status === 'finished' && branch === `update/${cleanSlug(live.slug)}`,
  );
  const isUnpushed = !snapshot.origin.live.some(
    ({ path, prose }) => path === live.post.path && prose.text === live.post.prose.text,
  );
  const isUpdated = live.post.dates.update_date !== undefined;
  return hasFinishedBranch || (isUpdated && (mayBeDone || (isUnpushed && snapshot.config.git.push)))
    ? live
    : undefined;
}

async function mergeStagedCopy(
  snapshot: RepoSnapshot,
  files: ProjectFiles,
  ref: PostRef,
  liveRef: PostRef,
  prefer: MergeOptions['prefer'],
): Promise<Revised> {
  const { config } = snapshot;
  const staged = readLeniently(config, files, ref.post);
  const live = readLeniently(config, files, liveRef.post);
  // A merge drops the original if the base branch has finished an earlier state of this update.
  const begunIn = ref.branch ? await snapshot.store.filesOf(latestOf(ref)) : files;
  const original = recordedOriginal(config, files, staged) ?? recordedOriginal(config, begunIn, staged);
  const side: Side | undefined = prefer && (prefer === 'live' ? 'theirs' : 'ours');
  const edits: Edits = new Map();
  for (const key of staged.path === staged.metadataPath
    ? (['path'] as const)
    : (['path', 'metadataPath'] as const)) {
    const originalPath = originalPathOf(config, key === 'path' ? (original ?? staged).path : staged[key]);
    const ours = settleMarked(ref, staged[key], files.read(staged[key]) ?? Buffer.alloc(0), side);
    const theirs = files.read(live[key]) ?? ours;
    const copy = {
      version: ref.branch ? latestOf(ref) : snapshot.base.latest,
      path: staged[key],
      bytes: ours,
    };
    const ancestor =
      files.read(originalPath) ??
      begunIn.read(originalPath) ??
      (await guessOriginal(snapshot.store, copy, { version: snapshot.base.latest, path: live[key] })) ??
      theirs;
    const { bytes, conflictLine } = mergeBytes(
      staged[key],
      { ancestor, ours, theirs },
      { labels: UPDATE_LABELS, prefer: side },
    );
    if (conflictLine !== undefined && !side)
      throw conflict(
        ref,
        staged[key],
        conflictLine,
        `these lines were also changed in ${live[key]} since the update began`,
      );
    edits.set(staged[key], bytes);
    if (files.size(originalPath) !== undefined) edits.set(originalPath, null);
  }

  const merged = withOverlay(files, edits);
  const next = readLeniently(config, merged, staged);
  refuseConflictMarkers(next, ref.slug);
  const isRenamed =
    original !== undefined && original.name !== staged.name && !isLinkedByFileName(snapshot, live);
  const target = sourceIn(config, live, 'published', isRenamed ? staged.name : live.name);
  for (const [path, bytes] of await movePost(config, merged, live, target)) edits.set(path, bytes);
  // A new picture may replace the live post's own, but none that another post shows.
  const own = await allFilesOf(config, merged, readLeniently(config, merged, target));
  const shared = await usedByAny(config, files, otherPosts(snapshot, live), own);
  const mayReplace = (path: string): boolean =>
    textFilesOf(target).includes(path) || (own.includes(path) && !shared.has(path));
  for (const [path, bytes] of await movePost(config, merged, next, target, mayReplace))
    edits.set(path, bytes);
  return reviseLivePost(snapshot, files, edits, liveRef.saved ?? live, target);
}

/** Whether another post links to this one by the name of its file, which therefore has to stay. */
export function isLinkedByFileName(snapshot: RepoSnapshot, live: Post): boolean {
  const stem = stemOf(live);
  const links = [stem, encodeURI(stem)].flatMap((name) => [
    `[[${name}`,
    live.folder ? `${name}/` : `${name}.m`,
  ]);
  return otherPosts(snapshot, live).some(({ prose }) => links.some((link) => prose.body.includes(link)));
}

/** Leftover text of a draft may have come into the staged copy with its conflicts marked. */
function settleMarked(ref: PostRef, path: string, bytes: Buffer, side: Side | undefined): Buffer {
  const text = textOfBytes(bytes, path);
  const line = findMarkedConflict(text, UPDATE_LABELS);
  if (line === undefined) return bytes;
  if (!side)
    throw conflict(
      ref,
      path,
      line,
      'these lines differ from the live ones, and both are here between markers',
    );
  return encodeLike(bytes, settleConflicts(text, UPDATE_LABELS, side), path);
}

function conflict({ slug }: PostRef, file: string, line: number, reason: string): TalcError {
  const again = `talc update finish ${shellWord(slug)}`;
  return new TalcError({
    file,
    line,
    message: `conflict: ${reason}`,
    remedy: `Nothing was changed. Write them as you want them here, then run: ${again} --prefer update\nTo keep the live lines instead: ${again} --prefer live`,
  });
}

function noLongerPublished({ config, posts }: RepoSnapshot, { post, slug }: PostRef): TalcError {
  const draft = posts.find((ref) => isDraft(ref) && ref.post.name === post.name);
  const abort = `To drop the update: talc update abort ${shellWord(slug)}`;
  return new TalcError({
    file: post.path,
    message: `${sourceIn(config, post, 'published').path} is no longer published`,
    remedy: draft
      ? `Nothing was changed. Finish the update once the post is live again: talc publish ${shellWord(slugOf(draft.post, config.slugs))}\n${abort}`
      : `Nothing was changed. To publish this text as a post: talc publish ${shellWord(post.path)}\n${abort}`,
  });
}
