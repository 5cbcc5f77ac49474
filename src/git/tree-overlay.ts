import type { Overlay } from '../fs/project-files.js';
import { readObjects, type GitObject } from './objects.js';
import type { Repository } from './repository.js';
import type { Tree } from './trees.js';

/** What makes the project on disk look like a tree, given the repository paths at which the two differ. */
export async function overlayOfTree(
  { git, prefix }: Repository,
  tree: Tree,
  paths: string[],
  blobs = new Map<string, GitObject>(),
): Promise<Overlay> {
  // Links and submodules stay as the disk has them.
  const files = paths.filter(
    (path) => path.startsWith(prefix) && (tree.get(path)?.mode ?? '100').startsWith('100'),
  );
  const unread = files.flatMap((path) => tree.get(path)?.id ?? []).filter((id) => !blobs.has(id));
  for (const [id, blob] of await readObjects(git, unread)) blobs.set(id, blob);
  return new Map(
    files.map((path) => [path.slice(prefix.length), blobs.get(tree.get(path)?.id ?? '')?.bytes ?? null]),
  );
}
