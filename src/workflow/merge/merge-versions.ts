import { changedPaths, sameEntry } from '../../git/trees.js';
import { isMarkdown } from '../../content/find-sources.js';
import { isOriginalPath, originalPathOf } from '../posts/original.js';
import { folderStateOf, readPostAt, sourceIn } from '../posts/read-posts.js';
import type { PostStore } from '../store/post-store.js';
import { UNBORN, type FileEntry, type FileTree, type Version } from '../store/version.js';
import { SYNC_LABELS, type Side } from './conflicts.js';
import { followRenames, sharedRevision, type Trees } from './follow-renames.js';
import { mergeBytes } from './merge-text.js';
import { restateUpdate } from './restate-update.js';

export interface Conflict {
  path: string;
  /** Markdown gets conflict markers. Any other file stays as our side has it, and only a choice settles it. */
  hasMarkers: boolean;
}

export interface Merged {
  version: Version;
  conflicts: Conflict[];
}

interface Options {
  prefer?: Side;
  /** In place of the merge base, for taking only the changes since that commit. */
  ancestor?: Version;
}

/** A three-way merge in memory, which follows renamed posts. */
export async function mergeVersions(
  store: PostStore,
  ours: Version,
  theirs: Version,
  message: string,
  { prefer, ancestor }: Options = {},
): Promise<Merged> {
  if (ancestor === undefined && store.history.contains(ours, theirs)) return { version: ours, conflicts: [] };
  const before = await store.treeOf(ours);
  const trees: Trees = {
    ancestor: new Map(await store.treeOf(ancestor ?? (await commonAncestor(store, ours, theirs)))),
    ours: new Map(before),
    theirs: new Map(await store.treeOf(theirs)),
  };
  await followRenames(store, trees, { ours, theirs });
  await restateUpdatesOfBoth(store, trees, { ours, theirs });

  const conflicts: Conflict[] = [];
  for (const path of changedPaths(trees.ancestor, trees.theirs)) {
    const [was, our, their] = [trees.ancestor.get(path), trees.ours.get(path), trees.theirs.get(path)];
    if (sameEntry(our, their)) continue;
    const merged = sameEntry(was, our)
      ? { entry: their }
      : await mergeFile(store, path, trees, { ours, theirs }, prefer);
    if (merged.entry) trees.ours.set(path, merged.entry);
    else trees.ours.delete(path);
    if (merged.conflict && !prefer) conflicts.push(merged.conflict);
  }
  const changes = new Map(
    changedPaths(before, trees.ours).map((path) => [path, trees.ours.get(path) ?? null]),
  );
  return { version: { parents: [ours, theirs], squashed: [], changes, message, captures: [] }, conflicts };
}

/** As `mergeVersions`, with no new commit where one side holds the other. */
export function joinVersions(
  store: PostStore,
  ours: Version,
  theirs: Version,
  message: string,
  prefer?: Side,
): Promise<Merged> {
  if (store.history.contains(theirs, ours)) return Promise.resolve({ version: theirs, conflicts: [] });
  return mergeVersions(store, ours, theirs, message, { prefer });
}

/** Several merge bases are merged into one, as git does. */
export async function commonAncestor(store: PostStore, a: Version, b: Version): Promise<Version> {
  const [first = UNBORN, ...others] = store.history.mergeBases(a, b);
  let ancestor = first;
  for (const other of others)
    ancestor = (await mergeVersions(store, ancestor, other, '', { prefer: 'ours' })).version;
  return ancestor;
}

/** Gives each staged file that both sides added one original, and an ancestor. */
async function restateUpdatesOfBoth(
  store: PostStore,
  trees: Trees,
  versions: Record<Side, Version>,
): Promise<void> {
  const { config } = store;
  const paths = changedPaths(trees.ours, trees.theirs).filter(
    (path) => folderStateOf(config, path) === 'updating' && !isOriginalPath(config, path),
  );
  for (const path of paths) {
    if (trees.ancestor.has(path) || !trees.ours.has(path) || !trees.theirs.has(path)) continue;
    const original = await restateUpdate(store, { tree: trees.ours, path }, { tree: trees.theirs, path });
    if (original && !(await sharedRevision(store, path, versions))) trees.ancestor.set(path, original);
  }
}

async function mergeFile(
  store: PostStore,
  path: string,
  trees: Trees,
  versions: Record<Side, Version>,
  prefer: Side | undefined,
): Promise<{ entry: FileEntry | undefined; conflict?: Conflict }> {
  const [our, their] = [trees.ours.get(path), trees.theirs.get(path)];
  const unmerged = { entry: prefer === 'theirs' ? their : our, conflict: { path, hasMarkers: false } };
  if (!our || !their)
    return isLeftOver(store, path, our ? trees.theirs : trees.ours) ? { entry: our ?? their } : unmerged;
  if (isOriginalPath(store.config, path)) return { entry: their };

  const [was, ours, theirs] = await store.read([trees.ancestor.get(path), our, their]);
  const hasMarkers = isMarkdown(path);
  if (!ours || !theirs || (!hasMarkers && (!was || [was, ours, theirs].some((bytes) => bytes.includes(0)))))
    return unmerged;
  const ancestor = was ?? (await sharedText(store, path, versions));
  const { bytes, conflictLine } = mergeBytes(
    path,
    { ancestor, ours, theirs },
    { labels: SYNC_LABELS, prefer },
  );
  const entry = store.entryOf(bytes, our.mode);
  if (conflictLine === undefined || prefer) return { entry };
  return hasMarkers ? { entry, conflict: { path, hasMarkers } } : unmerged;
}

/** An edit to a draft or staged copy that the other side has put live stays, and is staged as an update later. */
function isLeftOver({ config }: PostStore, path: string, removingSide: FileTree): boolean {
  const state = folderStateOf(config, path);
  if (!isMarkdown(path) || !state || state === 'published') return false;
  return removingSide.has(sourceIn(config, readPostAt(config, path, Buffer.alloc(0)), 'published').path);
}

/** The ancestor of a file that both sides added: after a squash or a rebase, they share a text but no commit. */
async function sharedText(
  store: PostStore,
  path: string,
  { ours, theirs }: Record<Side, Version>,
): Promise<Buffer | undefined> {
  const { config } = store;
  const shared = await sharedRevision(store, path, { ours, theirs });
  if (shared) return shared;
  const state = folderStateOf(config, path);
  if (state === 'updating') return store.readFile(theirs, originalPathOf(config, path));
  if (state !== 'draft') return undefined;
  // Two clones made a draft of the same live post, and one of them may have known a later state of it.
  const live = sourceIn(config, readPostAt(config, path, Buffer.alloc(0)), 'published');
  const revisions = await store.revisionsOfFile(theirs, live.path);
  return (revisions.findLast(({ commit }) => store.history.contains(ours, commit)) ?? revisions[0])?.bytes;
}
