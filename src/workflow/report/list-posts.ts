import { compareText } from '../../fs/paths.js';
import { textOf, type Post } from '../../content/post.js';
import { slugOf } from '../../content/slugs.js';
import { stamp } from '../../content/time-zone.js';
import { findConflictMarker } from '../../content/conflict-markers.js';
import { isPastDue } from '../posts/due-time.js';
import { isCopyOf } from '../posts/leftover-text.js';
import { titleOf, type PostState } from '../posts/read-posts.js';
import { haveSameStart, plainName } from '../posts/same-post.js';
import {
  isDraft,
  isLive,
  isUpdate,
  type Copy,
  type OriginView,
  type PostRef,
  type RepoSnapshot,
} from '../snapshot/snapshot.js';
import { isOutdated, stillLive } from './origin-warnings.js';

/** A row of `talc list`. Programs read these keys, so none may go or change its meaning. */
export interface Listed {
  slug: string;
  title: string;
  state: PostState;
  /** The post's own branch, or the base branch; null without git. */
  branch: string | null;
  path: string;
  remoteOnly: boolean;
  publish_at: string | null;
  publish_date: string | null;
  unsaved: boolean;
  unpushed: boolean;
  behind: boolean;
  overdue: boolean;
  conflict: boolean;
  /** It was discarded here, and origin will still publish it. */
  discarded: boolean;
  /** It was unpublished here, and origin still has it live. */
  liveOnOrigin: boolean;
  /** When origin will publish it, if it will. */
  origin_publish_at: string | null;
  /** What origin will publish is not this clone's latest word. */
  originOutdated: boolean;
}

type Scheduled = OriginView['scheduled'][number];

const ORDER: PostState[] = ['draft', 'scheduled', 'updating', 'published'];

/** An update whose post is not live. */
function isOrphan(ref: PostRef): boolean {
  return isUpdate(ref) && !ref.live;
}

/** The updates whose post is a draft at present, as after someone else has unpublished it. */
export function suspendedUpdates({ posts }: RepoSnapshot): PostRef[] {
  const isOf = ({ post }: PostRef, update: PostRef): boolean =>
    plainName(post) === plainName(update.post) || haveSameStart(post, update.post) === true;
  return posts.filter((ref) => isOrphan(ref) && posts.some((other) => isDraft(other) && isOf(other, ref)));
}

/** Each post once. One that is being updated is listed as that, under its live slug. */
export function distinctPosts(snapshot: RepoSnapshot): PostRef[] {
  const { posts, config } = snapshot;
  const suspended = suspendedUpdates(snapshot);
  const updated = new Set(posts.flatMap(({ live }) => live?.path ?? []));
  return posts
    .filter((ref) => !suspended.includes(ref))
    .filter((ref) => !isLive(ref) || !updated.has((ref.saved ?? ref.post).path))
    .map((ref) => (ref.live ? { ...ref, slug: slugOf(ref.live, config.slugs) } : ref));
}

/** The rows, each with the post that it is about, unless that was discarded. */
export async function describePosts(snapshot: RepoSnapshot): Promise<{ row: Listed; ref?: PostRef }[]> {
  const { config, origin } = snapshot;
  const marksOf = await markReader(snapshot);
  const unclaimed = new Set(origin.scheduled);
  const down = new Set(stillLive(snapshot).map(({ name }) => name));
  const described: { row: Listed; ref?: PostRef; post: Post }[] = distinctPosts(snapshot).map((ref) => {
    const scheduled = [...unclaimed].find((each) => isAbout(each, ref));
    if (scheduled) unclaimed.delete(scheduled);
    const row = {
      ...rowOf(snapshot, ref, scheduled),
      ...marksOf(ref),
      liveOnOrigin: isDraft(ref) && down.has(ref.post.name),
    };
    return { row, ref, post: ref.post };
  });
  for (const scheduled of unclaimed) {
    const { post, copy } = scheduled;
    if (
      described.some(
        (each) =>
          each.row.path === post.path ||
          (haveSameStart(each.post, post) &&
            (copy?.status !== 'discarded' || each.row.state === 'published')),
      )
    )
      continue;
    const row = rowOf(snapshot, { post, slug: slugOf(post, config.slugs), state: 'scheduled' }, scheduled);
    described.push({
      row: { ...row, branch: copy?.branch ?? row.branch, remoteOnly: true, discarded: true },
      post,
    });
  }
  const time = ({ dates }: Post): number => (dates.publish_date ?? dates.create_date)?.instant ?? 0;
  const discarded = described.filter(({ ref }) => !ref);
  const isSuspended = (ref: PostRef | undefined): boolean =>
    ref !== undefined && isOrphan(ref) && discarded.some(({ post }) => haveSameStart(post, ref.post));
  return described
    .filter(({ ref }) => !isSuspended(ref))
    .sort(
      (a, b) =>
        ORDER.indexOf(a.row.state) - ORDER.indexOf(b.row.state) ||
        time(b.post) - time(a.post) ||
        compareText(a.row.slug, b.row.slug),
    );
}

function isAbout({ post, copy }: Scheduled, ref: PostRef): boolean {
  if (copy?.owner !== undefined)
    return copy.owner === ref.branch?.name && (ref.branch.posts.length === 1 || ref.post.path === post.path);
  return (
    ref.post.path === post.path ||
    ((copy?.status !== 'discarded' || haveSameStart(ref.post, post) === true) &&
      (ref.live ?? ref.post).name === post.name)
  );
}

function rowOf(
  snapshot: RepoSnapshot,
  { post, slug, state, branch }: Pick<PostRef, 'post' | 'slug' | 'state' | 'branch'>,
  scheduled: Scheduled | undefined,
): Listed {
  const { config, now, workingTree, base } = snapshot;
  return {
    slug,
    title: titleOf(post),
    state,
    branch: branch?.name ?? (workingTree.isTracked ? base.name : null),
    path: post.path,
    remoteOnly: false,
    publish_at: textOf(post, 'publish_at') ?? null,
    publish_date: post.dates.publish_date ? stamp(post.dates.publish_date, config.timeZone) : null,
    unsaved: false,
    unpushed: false,
    behind: false,
    overdue: state === 'scheduled' && isPastDue(config, post, now),
    conflict: false,
    discarded: false,
    liveOnOrigin: false,
    origin_publish_at: scheduled ? (textOf(scheduled.post, 'publish_at') ?? '') : null,
    originOutdated: scheduled !== undefined && isOutdated(snapshot, scheduled),
  };
}

type Marks = Pick<Listed, 'remoteOnly' | 'unsaved' | 'unpushed' | 'behind' | 'conflict'>;

/** How each post's three views differ. */
async function markReader(snapshot: RepoSnapshot): Promise<(ref: PostRef) => Marks> {
  const { store, base, hasRemote, copies } = snapshot;
  const { history } = store;
  const [local, remote, latest] = await Promise.all([
    store.treeOf(base.local),
    store.treeOf(base.remote),
    store.treeOf(base.latest),
  ]);
  const byOwner = new Map<string | undefined, Copy[]>();
  for (const copy of copies) byOwner.set(copy.owner, [...(byOwner.get(copy.owner) ?? []), copy]);
  const hasMore = (side: Copy[], other: Copy[]): boolean =>
    side.some(({ commit }) => !other.some((each) => history.contains(each.commit, commit)));

  return ({ post, saved, branch, isUnsaved, state, leftover }) => {
    const hasMarkers =
      (state !== 'published' || isUnsaved) && findConflictMarker(post.prose.text) !== undefined;
    if (!branch) {
      const path = saved?.path ?? post.path;
      const isConflict = base.conflicts.some((conflict) => conflict.path === path);
      return {
        remoteOnly: false,
        unsaved: isUnsaved || (leftover !== undefined && !isCopyOf(leftover, post)),
        unpushed:
          hasRemote && saved !== undefined && (isConflict || latest.get(path)?.id !== remote.get(path)?.id),
        behind: saved !== undefined && latest.get(path)?.id !== local.get(path)?.id,
        conflict: hasMarkers || isConflict,
      };
    }
    const all = byOwner.get(branch.name) ?? [];
    const [here, there] = [
      all.filter(({ place }) => place === 'local'),
      all.filter(({ place }) => place === 'remote'),
    ];
    return {
      remoteOnly: here.length === 0,
      unsaved: isUnsaved,
      unpushed:
        hasRemote &&
        (hasMore(here, there) || (here.length > 0 && there.some((copy) => copy.branch !== branch.name))),
      behind: here.length > 0 && hasMore(there, here),
      conflict: hasMarkers || branch.conflicts.length > 0,
    };
  };
}
