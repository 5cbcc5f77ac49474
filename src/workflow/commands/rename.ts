import { posix } from 'node:path';
import type { Post, PostSource } from '../../content/post.js';
import { stemOf } from '../../content/slugs.js';
import { Changes, summarise } from '../changes.js';
import { commitMessage } from '../commit-message.js';
import { findPost, matchPost, shellWord } from '../posts/find-post.js';
import { editMetadata, movePost } from '../posts/move-post.js';
import { folderStateOf, readLeniently, sourceIn, titleOf } from '../posts/read-posts.js';
import { lastName } from '../posts/same-post.js';
import { isLive, isUpdate, stagedUpdateOf, type PostRef, type RepoSnapshot } from '../snapshot/snapshot.js';
import { NAME, RENAMES } from '../store/version.js';
import { isLinkedByFileName } from './finish-update.js';
import { commitToBase } from './merge-to-base.js';
import { cleanTitle, nameTaken, postNamed, slugFor } from './new-draft.js';
import { commitPost, openPost, refuseConflictMarkers } from './open-post.js';
import { reviseLivePost } from './revise-live-post.js';
import { claimBranch, onBranch } from './start-branch.js';

export interface RenameRequest {
  name?: string;
  title: string;
}

/** Gives a post a new title, and with it a new slug, file and branch. */
export async function rename(snapshot: RepoSnapshot, request: RenameRequest): Promise<Changes> {
  const { config, posts } = snapshot;
  const title = cleanTitle(request.title, 'talc rename hello-world "Hello again"');
  const slug = slugFor(title);
  const waiting =
    request.name === undefined
      ? undefined
      : matchPost(
          posts.filter((each) => !isLive(each)),
          request.name,
        );
  const named = waiting ?? findPost(snapshot, request.name, () => true, 'post');
  const ref = (isLive(named) && stagedUpdateOf(snapshot, named)) || named;
  const isSame = (each: PostRef): boolean =>
    each === ref || (isLive(each) && each.saved?.path === ref.live?.path && ref.live !== undefined);
  const taken = postNamed(
    posts.filter((each) => !isSame(each)),
    slug,
  );
  if (taken) throw nameTaken(taken, slug);

  // A push would give the markers to the cron.
  if (ref.state === 'scheduled') refuseConflictMarkers(ref.post, ref.slug);

  const changes = new Changes(snapshot);
  const { version, files } = await openPost(snapshot, ref);
  const post = readLeniently(config, files, ref.post);
  const live = isLive(ref) ? ref.saved : ref.live;
  const keepsFile = live !== undefined && isLinkedByFileName(snapshot, live);
  if (keepsFile)
    changes.warnings.push({
      file: live.path,
      message: 'keeps its file name, since other posts link to it by that',
    });
  const target = keepsFile ? post : renamedSource(snapshot, post, slug);
  const edits = await movePost(config, files, post, target);
  editMetadata(edits, files, target.metadataPath, { title, slug });

  const subject = `${commitMessage('Rename', [titleOf(post)])} ${commitMessage('to', [title])}`;
  // Another clone may go on with the post under its old name before it learns of this.
  const names = [post, target].map((each) => `${NAME}: ${lastName(each).replace(/\p{Cc}/gu, ' ')}`);
  const message = `${subject}\n\n${names.join('\n')}`;
  let branch: string | undefined;
  if (isLive(ref) && live) {
    const revised = await reviseLivePost(snapshot, files, edits, live, target);
    const result = await snapshot.store.commit(version, edits, message);
    await commitToBase(snapshot, changes, { refs: [], result, message, expected: [revised] });
    changes.outcome.published.push(slug);
  } else if (ref.branch) {
    const formerName = ref.branch.name;
    branch = formerName.replace(/\/.*/, `/${slug}`);
    const isMoved = branch !== formerName;
    if (isMoved) claimOwnOrFree(snapshot, branch, formerName);
    const renamed = await snapshot.store.commit(
      version,
      edits,
      isMoved ? `${message}\n${RENAMES}: ${formerName}` : message,
    );
    changes.setBranch(branch, renamed, { formerName });
    if (
      snapshot.copies.some(
        ({ owner, place, branch: each }) =>
          owner === formerName && place === 'local' && each === snapshot.workingTree.branch,
      )
    )
      changes.switchTo = branch;
  } else {
    await commitPost(snapshot, changes, ref, version, edits, message);
  }
  changes.say(
    `Renamed "${titleOf(post)}" to "${title}": ${target.path}${onBranch(branch)}`,
    summarise(ref, { slug, title, path: target.path, branch }),
  );
  return isUpdate(ref)
    ? changes.say(
        `That is part of the staged update. Put it live with: talc update finish ${shellWord(slug)}`,
      )
    : changes;
}

/** A draft may take back a name that one of its own copies still has. */
function claimOwnOrFree(snapshot: RepoSnapshot, branch: string, formerName: string): void {
  if (!snapshot.copies.some((copy) => copy.branch === branch && copy.owner === formerName))
    claimBranch(snapshot, branch);
}

/** The same folder, extension and date, with the slug for a name. */
function renamedSource({ config }: RepoSnapshot, post: Post, slug: string): PostSource {
  const stem = (/^\d{4}-\d\d?-\d\d?-/.exec(stemOf(post))?.[0] ?? '') + slug;
  const { dir, base, ext } = posix.parse(post.name);
  const name = post.folder ? posix.join(posix.dirname(dir), stem, base) : posix.join(dir, stem + ext);
  const isPublisherRoot = post.metadataPath !== post.path && !post.folder;
  return isPublisherRoot ? post : sourceIn(config, post, folderStateOf(config, post.path) ?? 'draft', name);
}
