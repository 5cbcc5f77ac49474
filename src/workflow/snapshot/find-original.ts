import type { ProjectFiles } from '../../fs/project-files.js';
import { isUnder, moveBetween } from '../../fs/paths.js';
import type { Config } from '../../config/config.js';
import { isMarkdown } from '../../content/find-sources.js';
import type { Post } from '../../content/post.js';
import { findClosest } from '../merge/compare-texts.js';
import { textOfBytes } from '../merge/merge-text.js';
import { originalPathOf, originalsFolder } from '../posts/original.js';
import { readPostAt } from '../posts/read-posts.js';
import { findRenamed, isRenamed } from '../posts/same-post.js';
import type { PostStore } from '../store/post-store.js';
import type { Version } from '../store/version.js';
import type { BaseView } from './base-view.js';

/** The recorded original of an update, under the path that the staged copy had at the start. */
export function recordedOriginal(config: Config, files: ProjectFiles, staged: Post): Post | undefined {
  if (!isUnder(config.updating, staged.path)) return undefined;
  const read = (path: string): Post[] => {
    const bytes = files.read(originalPathOf(config, path));
    return bytes ? [readPostAt(config, path, bytes)] : [];
  };
  const [own] = read(staged.path);
  if (own) return own;
  const abandoned = files
    .list(originalsFolder(config))
    .map((path) => moveBetween(originalsFolder(config), config.updating, path))
    .filter((path) => isMarkdown(path) && files.size(path) === undefined);
  return findRenamed(staged, abandoned.flatMap(read));
}

/** The live post that an update changes, though either may have been renamed. */
export function livePostOf(base: BaseView, staged: Post, original: Post | undefined): Post | undefined {
  const before = original ?? staged;
  return (
    base.live.find(({ name }) => name === before.name) ??
    base.successorOf(before) ??
    base.publishedCopyOf(before) ??
    base.liveSince(before).find((post) => isRenamed(before, post, base.store.history))
  );
}

/**
 * The live text that an update with no recorded original began from, such as one staged by hand or by an earlier
 * Talc: the revision of the live file that is closest to the staged file's first text.
 */
export async function guessOriginal(
  store: PostStore,
  staged: { version: Version; path: string; bytes: Buffer },
  live: { version: Version; path: string },
): Promise<Buffer | undefined> {
  const isCommitted = (await store.treeOf(staged.version)).has(staged.path);
  const revisions = isCommitted ? await store.revisionsOfFile(staged.version, staged.path) : [];
  const first = textOfBytes(revisions.findLast(({ isAdded }) => isAdded)?.bytes ?? staged.bytes, staged.path);
  const candidates = (await store.revisionsOfFile(live.version, live.path)).map(({ bytes }) => bytes);
  const texts = candidates.map((bytes) => textOfBytes(bytes, live.path));
  return candidates[texts.includes(first) ? texts.lastIndexOf(first) : findClosest(texts, first)];
}
