import { compareText } from '../../fs/paths.js';
import { POST_BRANCH, type Refs } from '../../git/refs.js';
import type { Post } from '../../content/post.js';
import { cleanSlug, slugOf } from '../../content/slugs.js';
import { keptRefs } from '../kept-refs.js';
import { haveSameStart, isRenamed, lastName } from '../posts/same-post.js';
import { UNBORN, type NewCommit } from '../store/version.js';
import type { BaseView } from './base-view.js';
import { carryOver, hasOtherWork } from './carry-over.js';
import { judgeCopy, type WentLive } from './find-finished.js';
import { readOwnPosts, stateOfBranch } from './own-posts.js';
import type { Copy } from './snapshot.js';

/** The commits that a command saw on the remote in its first attempt, by branch. */
export type Pins = ReadonlyMap<string, string | undefined>;

/** Every branch of a post, the local ones first, with those marked that this clone has discarded. */
export async function readCopies(base: BaseView, refs: Refs, pins: Pins): Promise<Copy[]> {
  const tips = (['local', 'remote'] as const).flatMap((place) =>
    [...refs[place]]
      .filter(([branch]) => POST_BRANCH.test(branch))
      .flatMap(([branch, latest]) => {
        const commit = place === 'remote' && pins.has(branch) ? pins.get(branch) : latest;
        return commit ? [{ branch, place, commit, version: commit, mustStay: commit !== latest }] : [];
      }),
  );
  const posts = await readOwnPosts(base, tips);
  const isDiscarded = findDiscarded(base, refs);
  return tips.map((tip, index) => ({
    ...tip,
    posts: posts[index] ?? [],
    status: tip.place === 'remote' && isDiscarded(tip.branch, tip.commit) ? 'discarded' : 'open',
  }));
}

function findDiscarded(
  { store: { history }, version: base }: BaseView,
  refs: Refs,
): (branch: string, commit: string) => boolean {
  const discarded = keptRefs(refs, 'discarded').map(({ name, commit }) => ({
    names: [name, ...history.formerNames(commit, base).map((former) => former.replace(POST_BRANCH, ''))],
    commits: new Set(history.ownCommits(commit, base)),
  }));
  const isTakenBack = (branch: string, commit: string): boolean => {
    const local = refs.local.get(branch);
    return local !== undefined && history.contains(local, commit);
  };
  return (branch, commit) =>
    discarded.some(
      ({ names, commits }) => commits.has(commit) && names.includes(branch.replace(POST_BRANCH, '')),
    ) && !isTakenBack(branch, commit);
}

/** Marks the finished copies, and names the open branch of each that has text. Gives the commits for leftover text. */
export async function judgeCopies(
  base: BaseView,
  unjudged: Copy[],
): Promise<{ copies: Copy[]; carried: Map<Copy, NewCommit> }> {
  const copies: Copy[] = [];
  const finished: [Copy, WentLive | undefined][] = [];
  /** By branch, the live file that an open update changes. */
  const updated = new Map<string, string>();
  for (const copy of unjudged) {
    const verdict = copy.status === 'open' ? await judgeCopy(base, copy) : undefined;
    if (verdict?.status === 'finished') finished.push([copy, verdict.wentLive]);
    else copies.push(verdict ? { ...copy, posts: verdict.posts, owner: copy.branch } : copy);
    if (verdict?.status === 'open' && verdict.live) updated.set(copy.branch, verdict.live.path);
  }
  const open = joinUpdatesOfOnePost(base, followRenamedBranches(base, copies), updated);
  const isFor = ({ branch, posts }: Copy, live: Post): boolean =>
    updated.get(branch) === live.path ||
    posts.some((post) => post.name === live.name || isRenamed(live, post, base.store.history));

  const carried = new Map<Copy, NewCommit>();
  const closed: Copy[] = [];
  for (const [copy, wentLive] of finished) {
    const commit = wentLive && (await carryOver(base, copy.version, wentLive));
    const holder =
      commit &&
      open.find(
        (each) =>
          each.status === 'open' &&
          (each.branch === copy.branch || isFor(each, wentLive.live)) &&
          base.store.history.contains(each.version, copy.version),
      );
    const judged: Copy = {
      ...copy,
      status: 'finished',
      owner:
        commit &&
        (holder?.owner ??
          branchForLeftover(
            base,
            open.filter((each) => isFor(each, wentLive.live)),
            copy,
            wentLive,
          )),
      mustStay: copy.mustStay || (wentLive !== undefined && (await hasOtherWork(base, copy.version, commit))),
    };
    closed.push(judged);
    if (commit && !holder) carried.set(judged, commit);
  }
  return { copies: [...open, ...closed], carried };
}

/** Two clones may each begin an update, under the post's old name and its new one. The newer name gets both. */
function joinUpdatesOfOnePost(base: BaseView, copies: Copy[], updated: Map<string, string>): Copy[] {
  const { history } = base.store;
  const newness = ({ version, posts: [post] }: Copy): number =>
    (post?.aliases.length ?? 0) + history.formerNames(version, base.version).length;
  const liveOf = ({ status, branch }: Copy): string | undefined =>
    status === 'open' ? updated.get(branch) : undefined;
  const newest = new Map<string | undefined, Copy>();
  for (const copy of copies.toSorted((a, b) => newness(a) - newness(b) || compareText(a.branch, b.branch)))
    newest.set(liveOf(copy), copy);
  return copies.map((copy) => (liveOf(copy) ? { ...copy, owner: newest.get(liveOf(copy))?.owner } : copy));
}

/** `ofPost` are the copies that hold the live post's name, or change it. */
function branchForLeftover(
  base: BaseView,
  ofPost: Copy[],
  copy: Copy,
  { live, isUnpublished }: WentLive,
): string {
  const kind = isUnpublished ? 'draft/' : 'update/';
  const begun = ofPost.find(({ owner }) => owner?.startsWith(kind));
  if (begun?.owner) return begun.owner;
  return copy.branch.startsWith(kind) && copy.commit !== UNBORN && live.name === copy.posts[0]?.name
    ? copy.branch
    : kind + (cleanSlug(slugOf(live, base.store.config.slugs)) || 'post');
}

/** Copies of one post under different names belong to the branch with the newest name. */
function followRenamedBranches({ store: { history }, version: base }: BaseView, copies: Copy[]): Copy[] {
  const open = copies.filter(({ status, posts }) => status === 'open' && posts.length > 0);
  const former = new Set([
    ...history.renamedIn(base),
    ...open.flatMap(({ version }) => history.formerNames(version, base)),
  ]);
  const hasOtherNames = ({ branch, posts: [post] }: Copy): boolean =>
    former.has(branch) || (post !== undefined && history.linksNames(lastName(post), lastName(post)));
  const areRelated = (a: Copy, b: Copy): boolean => {
    const commits = new Set(history.ownCommits(a.version, base));
    const isSame = a.posts[0] && b.posts[0] && haveSameStart(a.posts[0], b.posts[0]);
    return (
      isSame ??
      (history.contains(a.version, b.version) ||
        history.ownCommits(b.version, base).some((commit) => commits.has(commit)))
    );
  };
  const areOne = (a: Copy, b: Copy): boolean =>
    a.branch === b.branch ||
    (a.posts[0] !== undefined && b.posts[0] !== undefined && isRenamed(a.posts[0], b.posts[0], history)) ||
    (history.renamedIn(b.version).includes(a.branch) && areRelated(a, b));
  const newness = ({ version, posts: [post] }: Copy): number =>
    history.renamedIn(version).length + (post?.aliases.length ?? 0);
  const newestFirst = open.toSorted(
    (a, b) =>
      newness(b) - newness(a) ||
      Number(former.has(a.branch)) - Number(former.has(b.branch)) ||
      compareText(a.branch, b.branch),
  );
  return copies.map((copy) => {
    if (!open.includes(copy) || !hasOtherNames(copy)) return copy;
    const newest = newestFirst.find(
      (other) => stateOfBranch(other.branch) === stateOfBranch(copy.branch) && areOne(copy, other),
    );
    return { ...copy, owner: newest?.branch };
  });
}
