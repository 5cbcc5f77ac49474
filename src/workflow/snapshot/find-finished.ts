import { POST_BRANCH } from '../../git/refs.js';
import type { Post } from '../../content/post.js';
import { UPDATE_LABELS } from '../merge/conflicts.js';
import { mergeText, textOfBytes } from '../merge/merge-text.js';
import { commonAncestor } from '../merge/merge-versions.js';
import { findPublishedRevision, withoutPublishing } from '../posts/leftover-text.js';
import { originalPathOf } from '../posts/original.js';
import { folderStateOf, readPostAt, sourceIn } from '../posts/read-posts.js';
import { UNBORN, type Version } from '../store/version.js';
import type { BaseView } from './base-view.js';
import { guessOriginal, livePostOf, recordedOriginal } from './find-original.js';
import { stateOfBranch } from './own-posts.js';
import type { Copy } from './snapshot.js';

/** `live` is the post that an open update changes. */
export type Verdict =
  { status: 'open'; posts: Post[]; live?: Post } | { status: 'finished'; wentLive?: WentLive };

/** What is known of a branch that may have more than what went live. */
export interface WentLive {
  /** The post on the branch. */
  post: Post;
  /** What it became, as it is now on the base branch, or else as it was when it was taken down. */
  live: Post;
  isUnpublished: boolean;
  /** The branch's text that went live, less the keys of publishing, and its commit. */
  text: string;
  commit?: Version;
}

/** Whether a branch's text has gone live, however it got there. */
export async function judgeCopy(base: BaseView, copy: Copy): Promise<Verdict> {
  const { history } = base.store;
  const [post, ...others] = copy.posts;
  const isMerged = history.contains(base.version, copy.version);
  // A branch that someone has only just made has no post yet either.
  if (!post)
    return isMerged && base.hasHad(copy.branch.replace(POST_BRANCH, ''))
      ? { status: 'finished' }
      : { status: 'open', posts: [] };
  if (isMerged && !base.mergedCopyOf(copy, post)) return { status: 'finished' };

  if (copy.commit === UNBORN && folderStateOf(base.store.config, post.path) === 'published')
    return judgeHandEdit(base, copy, post);
  const isUpdate = stateOfBranch(copy.branch) === 'updating';
  const verdict = await (isUpdate ? judgeUpdate : judgeDraft)(base, copy, post);
  return verdict.status === 'finished' && others.length > 0 ? { status: 'open', posts: others } : verdict;
}

async function judgeDraft(base: BaseView, copy: Copy, post: Post): Promise<Verdict> {
  const { version, posts } = copy;
  const { store } = base;
  const published = base.publishedCopyOf(post) ?? base.renamedCopyOf(copy, post, base.liveSince(post));
  if (published && (await takesDown(base, version, published))) return { status: 'open', posts: [] };
  const gone = published ?? (await base.unpublishedCopyOf(post, copy));
  if (!gone)
    return !base.mergedCopyOf(copy, post) && (await wasMergedAndDropped(base, version, post))
      ? { status: 'finished' }
      : { status: 'open', posts };

  const live = published ?? base.successorOf(gone);
  const found = { post, live: live ?? base.waitingCopyOf(gone, 'draft') ?? gone, isUnpublished: !live };
  const text = withoutPublishing(Buffer.from(post.prose.text), post.path);
  if (text === withoutPublishing(Buffer.from(gone.prose.text), gone.path))
    return { status: 'finished', wentLive: { ...found, text } };
  const revision = await findPublishedRevision(
    store,
    { version, paths: [sourceIn(store.config, gone, 'draft').path, post.path] },
    { version: base.version, path: gone.path },
  );
  return { status: 'finished', wentLive: { ...found, ...revision } };
}

/** Edits to a live file that the base branch has lost meanwhile. They begin from the commit that is checked out. */
async function judgeHandEdit(base: BaseView, copy: Copy, post: Post): Promise<Verdict> {
  const { store } = base;
  const [commit = UNBORN] = store.history.realParentsOf(copy.version);
  const before = (await store.readFile(commit, post.path)) ?? Buffer.alloc(0);
  const gone = (await base.unpublishedCopyOf(post, copy)) ?? readPostAt(store.config, post.path, before);
  const live = base.renamedCopyOf(copy, post, base.liveSince(post)) ?? base.successorOf(gone);
  // Whoever took the post down may not have had this clone's last commits, whose lines are then leftover too.
  const [removal] = live ? [] : base.removalsAfter(commit, post.path);
  const shared =
    removal && (await store.readFile(await commonAncestor(store, commit, removal.commit), post.path));
  return {
    status: 'finished',
    wentLive: {
      post,
      live: live ?? base.waitingCopyOf(gone, 'draft') ?? gone,
      isUnpublished: !live,
      text: withoutPublishing(shared ?? before, post.path),
      commit,
    },
  };
}

/** The branch of a post that another clone has unpublished, and whose base branch is not pushed yet. */
async function takesDown({ store, version: base }: BaseView, version: Version, live: Post): Promise<boolean> {
  if ((await store.treeOf(version)).has(live.path)) return false;
  return (await store.treeOf(await commonAncestor(store, base, version))).has(live.path);
}

/** A squash put this very file on the base branch, and someone removed it there. */
async function wasMergedAndDropped(base: BaseView, version: Version, { path }: Post): Promise<boolean> {
  const removals = base.removalsAfter(version, path);
  const id = removals.length > 0 ? (await base.store.treeOf(version)).get(path)?.id : undefined;
  return removals.some(({ blob }) => blob === id);
}

async function judgeUpdate(base: BaseView, copy: Copy, post: Post): Promise<Verdict> {
  const { version, posts } = copy;
  const { store } = base;
  if (folderStateOf(store.config, post.path) === 'published')
    return (await isEditLive(base, version, post)) ? { status: 'finished' } : { status: 'open', posts };
  const recorded = await store.readFile(version, originalPathOf(store.config, post.path));
  const live = livePostOf(base, post, recorded && readPostAt(store.config, post.path, recorded));
  const open: Verdict = { status: 'open', posts, live: live ?? (await liveOfRenamed(base, version, post)) };
  if (base.mergedCopyOf(copy, post)) return open;
  const isUntouched = textOfBytes(recorded, post.path) === live?.prose.text;
  if (!live || (isUntouched && base.removalsAfter(version, post.path).length === 0)) return open;

  const revisions = await store.revisionsOfFile(version, post.path);
  const ofThisUpdate = revisions.slice(
    Math.max(
      0,
      revisions.findLastIndex(({ isAdded }) => isAdded),
    ),
  );
  const merged = await lastMergedRevision(base, version, post.path, ofThisUpdate);
  if (merged) {
    const text = withoutPublishing(merged.bytes, post.path);
    return {
      status: 'finished',
      wentLive: { post, live, isUnpublished: false, text, commit: merged.commit },
    };
  }

  const bytes = Buffer.from(post.prose.text);
  const original =
    recorded ??
    (await guessOriginal(
      store,
      { version, path: post.path, bytes },
      { version: base.version, path: live.path },
    ));
  if (!(await areChangesLive(base, textOfBytes(original, post.path), post, live))) return open;
  return {
    status: 'finished',
    wentLive: { post, live, isUnpublished: false, text: withoutPublishing(bytes, post.path) },
  };
}

/** A renamed update keeps its original under the old name. */
async function liveOfRenamed(base: BaseView, version: Version, staged: Post): Promise<Post | undefined> {
  const { store } = base;
  const [files] = await store.foldersOf([{ version, folder: store.config.updating }]);
  return files && livePostOf(base, staged, recordedOriginal(store.config, files, staged));
}

/** For an update that changes the live file itself, as one under review does. */
async function isEditLive(base: BaseView, version: Version, post: Post): Promise<boolean> {
  const original = await base.store.readFile(
    await commonAncestor(base.store, base.version, version),
    post.path,
  );
  return areChangesLive(base, textOfBytes(original, post.path), post, post);
}

/** The last staged text that reached the base branch, which has no staged copy any more. */
async function lastMergedRevision(
  base: BaseView,
  version: Version,
  path: string,
  revisions: { commit: Version; bytes: Buffer }[],
): Promise<{ commit: Version; bytes: Buffer } | undefined> {
  const { store } = base;
  const removals = base.removalsAfter(version, path);
  const onBase = removals.length > 0 ? await store.revisionsOfFile(base.version, path) : [];
  const squashed = onBase.filter(({ commit }) => !store.history.contains(version, commit));
  const { history } = store;
  // An update that was made of a finished branch's leftover text has taken account of all that was live by then.
  const starts = history
    .ownCommits(version, base.version)
    .filter((commit) => history.beginsBranch(commit))
    .flatMap((commit) => history.realParentsOf(commit).slice(0, 1));
  return revisions.findLast(
    ({ commit, bytes }) =>
      !starts.some((start) => history.contains(start, commit)) &&
      (history.contains(base.version, commit) || squashed.some((each) => each.bytes.equals(bytes))),
  );
}

/** Whether some later state of the live post has every change of an update, as after a copy by hand. */
async function areChangesLive(
  { store, version }: BaseView,
  original: string,
  staged: Post,
  live: Post,
): Promise<boolean> {
  if (staged.prose.text === original) return false;
  const texts = (await store.revisionsOfFile(version, live.path)).map(({ bytes }) =>
    textOfBytes(bytes, live.path),
  );
  return texts
    .slice(texts.lastIndexOf(original) + 1)
    .some((text) => mergeText(original, staged.prose.text, text, { labels: UPDATE_LABELS }).text === text);
}
