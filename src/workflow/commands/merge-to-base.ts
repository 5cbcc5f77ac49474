import { changedPaths } from '../../git/trees.js';
import { POST_BRANCH } from '../../git/refs.js';
import { TalcError } from '../../diagnostics/problem.js';
import { MEDIA } from '../../build/find-file.js';
import type { Changes, ExpectedPost } from '../changes.js';
import type { Side } from '../merge/conflicts.js';
import { commonAncestor, mergeVersions } from '../merge/merge-versions.js';
import { shellWord } from '../posts/find-post.js';
import { renameFiles } from '../posts/move-post.js';
import { originalPathOf } from '../posts/original.js';
import { allFilesOf } from '../posts/post-files.js';
import { folderStateOf, textFilesOf } from '../posts/read-posts.js';
import { copiesOf, type PostRef, type RepoSnapshot } from '../snapshot/snapshot.js';
import { NAME, RENAMES, type Edits, type Version } from '../store/version.js';
import { latestOf, withUnsaved, withUntrackedFiles } from './open-post.js';

export interface MergeOptions {
  /** Take along whatever else the branch changed. */
  all?: boolean;
  /** Whose lines win where the branch and the live site changed the same ones. */
  prefer?: 'draft' | 'update' | 'live';
}

/** A version of the base branch with a post as it stands: its branch merged, and its unsaved edits on top. */
export async function bringToBase(
  snapshot: RepoSnapshot,
  version: Version,
  ref: PostRef,
  { all, prefer }: MergeOptions,
): Promise<Version> {
  if (!ref.branch) return withUnsaved(snapshot, version, ref);
  const { store, base } = snapshot;
  const latest = latestOf(ref);
  // What a branch inherited from its writer's unpushed base branch is not this post's to put live.
  const ancestor = store.history.foreignStart(latest, base.latest);
  const forked = ancestor ?? (await commonAncestor(store, version, latest));
  if (!all) await refuseOtherChanges(snapshot, ref, forked, latest);
  const source = await renameClashingFiles(snapshot, ref, { forked, latest, version });
  const side: Side | undefined = prefer && (prefer === 'live' ? 'ours' : 'theirs');
  const merged = await mergeVersions(store, version, source, '', {
    prefer: side,
    ancestor: ancestor && (await withMergedCopy(snapshot, ref, { ancestor, latest })),
  });
  const revived = await filesDroppedOnBase(snapshot, ref, { forked, latest: source, version });
  const conflicts = merged.conflicts.filter(({ path }) => !revived.has(path));
  if (conflicts.length === 0)
    return withUntrackedFiles(snapshot, await store.commit(merged.version, revived, ''), ref.post);

  const [command, own] = ref.state === 'updating' ? ['update finish', 'update'] : ['publish', 'draft'];
  const again = `talc ${command} ${shellWord(ref.slug)}${all ? ' --all' : ''} --prefer`;
  throw new TalcError(
    conflicts.map(({ path }) => ({
      file: path,
      message: `was changed in different ways by ${base.name} and ${ref.branch?.name}`,
      remedy: `Nothing was changed. To keep the branch's side: ${again} ${own}\nTo keep the live side: ${again} live`,
    })),
  );
}

/** The start of a branch, with the post as the base branch had it before the branch's writer discarded it there. */
async function withMergedCopy(
  { store, base }: RepoSnapshot,
  { saved }: PostRef,
  { ancestor, latest }: Record<'ancestor' | 'latest', Version>,
): Promise<Version> {
  if (!saved || (await store.treeOf(ancestor)).has(saved.path)) return ancestor;
  const shared = await commonAncestor(store, base.latest, latest);
  const edits: Edits = new Map();
  for (const path of textFilesOf(saved)) edits.set(path, (await store.readFile(shared, path)) ?? null);
  return store.commit(ancestor, edits, '');
}

/** Makes one commit on the base branch of all that leads to `result`, and deletes the posts' branches. */
export async function commitToBase(
  snapshot: RepoSnapshot,
  changes: Changes,
  {
    refs,
    result,
    message,
    expected,
    squash,
  }: { refs: PostRef[]; result: Version; message: string; expected: ExpectedPost[]; squash?: boolean },
): Promise<Changes> {
  const { store, base, config } = snapshot;
  const merged: Version[] = [];
  const squashed: Version[] = [];
  changes.sources.push(...new Set(refs.flatMap(({ branch }) => branch ?? [])));
  for (const { name, latest } of changes.sources) {
    const isForeign = store.history.foreignStart(latest, base.latest) !== undefined;
    if (!config.git.squash && !squash && !isForeign) merged.push(latest);
    else changes.keep('published', name.replace(POST_BRANCH, ''), latest);
    // Another clone may have origin's commit, and none of the later ones.
    if ((config.git.squash || squash) && !isForeign)
      squashed.push(latest, ...copiesOf(snapshot, name, 'remote').map(({ commit }) => commit));
    changes.removeBranch(name);
  }
  // A clone that lacks the commits of a squashed branch still has to learn of its renames.
  const renames = changes.sources
    .flatMap(({ latest }) => (merged.includes(latest) ? [] : store.history.ownCommits(latest, base.latest)))
    .flatMap((commit) =>
      [NAME, RENAMES].flatMap((key) =>
        store.history.trailersOf(commit, key).map((name) => `${key}: ${name}`),
      ),
    );
  const newParents = merged.filter((version) => !store.history.contains(base.latest, version));
  const commit = await store.collapse(
    base.latest,
    result,
    renames.length > 0 ? `${message}\n\n${renames.join('\n')}` : message,
    { merged: newParents, squashed },
  );
  changes.check = { version: commit, posts: expected };
  changes.switchTo = base.name;
  return changes.setBase(commit);
}

async function refuseOtherChanges(
  { config, store }: RepoSnapshot,
  ref: PostRef,
  forked: Version,
  latest: Version,
): Promise<void> {
  const before = await store.treeOf(forked);
  const isContent = (path: string): boolean =>
    !path.startsWith('../') &&
    (folderStateOf(config, path) !== undefined || (MEDIA.test(path) && !before.has(path)));
  const unclear = changedPaths(before, await store.treeOf(latest)).filter((path) => !isContent(path));
  if (unclear.length === 0) return;
  const used = await allFilesOf(config, await store.filesOf(latest), ref.post);
  const others = unclear.filter((path) => !used.includes(path));
  if (others.length === 0) return;
  const command = ref.state === 'updating' ? 'update finish' : 'publish';
  throw new TalcError({
    message: `${ref.branch?.name} changed more than posts and their assets: ${others.join(', ')}`,
    remedy: `Move those changes to another branch, or put them live too: talc ${command} ${shellWord(ref.slug)} --all`,
  });
}

/** The files of a post that was merged, then discarded on the base branch, and then taken up again on its own. */
async function filesDroppedOnBase(
  { config, store }: RepoSnapshot,
  { post }: PostRef,
  { forked, latest, version }: Record<'forked' | 'latest' | 'version', Version>,
): Promise<Edits> {
  const tree = await store.treeOf(version);
  if (
    tree.has(post.path) ||
    !(await store.treeOf(forked)).has(post.path) ||
    folderStateOf(config, post.path) === 'published'
  )
    return new Map();
  const files = await store.filesOf(latest);
  const paths = [
    ...(await allFilesOf(config, files, post)),
    ...(folderStateOf(config, post.path) === 'updating' ? [originalPathOf(config, post.path)] : []),
  ];
  return new Map(paths.filter((path) => !tree.has(path)).map((path) => [path, files.read(path) ?? null]));
}

/** A file that a post brings gets another name if the base branch has meanwhile got a different one there. */
async function renameClashingFiles(
  { config, store }: RepoSnapshot,
  { post }: PostRef,
  { forked, latest, version }: Record<'forked' | 'latest' | 'version', Version>,
): Promise<Version> {
  const [before, ours, theirs] = await Promise.all([
    store.treeOf(forked),
    store.treeOf(latest),
    store.treeOf(version),
  ]);
  const clashing = changedPaths(before, ours).filter(
    (path) =>
      MEDIA.test(path) &&
      !before.has(path) &&
      ours.has(path) &&
      theirs.has(path) &&
      theirs.get(path)?.id !== ours.get(path)?.id,
  );
  // After a squash, the base branch has the draft itself, and its pictures are this post's own.
  if (clashing.length === 0 || textFilesOf(post).some((path) => theirs.has(path) && !before.has(path)))
    return latest;
  const files = await store.filesOf(latest);
  const used = await allFilesOf(config, files, post);
  const isTaken = (path: string): boolean => ours.has(path) || theirs.has(path);
  return store.commit(
    latest,
    await renameFiles(
      config,
      files,
      post,
      clashing.filter((path) => used.includes(path)),
      isTaken,
    ),
    '',
  );
}
