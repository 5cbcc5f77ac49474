import { noSuchRemote } from '../../git/remote.js';
import { changedPaths } from '../../git/trees.js';
import { isMarkdown } from '../../content/find-sources.js';
import type { Problem } from '../../diagnostics/problem.js';
import { count } from '../../diagnostics/reporter.js';
import { Changes, summarise } from '../changes.js';
import { keptRefs } from '../kept-refs.js';
import { findMarkedConflict, settleConflicts, SYNC_LABELS, type Side } from '../merge/conflicts.js';
import { encodeLike, textOfBytes } from '../merge/merge-text.js';
import { joinVersions, mergeVersions, type Conflict } from '../merge/merge-versions.js';
import { findPost, matchPost } from '../posts/find-post.js';
import { titleOf } from '../posts/read-posts.js';
import { joinParts } from '../snapshot/join-branches.js';
import { copiesOf, isLive, type Branch, type PostRef, type RepoSnapshot } from '../snapshot/snapshot.js';
import type { Edits, Version } from '../store/version.js';
import { livePostOfCurrentBranch } from './current-branch.js';
import { syncConflict } from './open-post.js';
import { savePost, sayIfCarriedOver } from './save.js';

export interface SyncRequest {
  /** Drafts that origin has never seen go only when they are named. */
  names: string[];
  /** Whose lines win in a conflict: of the named posts, or of all if none is named. */
  prefer?: 'local' | 'origin';
  /** Only the named posts, as for `save --push`. */
  isPartial?: boolean;
  /** The branch that was just saved. It counts before `names`, which other posts may share. */
  branch?: string;
  /** Leaves the base branch unpushed, once its protection has refused that. */
  skipsBase?: boolean;
}

function findNamed(snapshot: RepoSnapshot, { names, branch }: SyncRequest): PostRef[] {
  const waiting = snapshot.posts.filter((ref) => !isLive(ref));
  const saved = snapshot.copies.find((copy) => copy.branch === branch && copy.place === 'local');
  if (saved) return waiting.filter((ref) => ref.branch !== undefined && ref.branch.name === saved.owner);
  return names.map((name) => matchPost(waiting, name) ?? findPost(snapshot, name, () => true, 'post'));
}

/** The first step of a sync, which needs no network. A file that git has never had is saved only when it is named. */
export async function saveAll(snapshot: RepoSnapshot, { names }: SyncRequest): Promise<Changes> {
  const changes = new Changes(snapshot, false);
  const waiting = snapshot.posts.filter((ref) => !isLive(ref));
  // A name may be that of a draft that only the fetch will bring.
  const named = names.flatMap((name) => matchPost(waiting, name) ?? []);
  for (const ref of waiting.filter(
    (each) => each.isUnsaved && (each.branch || each.saved || named.includes(each)),
  )) {
    if (await savePost(snapshot, changes, ref))
      sayIfCarriedOver(snapshot, changes.say(`Saved "${titleOf(ref.post)}"`), ref);
  }
  changes.warnings.length = 0;
  return changes;
}

/** Merges and pushes the base branch, the drafts that origin has, and discards. A conflict holds back only its own branch. */
export async function sync(snapshot: RepoSnapshot, request: SyncRequest): Promise<Changes> {
  const changes = new Changes(snapshot, snapshot.hasRemote);
  const named = findNamed(snapshot, request);
  const prefer: Side | undefined = request.prefer && (request.prefer === 'local' ? 'ours' : 'theirs');
  const preferFor = (isNamed: boolean): Side | undefined =>
    named.length === 0 || isNamed ? prefer : undefined;
  if (
    !snapshot.hasRemote &&
    ![...snapshot.branches.values()].some((branch) => isInConflict(branch) || branch.parts.length > 1)
  )
    throw noSuchRemote(snapshot.config.git.remote);

  const isBaseNamed = named.some((ref) => !ref.branch && !(request.isPartial && isLive(ref)));
  if (!request.isPartial || isBaseNamed)
    await syncBase(snapshot, changes, preferFor(isBaseNamed), !request.skipsBase);
  for (const branch of snapshot.branches.values()) {
    const isNamed = named.some((ref) => ref.branch === branch);
    if (isNamed || !request.isPartial)
      await syncBranch(snapshot, changes, branch, isNamed, preferFor(isNamed));
  }
  for (const copy of request.isPartial
    ? []
    : snapshot.copies.filter(({ status }) => status === 'discarded')) {
    changes.deleteOnRemote(copy);
    changes.say(`Withdrew ${copy.posts[0] ? `"${titleOf(copy.posts[0])}"` : copy.branch} from origin`);
  }
  const live = request.isPartial ? livePostOfCurrentBranch(snapshot) : undefined;
  if (live && snapshot.workingTree.branch === request.branch)
    changes.say(`"${titleOf(live.post)}" is live already`, summarise(live));
  changes.outcome.posts.push(...named.map((ref) => summarise(ref)));
  return changes;
}

export function isInConflict({ conflicts, posts }: Branch): boolean {
  return (
    conflicts.length > 0 ||
    posts.some(({ prose }) => findMarkedConflict(prose.text, SYNC_LABELS) !== undefined)
  );
}

async function syncBranch(
  snapshot: RepoSnapshot,
  changes: Changes,
  branch: Branch,
  isNamed: boolean,
  prefer: Side | undefined,
): Promise<void> {
  const { store, refs } = snapshot;
  const { name, posts } = branch;
  const isLocal = copiesOf(snapshot, name, 'local').length > 0;
  const isOnOrigin = copiesOf(snapshot, name, 'remote').length > 0;
  const ref = snapshot.posts.find((each) => each.branch === branch);
  if (!ref || (!isLocal && !isNamed && branch.parts.length === 1 && branch.latest === refs.remote.get(name)))
    return;
  const paths = [...new Set([...branch.conflicts.map(({ path }) => path), ...posts.map(({ path }) => path)])];

  let version = branch.latest;
  if (prefer && isInConflict(branch)) {
    version = (await joinParts(store, name, branch.parts, prefer)).version;
    version = await store.commit(
      version,
      await settledFiles(snapshot, version, paths, prefer),
      'Settle a conflict',
    );
  }
  const unsettled = prefer ? [] : branch.conflicts.filter(({ hasMarkers }) => !hasMarkers);
  if (unsettled.length > 0) {
    changes.outcome.failures.push(...unsettled.map(({ path }) => syncConflict(path, ref.slug)));
    return;
  }
  const marked = isInConflict(branch) ? await markedConflicts(snapshot, version, paths, ref.slug) : [];
  const isElsewhere = refs.worktrees.has(name) && snapshot.workingTree.branch !== name;
  changes.setBranch(name, version, {
    push: changes.isPushing && marked.length === 0 && (isOnOrigin || isNamed),
  });
  changes.outcome.failures.push(...marked);
  // The writer has to see the markers to settle them.
  if (marked.length > 0 && !isElsewhere) changes.switchTo ??= name;
  else if (branch.saved !== branch.latest) changes.say(`Got the changes to "${titleOf(ref.post)}"`);
  sayIfCarriedOver(snapshot, changes, ref);
}

/**
 * A conflict is never committed to the base branch, which a plain `git push` would put live. The merge takes
 * origin's lines, and the markers stay in the working tree, with a ref that remembers their files.
 */
async function syncBase(
  snapshot: RepoSnapshot,
  changes: Changes,
  prefer: Side | undefined,
  mayPush: boolean,
): Promise<void> {
  const { store, base, config } = snapshot;
  const message = `Merge ${config.git.remote}/${base.name}`;
  const merged =
    base.conflicts.length > 0
      ? await joinVersions(store, base.local, base.remote, message, prefer)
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

function settle(bytes: Buffer, path: string, side: Side): Buffer {
  return encodeLike(bytes, settleConflicts(textOfBytes(bytes, path), SYNC_LABELS, side), path);
}

async function settledFiles(
  { store }: RepoSnapshot,
  version: Version,
  paths: string[],
  side: Side,
): Promise<Edits> {
  const edits: Edits = new Map();
  for (const path of paths.filter(isMarkdown)) {
    const bytes = await store.readFile(version, path);
    if (bytes && findMarkedConflict(textOfBytes(bytes, path), SYNC_LABELS))
      edits.set(path, settle(bytes, path, side));
  }
  return edits;
}

async function markedConflicts(
  { store }: RepoSnapshot,
  version: Version,
  paths: string[],
  slug: string | undefined,
): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const path of paths.filter(isMarkdown)) {
    const line = findMarkedConflict(textOfBytes(await store.readFile(version, path), path), SYNC_LABELS);
    if (line !== undefined) problems.push(syncConflict(path, slug, line));
  }
  return problems;
}
