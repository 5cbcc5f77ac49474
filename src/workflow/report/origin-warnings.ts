import { textOf, type Post } from '../../content/post.js';
import type { Problem } from '../../diagnostics/problem.js';
import type { Changes } from '../changes.js';
import { isPastDue } from '../posts/due-time.js';
import { shellWord } from '../posts/find-post.js';
import { titleOf } from '../posts/read-posts.js';
import { findRenamed } from '../posts/same-post.js';
import { copiesOf, isLive, type Branch, type OriginView, type RepoSnapshot } from '../snapshot/snapshot.js';

type Scheduled = OriginView['scheduled'][number];

const SYNC = 'To tell origin, run: talc sync';

/** When origin's cron will publish a draft, as the end of a sentence. */
export function whenDue({ config, now }: RepoSnapshot, post: Post): string {
  const time = textOf(post, 'publish_at') ?? 'a time that cannot be read';
  return isPastDue(config, post, now) ? `on its next run, since ${time} has passed` : `at ${time}`;
}

/** Whether this clone has withdrawn or changed a draft that origin will publish. */
export function isOutdated(snapshot: RepoSnapshot, { post, copy }: Scheduled): boolean {
  const { posts, store } = snapshot;
  if (!copy)
    return !posts.some((ref) => ref.post.path === post.path && ref.post.prose.text === post.prose.text);
  if (copy.status !== 'open' || copy.owner !== copy.branch) return true;
  return copiesOf(snapshot, copy.owner, 'local').some(
    ({ version }) => !store.history.contains(copy.commit, version),
  );
}

export function outdatedWarning(snapshot: RepoSnapshot, { post }: Scheduled): Problem {
  return {
    message: `origin will still publish "${titleOf(post)}", as it was last pushed, ${whenDue(snapshot, post)}`,
    remedy: SYNC,
  };
}

/** For drafts that this clone discarded, and that someone has since changed or merged on origin, where they stay. */
export function revivedWarnings(snapshot: RepoSnapshot, changes?: Changes): Problem[] {
  return snapshot.origin.scheduled.flatMap((each) => {
    const ref =
      each.wasDiscarded && !isOutdated(snapshot, each)
        ? snapshot.posts.find(({ post }) => post.path === each.post.path)
        : undefined;
    const isTakenUp = ref?.branch && copiesOf(snapshot, ref.branch.name, 'local').length > 0;
    if (!ref || isTakenUp || changes?.outcome.posts.some(({ slug }) => slug === ref.slug)) return [];
    return {
      message: `"${titleOf(each.post)}" was changed on origin after you discarded it, so origin will still publish it ${whenDue(snapshot, each.post)}`,
      remedy: `To discard that too: talc discard --push ${shellWord(ref.slug)}`,
    };
  });
}

/** The posts that are live on origin, and that this clone has taken down. */
export function stillLive({ origin, base, posts }: RepoSnapshot): Post[] {
  if (base.latest === base.remote) return [];
  const here = posts.filter(isLive).map(({ post, saved }) => saved ?? post);
  const [paths, originPaths] = [here, origin.live].map((each) => new Set(each.map(({ path }) => path)));
  const added = here.filter(({ path }) => !originPaths?.has(path));
  return origin.live.filter((post) => !paths?.has(post.path) && !findRenamed(post, added));
}

export function stillLiveWarning(post: Post): Problem {
  return {
    message: `"${titleOf(post)}" is live until the next push`,
    remedy: 'To take it down now, run: talc sync',
  };
}

/** What origin will go on doing, after these changes, against the writer's latest word. */
export function originWarnings(snapshot: RepoSnapshot, changes: Changes): Problem[] {
  const { base, origin, branches, posts } = snapshot;
  const newBase = changes.changesBase ? changes.branches.get(base.name) : undefined;
  const written = newBase && typeof newBase !== 'string' ? newBase.changes : new Map<string, unknown>();
  // A draft that was merged into the base branch may have a branch in this clone only.
  const branchOf = ({ post, copy }: Scheduled): Branch | undefined =>
    copy ? branches.get(copy.owner ?? '') : posts.find(({ saved }) => saved?.path === post.path)?.branch;
  const isChanged = (each: Scheduled): boolean => {
    const branch = branchOf(each);
    if (!branch) return written.has(each.post.path);
    return (
      changes.retired.has(branch.name) ||
      (changes.branches.get(branch.name) ?? branch.latest) !== branch.latest
    );
  };
  const isBasePushed = changes.pushes.has(base.name);
  const isTold = (each: Scheduled): boolean =>
    each.copy
      ? changes.pushes.has(each.copy.branch)
      : isBasePushed || Boolean(changes.pushes.get(branchOf(each)?.name ?? '')?.to);
  const scheduled = origin.scheduled.filter(
    (each) => !isTold(each) && (isOutdated(snapshot, each) || isChanged(each)),
  );

  // A live file that goes while something is published is one that was renamed.
  const takenDown = origin.live.filter(
    ({ path }) => written.get(path) === null && changes.outcome.published.length === 0,
  );
  const live = isBasePushed
    ? []
    : [...stillLive(snapshot).filter(({ path }) => !written.get(path)), ...takenDown];
  return [
    ...scheduled.map((each) => outdatedWarning(snapshot, each)),
    ...revivedWarnings(snapshot, changes),
    ...live.map(stillLiveWarning),
  ];
}
