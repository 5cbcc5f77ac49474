import type { Post } from '../../content/post.js';
import { hasPosition, mayHoldPosition, stripPosition } from '../../images/position.js';
import type { Changes } from '../changes.js';
import { allFilesOf } from '../posts/post-files.js';
import type { RepoSnapshot } from '../snapshot/snapshot.js';
import type { Edits, Version } from '../store/version.js';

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
