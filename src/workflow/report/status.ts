import type { Problem } from '../../diagnostics/problem.js';
import { count } from '../../diagnostics/reporter.js';
import { filesInConflict } from '../commands/sync-base.js';
import { livePostOfCurrentBranch } from '../commands/current-branch.js';
import { findMarkedConflict, SYNC_LABELS, UPDATE_LABELS } from '../merge/conflicts.js';
import { shellWord } from '../posts/find-post.js';
import { titleOf } from '../posts/read-posts.js';
import { copiesOf, currentOwner, isLive, type PostRef, type RepoSnapshot } from '../snapshot/snapshot.js';
import { describePosts, suspendedUpdates, type Listed } from './list-posts.js';
import {
  isOutdated,
  outdatedWarning,
  revivedWarnings,
  stillLive,
  stillLiveWarning,
  whenDue,
} from './origin-warnings.js';

export interface Status {
  /** The branch that is checked out; null on a detached HEAD, and without git. */
  branch: string | null;
  base: string | null;
  /** The post of that branch. */
  current: Listed | null;
  /** Where the writer is, and what origin will publish, in a line each. */
  messages: string[];
  /** What needs doing, each with the next command. */
  notices: Problem[];
  /** The drafts and updates, and the live posts that have a mark. */
  posts: Listed[];
}

const SYNC = 'Run: talc sync';
const MAX_NAMES = 5;

export async function describeStatus(snapshot: RepoSnapshot): Promise<Status> {
  const { workingTree, origin } = snapshot;
  const described = await describePosts(snapshot);
  const owner = currentOwner(snapshot);
  const current = described.find(({ row }) => owner !== undefined && row.branch === owner)?.row;
  const onOrigin = new Set(
    snapshot.copies.flatMap(({ place, owner: name }) => (place === 'remote' && name ? name : [])),
  );
  const isPrivate = ({ row, ref }: (typeof described)[number]): boolean =>
    row.unpushed && row.state !== 'scheduled' && ref?.branch !== undefined && !onOrigin.has(ref.branch.name);
  const conflicted = (await filesInConflict(snapshot)).flatMap(({ paths }) => paths);
  const notices = [
    ...origin.scheduled
      .filter((each) => isOutdated(snapshot, each))
      .map((each) => outdatedWarning(snapshot, each)),
    ...revivedWarnings(snapshot),
    ...stillLive(snapshot).map(stillLiveWarning),
    ...described.flatMap((each) =>
      each.ref
        ? noticesOf(snapshot, { ...each.row, unpushed: each.row.unpushed && !isPrivate(each) }, each.ref, {
            onOrigin,
            conflicted,
          })
        : [],
    ),
    ...suspendedUpdates(snapshot).map(({ post, slug }) => ({
      message: `an update of "${titleOf(post)}" waits for the post to be live`,
      remedy: `Finish it after publishing the draft, or drop it: talc update abort ${shellWord(slug)}`,
    })),
    ...privateNotice(described.filter(isPrivate).map(({ row }) => row.slug)),
    ...branchNotices(snapshot),
  ];
  const coming = origin.scheduled.filter((each) => !isOutdated(snapshot, each));
  return {
    branch: workingTree.branch ?? null,
    base: workingTree.isTracked ? snapshot.base.name : null,
    current: current ?? null,
    messages: [
      whereAmI(snapshot, current),
      ...coming.map(({ post }) => `Origin will publish "${titleOf(post)}" ${whenDue(snapshot, post)}`),
    ],
    notices,
    posts: described
      .map(({ row }) => row)
      .filter(
        (row) => row.state !== 'published' || row.unsaved || row.unpushed || row.behind || row.conflict,
      ),
  };
}

function whereAmI(snapshot: RepoSnapshot, current: Listed | undefined): string {
  const { isTracked, branch } = snapshot.workingTree;
  if (!isTracked) return 'This project is kept in plain folders, without git';
  const place = branch === undefined ? 'On no branch' : `On ${branch}`;
  const live = livePostOfCurrentBranch(snapshot);
  if (live) return `${place}, which is finished: "${titleOf(live.post)}" is live`;
  if (!current) return place;
  return `${place}, with ${current.state === 'updating' ? 'an update of' : 'the draft'} "${current.title}" in ${current.path}`;
}

function noticesOf(
  snapshot: RepoSnapshot,
  row: Listed,
  ref: PostRef,
  known: { onOrigin: Set<string>; conflicted: string[] },
): Problem[] {
  const { workingTree } = snapshot;
  const { post, branch } = ref;
  const name = `"${row.title}"`;
  const slug = shellWord(ref.slug);
  if (row.conflict || known.conflicted.includes(post.path)) return [conflictNotice(ref, row)];

  const notices: Problem[] = [];
  if (
    branch &&
    copiesOf(snapshot, branch.name).some(({ status }) => status === 'finished') &&
    row.state === 'updating'
  )
    notices.push({
      message: `${name} is live, and its old branch has lines that are not`,
      remedy: `They are a staged update. See them with: talc diff ${slug}\nPut them live with: talc update finish ${slug}`,
    });
  if (row.unsaved) notices.push(unsavedNotice(ref, name));
  if (
    workingTree.tree.has(post.path) &&
    !ref.isUnsaved &&
    workingTree.unsaved.has(post.path) &&
    workingTree.files.size(post.path) === undefined
  )
    notices.push({
      message: `${name} is deleted on disk, but not in git`,
      remedy: `To take it away: talc ${isLive(ref) ? 'unpublish' : row.state === 'updating' ? 'update abort' : 'discard'} ${slug}`,
    });
  if (row.unpushed && !row.originOutdated) {
    const isNew = branch !== undefined && !known.onOrigin.has(branch.name);
    const effect =
      row.state === 'scheduled'
        ? ', so origin does not know its schedule'
        : isLive(ref)
          ? ', so the live site does not have it as it is here'
          : '';
    notices.push({ message: `${name} is not pushed${effect}`, remedy: isNew ? `${SYNC} ${slug}` : SYNC });
  }
  if (row.behind && branch)
    notices.push({ message: `${name} is behind: origin has changes to it`, remedy: SYNC });
  if (row.overdue)
    notices.push({
      message: `${name} is overdue: it was to go live at ${row.publish_at}`,
      remedy: 'To publish it now: talc publish --due',
    });
  return notices;
}

function conflictNotice({ post, slug, branch }: PostRef, { title }: Listed): Problem {
  const message = `"${title}" is in conflict`;
  const name = shellWord(slug);
  if (findMarkedConflict(post.prose.text, UPDATE_LABELS))
    return {
      message,
      remedy: `Edit ${post.path} between the markers, or keep the update's lines: talc update finish ${name} --prefer update`,
    };
  const isTalcs = findMarkedConflict(post.prose.text, SYNC_LABELS) !== undefined;
  if (!isTalcs && post.prose.text.includes('<<<<<<<'))
    return { message, remedy: `In ${post.path}, keep the lines that you want, and delete the markers.` };
  const sync = branch ? `talc sync ${name}` : 'talc sync';
  return {
    message,
    remedy: `To see both texts in ${post.path}, and again once you have settled them: ${sync}\nTo keep this clone's side: ${sync} --prefer local`,
  };
}

function unsavedNotice(ref: PostRef, name: string): Problem {
  const slug = shellWord(ref.slug);
  if (!isLive(ref))
    return {
      message: `${name} has unsaved edits`,
      remedy: `Run: talc save ${ref.branch ? slug : shellWord(ref.post.path)}`,
    };
  if (!ref.saved)
    return {
      message: `${name} is in ${ref.post.path}, and not published yet`,
      remedy: `Run: talc publish ${shellWord(ref.post.path)}`,
    };
  if (!ref.isUnsaved)
    return {
      message: `${name} is live, and ${ref.leftover?.path} has text that it lacks`,
      remedy: `To stage that: talc update start ${slug}`,
    };
  return {
    message: `${name} has unsaved edits to its live file`,
    remedy: `To put them live: talc publish ${slug}\nTo stage them: talc update start ${slug}`,
  };
}

function privateNotice(slugs: string[]): Problem[] {
  if (slugs.length === 0) return [];
  const more = slugs.length > MAX_NAMES ? `, and ${slugs.length - MAX_NAMES} more` : '';
  return [
    {
      message: `not pushed, and only in this clone: ${slugs.slice(0, MAX_NAMES).join(', ')}${more}`,
      remedy: `To push one: talc sync ${shellWord(slugs[0] ?? '')}`,
    },
  ];
}

function branchNotices({ store: { history }, base, hasRemote, copies }: RepoSnapshot): Problem[] {
  const notices: Problem[] = [];
  const ahead = base.latest === base.remote ? 0 : history.ownCommits(base.local, base.remote).length;
  const behind = history.ownCommits(base.remote, base.local).length;
  for (const { path } of base.conflicts.filter(({ hasMarkers }) => !hasMarkers))
    notices.push({
      message: `${path} is in conflict`,
      remedy:
        "To keep this clone's side: talc sync --prefer local\nTo keep origin's side: talc sync --prefer origin",
    });
  if (hasRemote && ahead > 0)
    notices.push({ message: `${base.name} has ${count(ahead, 'commit')} not pushed`, remedy: SYNC });
  if (behind > 0)
    notices.push({ message: `${base.name} is behind origin by ${count(behind, 'commit')}`, remedy: SYNC });
  const undeleted = new Set(
    copies.filter(({ status, mustStay }) => status !== 'open' && !mustStay).map(({ branch }) => branch),
  );
  if (hasRemote && undeleted.size > 0)
    notices.push({
      message: `finished or discarded, and not deleted yet: ${[...undeleted].slice(0, MAX_NAMES).join(', ')}`,
      remedy: SYNC,
    });
  return notices;
}
