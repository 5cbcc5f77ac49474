import { changedPaths, sameEntry } from '../../git/trees.js';
import { isMarkdown } from '../../content/find-sources.js';
import type { Post } from '../../content/post.js';
import { isOriginalPath, originalPathOf } from '../posts/original.js';
import { folderStateOf, readPostAt, sourceIn } from '../posts/read-posts.js';
import { findRenamed } from '../posts/same-post.js';
import type { PostStore } from '../store/post-store.js';
import { UNBORN, type FileEntry, type FileTree, type Version } from '../store/version.js';
import { SYNC_LABELS, type Side } from './conflicts.js';
import { mergeBytes } from './merge-text.js';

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

type Trees = Record<'ancestor' | Side, Map<string, FileEntry>>;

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
  await followRenames(store, trees);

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
  // Two clones began the same update. Either record is a live text that both staged copies descend from, or nearly.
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
  const theirRevisions = await store.revisionsOfFile(theirs, path);
  const shared = (await store.revisionsOfFile(ours, path)).findLast(
    ({ commit, bytes }) =>
      !store.history.contains(theirs, commit) &&
      theirRevisions.some(
        (their) => their.bytes.equals(bytes) && !store.history.contains(ours, their.commit),
      ),
  );
  if (shared) return shared.bytes;
  const state = folderStateOf(config, path);
  if (state === 'updating') return store.readFile(theirs, originalPathOf(config, path));
  // Two clones made a draft of the same live post.
  const live = sourceIn(config, readPostAt(config, path, Buffer.alloc(0)), 'published');
  return state === 'draft' ? (await store.revisionsOfFile(theirs, live.path)).at(-1)?.bytes : undefined;
}

/** Gives a post that one side renamed and the other changed the same path in all three trees. */
async function followRenames(store: PostStore, trees: Trees): Promise<void> {
  const { config } = store;
  const isPost = (path: string): boolean =>
    isMarkdown(path) && folderStateOf(config, path) !== undefined && !isOriginalPath(config, path);
  const readPosts = async (tree: FileTree, paths: string[]): Promise<Post[]> =>
    (await store.read(paths.map((path) => tree.get(path)))).map((bytes, index) =>
      readPostAt(config, paths[index] ?? '', bytes ?? Buffer.alloc(0)),
    );
  const contested = [...trees.ancestor].filter(([path, entry]) => {
    const sides = [trees.ours.get(path), trees.theirs.get(path)];
    return sides.includes(undefined) && !sides.some((side) => sameEntry(side, entry)) && isPost(path);
  });

  for (const gone of await readPosts(
    trees.ancestor,
    contested.map(([path]) => path),
  )) {
    const pathIn = async (tree: FileTree): Promise<string | undefined> => {
      if (tree.has(gone.path)) return gone.path;
      const added = [...tree.keys()].filter((path) => !trees.ancestor.has(path) && isPost(path));
      return findRenamed(gone, await readPosts(tree, added))?.path;
    };
    const [our, their] = [await pathIn(trees.ours), await pathIn(trees.theirs)];
    if (!our || !their) continue;
    const target = their === gone.path ? our : their;
    // An edit to a draft must not go live just because the other side published the draft.
    const wouldGoLive = [our, their].some((path) => folderStateOf(config, path) !== 'published');
    if (folderStateOf(config, target) === 'published' && wouldGoLive) continue;
    move(trees.ancestor, gone.path, target);
    move(trees.ours, our, target);
    move(trees.theirs, their, target);
  }
}

function move(tree: Map<string, FileEntry>, from: string, to: string): void {
  const entry = tree.get(from);
  tree.delete(from);
  if (entry) tree.set(to, entry);
}
