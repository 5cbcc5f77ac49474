import type { ProjectFiles } from '../../fs/project-files.js';
import { sameEntry } from '../../git/trees.js';
import { findConflictMarker } from '../../content/conflict-markers.js';
import { isMarkdown } from '../../content/find-sources.js';
import type { Post } from '../../content/post.js';
import { TalcError } from '../../diagnostics/problem.js';
import type { Changes } from '../changes.js';
import { findClosest } from '../merge/compare-texts.js';
import { findMarkedConflict, SYNC_LABELS, UPDATE_LABELS } from '../merge/conflicts.js';
import { mergeBytes, textOfBytes } from '../merge/merge-text.js';
import { shellWord } from '../posts/find-post.js';
import { originalsOf } from '../posts/original.js';
import { allFilesOf } from '../posts/post-files.js';
import { textFilesOf } from '../posts/read-posts.js';
import type { PostRef, RepoSnapshot } from '../snapshot/snapshot.js';
import { unsavedEditsOf } from '../snapshot/unsaved.js';
import { UNBORN, type Edits, type Version } from '../store/version.js';
import { syncConflict } from './sync-conflicts.js';

/** The base branch to commit on. */
export function baseToChange({ base, config }: RepoSnapshot): Version {
  if (base.conflicts.length === 0) return base.latest;
  throw new TalcError(
    base.conflicts.map(({ path }) => ({
      file: path,
      message: `was changed in different ways on ${base.name} and ${config.git.remote}/${base.name}`,
      remedy: 'Nothing was changed. Settle that first, with: talc sync',
    })),
  );
}

/** A post's branch with all there is of it: unsaved, local and remote. */
export function latestOf({ branch, slug }: PostRef): Version {
  if (branch?.conflicts.length)
    throw new TalcError(branch.conflicts.map(({ path }) => syncConflict(path, slug)));
  return branch?.latest ?? UNBORN;
}

export function refuseConflictMarkers(post: Post, slug: string): void {
  const { path: file, prose } = post;
  const fromSync = findMarkedConflict(prose.text, SYNC_LABELS);
  if (fromSync) throw new TalcError(syncConflict(file, slug, fromSync));
  const line = findMarkedConflict(prose.text, UPDATE_LABELS) ?? findConflictMarker(prose.text);
  if (line === undefined) return;
  throw new TalcError({
    file,
    line,
    message: 'holds the markers of a conflict that was never settled',
    remedy: 'Nothing was changed. Keep the lines that you want, and delete the markers.',
  });
}

/** A version with a post's unsaved edits on top, for a post that has no branch to hold them. */
export async function withUnsaved(
  snapshot: RepoSnapshot,
  version: Version,
  ref: Pick<PostRef, 'post' | 'saved' | 'slug'>,
  { mayMark = false } = {},
): Promise<Version> {
  const { config, store, workingTree } = snapshot;
  const { post, saved = post } = ref;
  const tree = await store.treeOf(version);
  const edits = await unsavedEditsOf(config, workingTree, post, saved);
  const captures = [...edits.keys()];
  // A post that was committed on some other branch comes as the disk has it.
  if (workingTree.tree.has(post.path) && !tree.has(post.path) && !ref.saved)
    for (const path of [...(await allFilesOf(config, workingTree.files, post)), ...originalsOf(config, post)])
      if (!tree.has(path)) edits.set(path, workingTree.files.read(path) ?? null);

  for (const [path, ours] of edits) {
    const before = path === post.path ? saved.path : path;
    if (!ours || !tree.has(before) || sameEntry(workingTree.tree.get(before), tree.get(before))) continue;
    const theirs = (await store.readFile(version, before)) ?? ours;
    if (theirs.equals(ours)) continue;
    if (!isMarkdown(path))
      throw new TalcError({
        file: path,
        message: `differs from the file that ${snapshot.base.name} has got meanwhile`,
        remedy: 'Nothing was changed. Rename it, and any link to it.',
      });
    const ancestor =
      (await store.readFile(workingTree.head, before)) ??
      (await closestRevision(snapshot, version, before, ours));
    const { bytes, conflictLine } = mergeBytes(path, { ancestor, ours, theirs }, { labels: SYNC_LABELS });
    if (conflictLine !== undefined && !mayMark) throw unsavedConflict(snapshot, ref, conflictLine);
    edits.set(path, bytes);
  }
  return store.commit(version, edits, 'Keep unsaved edits', { captures });
}

export async function closestRevision(
  { store }: RepoSnapshot,
  version: Version,
  path: string,
  bytes: Buffer,
): Promise<Buffer | undefined> {
  const revisions = (await store.revisionsOfFile(version, path)).map((revision) => revision.bytes);
  return revisions[
    findClosest(
      revisions.map((each) => textOfBytes(each, path)),
      textOfBytes(bytes, path),
      false,
    )
  ];
}

function unsavedConflict(
  { posts, base }: RepoSnapshot,
  { post, slug }: Pick<PostRef, 'post' | 'slug'>,
  line: number,
): TalcError {
  const isLive = posts.some((ref) => ref.post === post && ref.state === 'published');
  return new TalcError({
    file: post.path,
    line,
    message: `conflict: these unsaved lines were also changed on ${base.name}`,
    remedy: isLive
      ? `Nothing was changed. Stage your edits, and settle it when you finish them: talc update start ${shellWord(slug)}`
      : 'Nothing was changed. Save and settle it with: talc sync',
  });
}

/** Adds the files that a post on another branch uses, and that only the disk has. */
export async function withUntrackedFiles(
  { config, store, workingTree }: RepoSnapshot,
  version: Version,
  post: Post,
): Promise<Version> {
  if (workingTree.unsaved.size === 0) return version;
  const tree = await store.treeOf(version);
  const paths = (await allFilesOf(config, await store.filesOf(version), post)).filter(
    (path) =>
      workingTree.unsaved.has(path) &&
      !tree.has(path) &&
      !workingTree.tree.has(path) &&
      !textFilesOf(post).includes(path),
  );
  const edits: Edits = new Map(paths.map((path) => [path, workingTree.files.read(path) ?? null]));
  return store.commit(version, edits, 'Keep unsaved edits', { captures: paths });
}

/** A draft or staged update with all of its text, to be changed where it is kept. */
export async function openPost(
  snapshot: RepoSnapshot,
  ref: PostRef,
): Promise<{ version: Version; files: ProjectFiles }> {
  const version = ref.branch ? latestOf(ref) : await withUnsaved(snapshot, baseToChange(snapshot), ref);
  return { version, files: await snapshot.store.filesOf(version) };
}

/** Commits edits to an opened post: on its branch, or else on the base branch, where the writer then ends up. */
export async function commitPost(
  snapshot: RepoSnapshot,
  changes: Changes,
  ref: PostRef,
  opened: Version,
  edits: Edits,
  message: string,
): Promise<Changes> {
  const { store, base } = snapshot;
  const version = await store.commit(opened, edits, message);
  if (ref.branch) return changes.setBranch(ref.branch.name, version);
  changes.switchTo = base.name;
  return changes.setBase(
    version === base.latest ? version : await store.collapse(base.latest, version, message),
  );
}
