import type { Post } from '../../content/post.js';
import { noSuchRemote } from '../../git/remote.js';
import { Changes, summarise } from '../changes.js';
import { findMarkedConflict, SYNC_LABELS, type Side } from '../merge/conflicts.js';
import { findPost, matchPost } from '../posts/find-post.js';
import { titleOf } from '../posts/read-posts.js';
import { whenDue } from '../report/origin-warnings.js';
import { joinParts } from '../snapshot/join-branches.js';
import { copiesOf, isLive, type Branch, type PostRef, type RepoSnapshot } from '../snapshot/snapshot.js';
import { livePostOfCurrentBranch, sayIfCarriedOver } from './current-branch.js';
import { savePost } from './save.js';
import { syncBase } from './sync-base.js';
import { markedConflicts, settledFiles, syncConflict } from './sync-conflicts.js';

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
  for (const { post, state, branch } of named)
    if (
      state === 'scheduled' &&
      !branch &&
      changes.isPushing &&
      changes.outcome.failures.length === 0 &&
      !request.skipsBase
    )
      sayWhenDue(snapshot, changes, post);
  changes.outcome.posts.push(...named.map((ref) => summarise(ref)));
  return changes;
}

function isInConflict({ conflicts, posts }: Branch): boolean {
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
  const { store, refs, base } = snapshot;
  const { name, posts } = branch;
  const isLocal = copiesOf(snapshot, name, 'local').length > 0;
  // GitHub may delete a branch when it merges it, which leaves the draft on the base branch.
  const originTree = await store.treeOf(base.remote);
  const isMerged = branch.merged.some(({ path }) => originTree.has(path));
  const hasNews = isMerged && !store.history.contains(base.latest, branch.saved);
  const isOnOrigin = hasNews || copiesOf(snapshot, name, 'remote').length > 0;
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
  // The schedule may be another clone's, which this writer has not seen.
  if (ref.state === 'scheduled' && marked.length === 0 && changes.isPushing && (isOnOrigin || isNamed))
    sayWhenDue(snapshot, changes, ref.post);
}

function sayWhenDue(snapshot: RepoSnapshot, changes: Changes, post: Post): void {
  changes.say(`Origin will publish "${titleOf(post)}" ${whenDue(snapshot, post)}`);
}
