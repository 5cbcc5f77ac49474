import type { Config } from '../../config/config.js';
import { isMarkdown } from '../../content/find-sources.js';
import type { Post } from '../../content/post.js';
import { sameEntry } from '../../git/trees.js';
import { linesShared } from '../posts/leftover-text.js';
import { isOriginalPath } from '../posts/original.js';
import { folderStateOf, readPostAt, type State } from '../posts/read-posts.js';
import { findRenamed, isRenamed, lastName, wasRenamedTo } from '../posts/same-post.js';
import type { PostStore } from '../store/post-store.js';
import type { FileEntry, FileTree, Version } from '../store/version.js';
import type { Side } from './conflicts.js';
import { restateUpdate } from './restate-update.js';

export type Trees = Record<'ancestor' | Side, Map<string, FileEntry>>;

/** Gives each post that a side has renamed one path in all three trees. */
export async function followRenames(
  store: PostStore,
  trees: Trees,
  versions: Record<Side, Version>,
): Promise<void> {
  await followSinceAncestor(store, trees);
  await followAddedOnBoth(store, trees, versions, 'ours', 'theirs');
  await followAddedOnBoth(store, trees, versions, 'theirs', 'ours');
}

/** For a post that the ancestor has, and that one side renamed and the other changed. */
async function followSinceAncestor(store: PostStore, trees: Trees): Promise<void> {
  const { config } = store;
  const stateOf = (path: string): State | undefined => folderStateOf(config, path);
  const isLive = (path: string): boolean => stateOf(path) === 'published';
  const nameOf = (path: string): string => lastName(readPostAt(config, path, Buffer.alloc(0)));
  const contested = [...trees.ancestor].filter(([path, entry]) => {
    const sides = [trees.ours.get(path), trees.theirs.get(path)];
    return (
      sides.includes(undefined) && !sides.some((side) => sameEntry(side, entry)) && isPostPath(config, path)
    );
  });

  for (const gone of await store.postsAt(
    trees.ancestor,
    contested.map(([path]) => path),
  )) {
    const pathIn = async (tree: FileTree): Promise<string | undefined> => {
      if (tree.has(gone.path)) return gone.path;
      const added = [...tree.keys()].filter((path) => !trees.ancestor.has(path) && isPostPath(config, path));
      const posts = await store.postsAt(tree, added);
      // A post's live file, staged copy and old draft may all be new, and the one in the same folder counts.
      const beside = posts.filter(({ path }) => stateOf(path) === stateOf(gone.path));
      const recorded = beside.find((post) => isRenamed(gone, post, store.history));
      return (recorded ?? findRenamed(gone, posts) ?? findRenamed(gone, beside))?.path;
    };
    const [our, their] = [await pathIn(trees.ours), await pathIn(trees.theirs)];
    // A live post that one side renamed and the other took down is a conflict, as it is after an edit.
    const survivor = our ?? their;
    if ((!our || !their) && survivor && [gone.path, survivor].every(isLive))
      move(trees.ancestor, gone.path, survivor);
    if (!our || !their) continue;
    // An old draft and a staged copy began from different texts, so one is no later state of the other.
    if (stateOf(our) !== stateOf(their) && !isLive(our) && !isLive(their)) continue;
    const keepsName =
      their === gone.path || (isLive(our) && isLive(their) && nameOf(their) === lastName(gone));
    const target = keepsName ? our : their;
    // An edit to a draft must not go live just because the other side published the draft.
    const wouldGoLive = !isLive(our) || !isLive(their);
    if (isLive(target) && wouldGoLive) continue;
    // Nor may a rename of the draft undo our publish.
    if (isLive(our) && !isLive(gone.path) && wouldGoLive) continue;
    move(trees.ancestor, gone.path, target);
    move(trees.ours, our, target);
    move(trees.theirs, their, target);
  }
}

/** For a post that each side added by itself: by a squash, a publish, or the start of an update. */
async function followAddedOnBoth(
  store: PostStore,
  trees: Trees,
  versions: Record<Side, Version>,
  renamer: Side,
  other: Side,
): Promise<void> {
  const { config, history } = store;
  const onlyIn = (side: Side, without: Side): string[] =>
    [...trees[side].keys()].filter(
      (path) => !trees.ancestor.has(path) && !trees[without].has(path) && isPostPath(config, path),
    );
  const [oldPaths, newPaths] = [onlyIn(other, renamer), onlyIn(renamer, other)];
  if (oldPaths.length === 0 || newPaths.length === 0) return;
  const added = await store.postsAt(trees[renamer], newPaths);
  const formerBranches = history.renamedIn(versions[renamer]);
  for (const old of await store.postsAt(trees[other], oldPaths)) {
    const state = folderStateOf(config, old.path);
    const twin = findRenamed(
      old,
      added.filter(({ path }) => folderStateOf(config, path) === state),
    );
    if (!twin) continue;
    const shared = await sharedRevision(store, old.path, versions);
    const isNewer = shared !== undefined || wasRenamedTo(old, twin, formerBranches);
    // Where each side has given it a name of its own, theirs stays: it may be live already.
    if (!isNewer && !(renamer === 'theirs' && isRenamed(old, twin, history))) continue;
    const restated =
      state === 'updating' &&
      (await restateUpdate(
        store,
        { tree: trees[other], path: old.path },
        { tree: trees[renamer], path: twin.path },
      ));
    trees.ancestor.set(twin.path, restated || store.entryOf(shared ?? commonText(old, twin)));
    move(trees[other], old.path, twin.path);
  }
}

/** With this for an ancestor, the new name's metadata wins, and neither side removes a line of the other. */
function commonText({ prose: old }: Post, { prose: renamed }: Post): Buffer {
  const head = old.text.slice(0, old.text.length - old.body.length);
  return Buffer.from(head + linesShared(old.body, renamed.body));
}

/** The last text of a file that both sides have had, in commits of their own. */
export async function sharedRevision(
  store: PostStore,
  path: string,
  { ours, theirs }: Record<Side, Version>,
): Promise<Buffer | undefined> {
  const theirRevisions = await store.revisionsOfFile(theirs, path);
  const shared = (await store.revisionsOfFile(ours, path)).findLast(
    ({ commit, bytes }) =>
      !store.history.contains(theirs, commit) &&
      theirRevisions.some(
        (their) => their.bytes.equals(bytes) && !store.history.contains(ours, their.commit),
      ),
  );
  return shared?.bytes;
}

function isPostPath(config: Config, path: string): boolean {
  return isMarkdown(path) && folderStateOf(config, path) !== undefined && !isOriginalPath(config, path);
}

function move(tree: Map<string, FileEntry>, from: string, to: string): void {
  const entry = tree.get(from);
  tree.delete(from);
  if (entry) tree.set(to, entry);
}
