import { posix } from 'node:path';
import { withOverlay, type ProjectFiles } from '../../fs/project-files.js';
import { readText } from '../../fs/read-text.js';
import { readSidecar, SIDECAR } from '../../content/formats/sidecar.js';
import { textOf, type Post, type PostSource } from '../../content/post.js';
import { isFlag } from '../../content/read-post.js';
import { atInstant } from '../../content/time-zone.js';
import { TalcError } from '../../diagnostics/problem.js';
import { Changes, summarise, type ExpectedPost } from '../changes.js';
import { commitMessage } from '../commit-message.js';
import { stampAt } from '../context.js';
import { findPost, matchPost, shellWord } from '../posts/find-post.js';
import { isCopyOf } from '../posts/leftover-text.js';
import { editMetadata, movePost, travellingFiles } from '../posts/move-post.js';
import { originalPathOf } from '../posts/original.js';
import {
  folderStateOf,
  readLeniently,
  readStrictly,
  sourceIn,
  textFilesOf,
  titleOf,
} from '../posts/read-posts.js';
import { dueTimeOf } from '../posts/due-time.js';
import {
  currentOwner,
  isDraft,
  isLive,
  isUpdate,
  stagedUpdateOf,
  type PostRef,
  type RepoSnapshot,
} from '../snapshot/snapshot.js';
import type { Edits } from '../store/version.js';
import { catchUp } from './catch-up.js';
import { livePostOfCurrentBranch } from './current-branch.js';
import { withLateLiveEdits } from './late-live-edits.js';
import { bringToBase, commitToBase, type MergeOptions } from './merge-to-base.js';
import { baseToChange, refuseConflictMarkers } from './open-post.js';
import { reviseLivePost } from './revise-live-post.js';
import { strippedPhotos } from './strip-photos.js';

export interface PublishRequest extends MergeOptions {
  names: string[];
  stripLocation?: boolean;
  /** With nothing due, still move to the remote's base branch, where an earlier try may have published. */
  catchUp?: boolean;
  /** A draft whose time is still to come goes to the base branch as it is, for the cron to publish. */
  keepsSchedule?: boolean;
}

export interface PublishOptions extends Omit<PublishRequest, 'names'> {
  /** The posts are dated with their `publish_at`. */
  isDue?: boolean;
}

/** One post's part of the commit. */
interface Step {
  edits: Edits;
  /** Undefined when the post is live as it is. */
  live?: ExpectedPost & { slug: string; isUpdate: boolean };
}

export function choosePosts(snapshot: RepoSnapshot, names: string[]): PostRef[] {
  return [...new Set((names.length > 0 ? names : [undefined]).map((name) => choose(snapshot, name)))];
}

/** Puts drafts and hand-made files live, and hand edits to live posts, all in one commit. */
export async function publish(
  snapshot: RepoSnapshot,
  refs: PostRef[],
  options: PublishOptions = {},
): Promise<Changes> {
  const { store } = snapshot;
  const changes = new Changes(snapshot);
  const start = baseToChange(snapshot);
  const brought: { ref: PostRef; live: NonNullable<Step['live']> }[] = [];
  const unchanged: PostRef[] = [];
  const held: PostRef[] = [];
  let version = start;
  for (const ref of refs) {
    const before = version;
    version = await bringToBase(snapshot, version, ref, options);
    version = await withLateLiveEdits(snapshot, changes, version, ref, options);
    if (options.stripLocation)
      version = await store.commit(version, await strippedPhotos(snapshot, changes, version, ref.post), '');
    if (options.keepsSchedule && isWaitingForItsTime(snapshot, ref)) {
      refuseConflictMarkers(ref.post, ref.slug);
      held.push(ref);
      continue;
    }
    const files = await store.filesOf(version);
    const step = await stepFor(snapshot, files, ref, { ...options, isEdited: version !== before });
    version = await store.commit(version, step.edits, '');
    if (ref.leftover && step.edits.has(ref.leftover.path))
      releaseOldDraft(snapshot, changes, ref, ref.leftover);
    if (step.live) brought.push({ ref, live: step.live });
    else unchanged.push(ref);
  }

  for (const { ref, live } of brought) {
    const summary = summarise(ref, { slug: live.slug, path: live.path, branch: undefined });
    changes.say(
      live.isUpdate
        ? `Updated "${summary.title}" in ${live.path}`
        : `Published "${summary.title}" as ${live.path}`,
      summary,
    );
    changes.outcome.published.push(live.slug);
  }
  for (const ref of held)
    changes.outcome.posts.push(summarise(ref, { publishAt: dueTimeOf(snapshot.config, ref.post) }));
  for (const ref of unchanged) sayAlreadyPublished(snapshot, changes, ref);
  if (version !== start) {
    const taken = [...brought.map(({ ref }) => ref), ...held];
    const named = taken.length > 0 ? taken : unchanged;
    const goingLive = brought.every(({ live }) => live.isUpdate) ? 'Update' : 'Publish';
    const verb = brought.length > 0 ? goingLive : held.length > 0 ? 'Schedule' : 'Remove the old draft of';
    const message = commitMessage(
      verb,
      named.map(({ post }) => titleOf(post)),
    );
    await commitToBase(snapshot, changes, {
      refs: named,
      result: version,
      message,
      expected: brought.map(({ live }) => live),
      squash: options.stripLocation,
    });
  }
  return catchUp(snapshot, unchanged, changes);
}

/** Lets the old draft of a live post go from the disk. What was typed into it is saved first, as a staged update. */
function releaseOldDraft(snapshot: RepoSnapshot, changes: Changes, live: PostRef, draft: Post): void {
  const { files } = snapshot.workingTree;
  const { branch, isUnsaved } = stagedUpdateOf(snapshot, live) ?? {};
  if (branch && isUnsaved) changes.setBranch(branch.name, branch.saved, { push: false });
  if (
    files.size(draft.path) === undefined ||
    isCopyOf(readLeniently(snapshot.config, files, draft), live.post)
  )
    changes.captures.push(...textFilesOf(draft));
}

function isWaitingForItsTime({ config, now }: RepoSnapshot, { state, post }: PostRef): boolean {
  return state === 'scheduled' && dueTimeOf(config, post) > now;
}

function choose(snapshot: RepoSnapshot, name: string | undefined): PostRef {
  const { posts } = snapshot;
  if (name === undefined) {
    const update = posts.find(
      (ref) => isUpdate(ref) && ref.branch && ref.branch.name === currentOwner(snapshot),
    );
    const live = update && posts.find((ref) => isLive(ref) && stagedUpdateOf(snapshot, ref) === update);
    if (live && snapshot.workingTree.branch?.startsWith('draft/')) return live;
    if (update)
      throw new TalcError({
        message: 'this is the branch of a staged update',
        remedy: 'Put it live with: talc update finish',
      });
    return livePostOfCurrentBranch(snapshot) ?? findPost(snapshot, name, isDraft, 'draft');
  }
  const orphans = posts.filter((ref) => isUpdate(ref) && !ref.live);
  return (
    matchPost(posts.filter(isDraft), name) ??
    matchPost(posts.filter(isLive), name) ??
    matchPost(orphans, name) ??
    findPost(snapshot, name, (ref) => !isUpdate(ref), 'draft')
  );
}

async function stepFor(
  snapshot: RepoSnapshot,
  files: ProjectFiles,
  ref: PostRef,
  options: PublishOptions & { isEdited: boolean },
): Promise<Step> {
  const { config } = snapshot;
  const wasLive = ref.saved && folderStateOf(config, ref.saved.path) === 'published' && !ref.saved.isHidden;
  if (!isLive(ref) || !ref.saved || !wasLive) return firstPublish(snapshot, files, ref, options.isDue);
  const edits: Edits = new Map();
  if (ref.leftover && isCopyOf(ref.leftover, ref.post)) {
    const holder = files.size(ref.leftover.path) === undefined ? snapshot.workingTree.files : files;
    for (const path of (await travellingFiles(config, holder, ref.leftover)).exclusive)
      if (textFilesOf(ref.leftover).includes(path) || !snapshot.workingTree.unsaved.has(path))
        edits.set(path, null);
  }
  if (!options.isEdited) return { edits };
  return {
    edits,
    live: { ...(await reviseLivePost(snapshot, files, edits, ref.saved, ref.post)), isUpdate: true },
  };
}

async function firstPublish(
  snapshot: RepoSnapshot,
  files: ProjectFiles,
  ref: PostRef,
  isDue = false,
): Promise<Step> {
  const { config, conventions } = snapshot;
  // A Publisher article whose JSON is broken looks like a text with no metadata. This tells the real cause.
  const sidecar = posix.join(posix.dirname(ref.post.path), SIDECAR);
  readSidecar(
    readText(files, sidecar, () => {}) ?? readText(snapshot.workingTree.files, sidecar, () => {}) ?? '{}',
    sidecar,
  );
  const edits: Edits = new Map();
  const unread = readLeniently(config, files, ref.post);
  refuseConflictMarkers(unread, ref.slug);
  if (unread.title === '' && !('title' in unread.metadata))
    editMetadata(edits, files, unread.metadataPath, { title: titleOf(unread) });
  const titled = withOverlay(files, new Map(edits));
  const post = readStrictly(config, titled, ref.post);

  const keptDate = isDue ? undefined : await firstDateOf(snapshot, ref, post);
  const date = keptDate ?? atInstant(isDue ? dueTimeOf(config, post) : snapshot.now, snapshot.timeZone);
  const isInPlace = folderStateOf(config, post.path) === 'published';
  const target: PostSource = isInPlace
    ? post
    : sourceIn(config, post, 'published', conventions?.publishedName(post.name, date));
  for (const [path, bytes] of await movePost(config, titled, post, target)) edits.set(path, bytes);
  if (isUpdate(ref)) for (const path of textFilesOf(post)) edits.set(originalPathOf(config, path), null);
  const stamp = isDue ? textOf(post, 'publish_at') : stampAt(snapshot, snapshot.now);
  editMetadata(edits, files, target.metadataPath, {
    ...(!keptDate && { [conventions?.keys.publish_date ?? 'publish_date']: stamp }),
    ...(isFlag(post, 'draft', true) && { draft: undefined }),
    ...(isFlag(post, 'published', false) && { published: undefined }),
    ...conventions?.liveMetadata?.(post),
    publish_at: undefined,
    unpublish_date: undefined,
  });
  return { edits, live: { slug: ref.slug, path: target.path, isNewAddress: true, isUpdate: false } };
}

/** The date of a post that was live before, or that its writer put in the published folder with a date. */
async function firstDateOf(
  { config, store, base, now }: RepoSnapshot,
  ref: PostRef,
  post: Post,
): Promise<Post['dates']['publish_date']> {
  const { publish_date: date } = post.dates;
  if (!date || isLive(ref) || isUpdate(ref) || 'unpublish_date' in post.metadata) return date;
  // Another tool kept its future posts in the published folder, where they were never live.
  if (date.instant > now) return undefined;
  const { path } = sourceIn(config, post, 'published');
  return path !== post.path && (await store.revisionsOfFile(base.latest, path)).length > 0 ? date : undefined;
}

function sayAlreadyPublished(snapshot: RepoSnapshot, changes: Changes, ref: PostRef): void {
  const slug = shellWord(ref.slug);
  const update = stagedUpdateOf(snapshot, ref);
  changes.say(`"${titleOf(ref.post)}" is already published`);
  if (ref.leftover && !isCopyOf(ref.leftover, ref.post)) {
    changes.warnings.push({
      file: ref.leftover.path,
      message: 'has text that the published post lacks',
      remedy: `Stage it as an update with: talc update start ${slug}`,
    });
  } else if (update) {
    changes.warnings.push({
      message: `text that the published post lacks is staged${update.branch ? ` on ${update.branch.name}` : ''}`,
      remedy: `Put it live with: talc update finish ${slug}`,
    });
  }
}
