import { isMarkdown } from '../../content/find-sources.js';
import { changedPaths } from '../../git/trees.js';
import { findMarkedConflict, SYNC_LABELS, type Side } from '../merge/conflicts.js';
import { textOfBytes } from '../merge/merge-text.js';
import { joinVersions, type Conflict, type Merged } from '../merge/merge-versions.js';
import { postsIn } from '../posts/read-posts.js';
import { JOINS_COPIES } from '../store/history.js';
import type { PostStore } from '../store/post-store.js';
import type { NewCommit, Version } from '../store/version.js';
import type { BaseView } from './base-view.js';
import { readOwnPosts, stateOfBranch } from './own-posts.js';
import type { Branch, Copy } from './snapshot.js';

/** The open branches, each with all that its copies hold. */
export async function joinBranches(
  base: BaseView,
  copies: Copy[],
  carried: Map<Copy, NewCommit>,
): Promise<Map<string, Branch>> {
  const byOwner = new Map<string, Copy[]>();
  for (const copy of copies)
    if (copy.owner !== undefined) byOwner.set(copy.owner, [...(byOwner.get(copy.owner) ?? []), copy]);
  const branches = new Map<string, Branch>();
  for (const name of [...byOwner.keys()].sort())
    branches.set(name, await joinBranch(base, name, byOwner.get(name) ?? [], carried));
  return branches;
}

async function joinBranch(
  base: BaseView,
  name: string,
  copies: Copy[],
  carried: Map<Copy, NewCommit>,
): Promise<Branch> {
  const { store } = base;
  const partsIn = (place: Copy['place']): Version[] =>
    copies
      .filter((copy) => copy.place === place && !isOutdatedLeftover(store, copy, copies))
      .flatMap((copy) => (copy.status === 'open' ? copy.version : (carried.get(copy) ?? [])));
  const local = partsIn('local');

  // Once a branch is merged with a button, its post may be edited on the base branch too.
  const merged = copies.flatMap((copy) =>
    copy.status === 'open' ? copy.posts.flatMap((post) => base.mergedCopyOf(copy, post) ?? []) : [],
  );
  const parts = [...new Set([...local, ...partsIn('remote'), ...(merged.length > 0 ? [base.settled] : [])])];

  const { version: latest, conflicts } = await joinParts(store, name, parts);
  const saved = local.length > 0 && parts.length > 1 ? (await joinParts(store, name, local)).version : latest;
  const same = copies.find(({ status, version }) => status === 'open' && version === latest);
  const own = same?.posts ?? (await readOwnPosts(base, [{ branch: name, version: latest }]))[0] ?? [];
  // The base branch may have the post under a newer name than the branch.
  const posts =
    own.length === 0 && merged[0]
      ? postsIn(store.config, await store.filesOf(latest), [stateOfBranch(name)]).filter(
          ({ path }) => path === merged[0]?.path,
        )
      : own;
  const isKnown = (path: string): boolean => [...posts, ...conflicts].some((each) => each.path === path);
  const marked = (await markedFiles(base, latest)).filter((path) => !isKnown(path));
  conflicts.push(...marked.map((path) => ({ path, hasMarkers: true })));
  return { name, parts, saved, latest, conflicts, posts, merged };
}

/** The files in which a merge of a branch's copies has left markers. They need not be the branch's own posts. */
export async function markedFiles({ store, version, tree }: BaseView, tip: Version): Promise<string[]> {
  const { history } = store;
  if (!history.ownCommits(tip, version).some((commit) => history.subjectOf(commit).startsWith(JOINS_COPIES)))
    return [];
  const own = await store.treeOf(tip);
  const paths = changedPaths(tree, own).filter((path) => own.has(path) && isMarkdown(path));
  const contents = await store.read(paths.map((path) => own.get(path)));
  return paths.filter((path, index) => findMarkedConflict(textOfBytes(contents[index], path), SYNC_LABELS));
}

/** The leftover text of a finished copy is also that of any later finished copy. */
function isOutdatedLeftover({ history }: PostStore, copy: Copy, copies: Copy[]): boolean {
  const isLater = (other: Copy): boolean =>
    other.version === copy.version
      ? copies.indexOf(other) < copies.indexOf(copy)
      : history.contains(other.version, copy.version);
  return copy.status === 'finished' && copies.some((other) => other.status === 'finished' && isLater(other));
}

export async function joinParts(
  store: PostStore,
  branch: string,
  parts: Version[],
  prefer?: Side,
): Promise<Merged> {
  let [version = ''] = parts;
  const conflicts: Conflict[] = [];
  for (const part of parts.slice(1)) {
    const merged = await joinVersions(store, version, part, `${JOINS_COPIES} ${branch}`, prefer);
    version = merged.version;
    conflicts.push(...merged.conflicts);
  }
  return { version, conflicts };
}
