import type { Post } from '../../content/post.js';
import { isUnder, moveBetween } from '../../fs/paths.js';
import { changedPaths, sameEntry } from '../../git/trees.js';
import { commitMessage } from '../commit-message.js';
import { SYNC_LABELS, UPDATE_LABELS } from '../merge/conflicts.js';
import { encodeLike } from '../merge/merge-text.js';
import { commonAncestor } from '../merge/merge-versions.js';
import { addLeftover, withoutPublishing } from '../posts/leftover-text.js';
import { isOriginalPath, originalPathOf } from '../posts/original.js';
import { allFilesOf } from '../posts/post-files.js';
import { folderOf, folderStateOf, sourceIn, textFilesOf, titleOf } from '../posts/read-posts.js';
import type { FileEntry, NewCommit, Version } from '../store/version.js';
import type { BaseView } from './base-view.js';
import type { WentLive } from './find-finished.js';

/**
 * A commit on the base branch that stages what a finished branch has and the live post lacks; undefined if that
 * is nothing. For a post that was taken down since, it makes a draft with no schedule.
 */
export async function carryOver(
  base: BaseView,
  version: Version,
  wentLive: WentLive,
): Promise<NewCommit | undefined> {
  const { store } = base;
  const { config } = store;
  const { post, live, isUnpublished } = wentLive;
  const addTo = ({ prose }: Post): string =>
    addLeftover(
      wentLive.text,
      withoutPublishing(Buffer.from(post.prose.text), post.path),
      prose.text,
      // In a draft it is `sync` that settles them, and holds back the push until then.
      isUnpublished ? SYNC_LABELS : UPDATE_LABELS,
    );
  const text = addTo(live);
  const unknown = await unknownFiles(base, version, wentLive.commit);
  const isInFolder = (path: string): boolean =>
    folderStateOf(config, path) === folderStateOf(config, post.path);
  if (text === live.prose.text && !unknown.some(isInFolder)) return undefined;

  const tree = await store.treeOf(version);
  const used = await allFilesOf(config, await store.filesOf(version), post);
  const brought = used.filter(
    (path) =>
      !textFilesOf(post).includes(path) &&
      (unknown.includes(path) || (isUnpublished && !base.tree.has(path))),
  );
  if (text === live.prose.text && !brought.some((path) => unknown.includes(path))) return undefined;

  const staged = isUnpublished ? undefined : base.waitingCopyOf(live, 'updating');
  const target = staged ?? sourceIn(config, live, isUnpublished ? 'draft' : 'updating');
  const place = (path: string): string => {
    if (!isInFolder(path)) return path;
    if (post.folder && target.folder && isUnder(post.folder, path))
      return moveBetween(post.folder, target.folder, path);
    return moveBetween(
      folderOf(config, folderStateOf(config, path) ?? 'draft'),
      isUnpublished ? config.drafts : config.updating,
      path,
    );
  };
  const changes = new Map<string, FileEntry | null>(
    brought.map((path) => [place(path), tree.get(path) ?? null]),
  );
  const liveBytes = await store.readFile(base.version, live.path);
  if (target.metadataPath !== target.path && !staged)
    changes.set(
      target.metadataPath,
      (isUnpublished ? tree.get(post.metadataPath) : base.tree.get(live.metadataPath)) ?? null,
    );
  changes.set(
    target.path,
    store.entryOf(encodeLike(liveBytes ?? Buffer.alloc(0), staged ? addTo(staged) : text, target.path)),
  );
  if (!isUnpublished && !staged) {
    changes.set(originalPathOf(config, target.path), base.tree.get(live.path) ?? null);
    changes.set(originalPathOf(config, target.metadataPath), base.tree.get(live.metadataPath) ?? null);
  }
  const message = commitMessage(isUnpublished ? 'Resume' : 'Start an update of', [titleOf(live)]);
  return { parents: [base.version, version], squashed: [], changes, message, captures: [] };
}

/** Whether a finished branch changed files, such as templates, that are neither on the base branch nor carried over. */
export async function hasOtherWork(
  base: BaseView,
  version: Version,
  carried: NewCommit | undefined,
): Promise<boolean> {
  const carriedIds = new Set([...(carried?.changes.values() ?? [])].map((entry) => entry?.id));
  const tree = await base.store.treeOf(version);
  return (await unknownFiles(base, version)).some(
    (path) => folderStateOf(base.store.config, path) === undefined && !carriedIds.has(tree.get(path)?.id),
  );
}

/** The files other than posts that a branch wrote, whose content the base branch has never had under any name. */
async function unknownFiles(base: BaseView, version: Version, since?: Version): Promise<string[]> {
  const { store } = base;
  const forked = await store.treeOf(await commonAncestor(store, base.version, version));
  const tree = await store.treeOf(version);
  const before = since === undefined ? forked : await store.treeOf(since);
  const written = changedPaths(forked, tree).filter(
    (path) =>
      tree.has(path) &&
      !sameEntry(before.get(path), tree.get(path)) &&
      sameEntry(base.tree.get(path), forked.get(path)) &&
      !(/\.(md|markdown|json)$/i.test(path) && folderStateOf(store.config, path)) &&
      !isOriginalPath(store.config, path),
  );
  if (written.length === 0) return [];
  const known = new Set([
    ...[...base.tree.values()].map(({ id }) => id),
    ...base.removals.map(({ blob }) => blob),
  ]);
  return written.filter((path) => !known.has(tree.get(path)?.id ?? ''));
}
