import { changedPaths } from '../../git/trees.js';
import type { Problem } from '../../diagnostics/problem.js';
import { count } from '../../diagnostics/reporter.js';
import type { Changes } from '../changes.js';
import { keptRefs } from '../kept-refs.js';
import { findMarkedConflict, SYNC_LABELS, type Side } from '../merge/conflicts.js';
import { joinBases } from '../merge/join-bases.js';
import { textOfBytes } from '../merge/merge-text.js';
import { mergeVersions, type Conflict } from '../merge/merge-versions.js';
import { isLive, type RepoSnapshot } from '../snapshot/snapshot.js';
import type { Edits, Version } from '../store/version.js';
import { markedConflicts, settle, settledFiles, syncConflict } from './sync-conflicts.js';

/**
 * A conflict is never committed to the base branch, which a plain `git push` would put live. The merge takes
 * origin's lines, and the markers stay in the working tree, with a ref that remembers their files.
 */
export async function syncBase(
  snapshot: RepoSnapshot,
  changes: Changes,
  prefer: Side | undefined,
  mayPush: boolean,
): Promise<void> {
  const { store, base } = snapshot;
  const merged =
    base.conflicts.length > 0
      ? await joinBases(store, base, prefer)
      : { version: base.latest, conflicts: [] as Conflict[] };
  const unsettled = merged.conflicts.filter(({ hasMarkers }) => !hasMarkers);
  if (unsettled.length > 0) {
    changes.outcome.failures.push(...unsettled.map(({ path }) => syncConflict(path, undefined)));
    return;
  }
  const paths = merged.conflicts.map(({ path }) => path);
  if (paths.length > 0) {
    const edits: Edits = new Map();
    for (const path of paths) edits.set(path, (await store.readFile(merged.version, path)) ?? null);
    changes.onDisk = await store.commit(base.latest, edits, 'Keep both sides of a conflict');
    changes.keep('conflict', base.name, changes.onDisk).setBase(base.latest, false).switchTo = base.name;
    changes.outcome.failures.push(...(await markedConflicts(snapshot, merged.version, paths, undefined)));
    return;
  }

  const version = await settleEarlierConflicts(snapshot, changes, merged.version, prefer);
  changes.setBase(version, changes.isPushing && mayPush);
  changes.changesBase = false;
  const gained = store.history.ownCommits(base.remote, base.local).length;
  if (gained > 0) changes.say(`Got ${count(gained, 'commit')} on ${base.name}`);
}

/** The files of the base branch that an earlier sync left on disk with markers, whether or not they still have any. */
export async function filesInConflict({
  store,
  refs,
  workingTree,
}: RepoSnapshot): Promise<{ ref: string; paths: string[] }[]> {
  const found = [];
  for (const { ref, commit } of keptRefs(refs, 'conflict')) {
    const [parent = ''] = store.history.realParentsOf(commit);
    const paths = changedPaths(await store.treeOf(parent), await store.treeOf(commit));
    found.push({ ref, paths: paths.filter((path) => workingTree.unsaved.has(path)) });
  }
  return found;
}

async function settleEarlierConflicts(
  snapshot: RepoSnapshot,
  changes: Changes,
  start: Version,
  prefer: Side | undefined,
): Promise<Version> {
  const { store, workingTree, posts } = snapshot;
  const drafts = posts.filter((ref) => !ref.branch && !isLive(ref) && ref.saved).map(({ post }) => post.path);
  let version = prefer
    ? await store.commit(start, await settledFiles(snapshot, start, drafts, prefer), 'Settle a conflict')
    : start;
  for (const { ref, paths } of await filesInConflict(snapshot)) {
    const edits: Edits = new Map();
    const failures: Problem[] = [];
    for (const path of paths) {
      const typed = workingTree.files.read(path);
      const ours = typed && prefer ? settle(typed, path, prefer) : typed;
      const line = findMarkedConflict(textOfBytes(ours, path), SYNC_LABELS);
      if (line !== undefined) failures.push(syncConflict(path, undefined, line));
      edits.set(path, ours ?? null);
    }
    changes.outcome.failures.push(...failures);
    if (failures.length > 0) continue;
    // Origin may have changed the files again since the conflict was marked.
    const settled = await store.commit(workingTree.head, edits, 'Settle a conflict');
    const merged = await mergeVersions(store, version, settled, 'Settle a conflict', {
      ancestor: workingTree.head,
      prefer: prefer && (prefer === 'ours' ? 'theirs' : 'ours'),
    });
    changes.outcome.failures.push(...merged.conflicts.map(({ path }) => syncConflict(path, undefined)));
    if (merged.conflicts.length > 0) continue;
    changes.forgotten.push(ref);
    changes.captures.push(...paths);
    const commit = await store.collapse(version, merged.version, 'Settle a conflict');
    if (commit.changes.size > 0) version = commit;
  }
  return version;
}
