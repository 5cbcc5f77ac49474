import { isMarkdown } from '../../content/find-sources.js';
import { moveBetween } from '../../fs/paths.js';
import { isOriginalPath, originalPathOf, originalsFolder } from '../posts/original.js';
import { findRenamed } from '../posts/same-post.js';
import type { PostStore } from '../store/post-store.js';
import type { FileEntry } from '../store/version.js';
import { UPDATE_LABELS } from './conflicts.js';
import { mergeBytes } from './merge-text.js';

/** A staged file in one side's tree. */
interface Staged {
  tree: Map<string, FileEntry>;
  path: string;
}

/**
 * Two clones may begin an update from different live texts. This rewrites one staged file as if it had begun from
 * the other's original, drops its own, and gives the one that stays.
 */
export async function restateUpdate(
  store: PostStore,
  staged: Staged,
  other: Staged,
): Promise<FileEntry | undefined> {
  const [ownPath, otherPath] = [await findOriginal(store, staged), await findOriginal(store, other)];
  const kept = other.tree.get(otherPath);
  const [ancestor, ours, theirs] = await store.read([
    staged.tree.get(ownPath),
    staged.tree.get(staged.path),
    kept,
  ]);
  if (!kept || !ancestor || !ours || !theirs) return undefined;
  const { bytes } = mergeBytes(staged.path, { ancestor, ours, theirs }, { labels: UPDATE_LABELS });
  staged.tree.set(staged.path, store.entryOf(bytes));
  staged.tree.delete(ownPath);
  staged.tree.set(otherPath, kept);
  return kept;
}

/** A renamed update keeps its original under the old name. */
async function findOriginal(store: PostStore, { tree, path }: Staged): Promise<string> {
  const { config } = store;
  const own = originalPathOf(config, path);
  if (tree.has(own) || !isMarkdown(path)) return own;
  const abandoned = [...tree.keys()].filter(
    (each) =>
      isOriginalPath(config, each) &&
      isMarkdown(each) &&
      !tree.has(moveBetween(originalsFolder(config), config.updating, each)),
  );
  const [staged, ...originals] = await store.postsAt(tree, [path, ...abandoned]);
  return (staged && findRenamed(staged, originals))?.path ?? own;
}
