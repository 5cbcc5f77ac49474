import { posix } from 'node:path';
import { POST_BRANCH } from '../../git/refs.js';
import { cleanSlug, slugOf } from '../../content/slugs.js';
import { Changes, summarise } from '../changes.js';
import { commitMessage } from '../commit-message.js';
import { stampAt } from '../context.js';
import { findPost, matchPost, shellWord, type Named } from '../posts/find-post.js';
import { travellingFiles } from '../posts/move-post.js';
import { originalsOf } from '../posts/original.js';
import { textFilesOf, titleOf } from '../posts/read-posts.js';
import { stateOfBranch } from '../snapshot/own-posts.js';
import { isDraft, isUpdate, type Copy, type PostRef, type RepoSnapshot } from '../snapshot/snapshot.js';
import type { Edits, Version } from '../store/version.js';
import { findUpdate } from './finish-update.js';
import { baseToChange, withUnsaved } from './open-post.js';

/** Without git, discarded files are kept here, below the drafts folder, in a folder for each time. */
export const BIN = '.discarded';

export async function discard(snapshot: RepoSnapshot, name: string | undefined): Promise<Changes> {
  return (
    withdrawAgain(snapshot, name, 'draft') ??
    drop(snapshot, findPost(snapshot, name, isDraft, 'draft'), 'Discarded')
  );
}

export async function abortUpdate(snapshot: RepoSnapshot, name: string | undefined): Promise<Changes> {
  return (
    withdrawAgain(snapshot, name, 'updating') ??
    drop(snapshot, findUpdate(snapshot, name), 'Dropped the update of')
  );
}

/** For a post that was discarded here, and that origin still has. */
function withdrawAgain(
  snapshot: RepoSnapshot,
  name: string | undefined,
  state: 'draft' | 'updating',
): Changes | undefined {
  const { config, posts, copies, origin, base } = snapshot;
  if (name === undefined || matchPost(posts.filter(state === 'draft' ? isDraft : isUpdate), name))
    return undefined;
  const isGone = (path: string): boolean => !posts.some(({ post }) => post.path === path);
  const candidates: (Named & { copy?: Copy })[] = [
    ...copies
      .filter(({ status, branch }) => status === 'discarded' && stateOfBranch(branch) === state)
      .flatMap((copy) => copy.posts.map((post) => ({ post, copy, branch: { name: copy.branch } }))),
    ...origin.scheduled.filter(({ post, copy }) => state === 'draft' && !copy && isGone(post.path)),
  ].map((each) => ({ ...each, slug: slugOf(each.post, config.slugs) }));
  const found = matchPost(candidates, name);
  if (!found) return undefined;
  const changes = new Changes(snapshot);
  if (!found.copy) changes.setBase(base.conflicts.length > 0 ? baseToChange(snapshot) : base.latest);
  else if (changes.isPushing) changes.deleteOnRemote(found.copy);
  return changes.say(
    `"${titleOf(found.post)}" is discarded${changes.isPushing ? ', on origin too' : ' already'}`,
  );
}

async function drop(snapshot: RepoSnapshot, ref: PostRef, done: string): Promise<Changes> {
  const { store, base, workingTree } = snapshot;
  const { branch, post } = ref;
  const changes = new Changes(snapshot);
  const title = titleOf(post);
  const name = branch?.name.replace(POST_BRANCH, '') ?? (cleanSlug(ref.slug) || 'post');
  if (branch) changes.keep('discarded', name, branch.latest).removeBranch(branch.name);

  // A branch that was merged with a button has its post on the base branch too.
  if (!branch || ref.saved) {
    const start = baseToChange(snapshot);
    const saved = branch ? start : await withUnsaved(snapshot, start, ref, { mayMark: true });
    const removals = await removalsOf(
      snapshot,
      saved,
      branch && ref.saved ? { ...ref, post: ref.saved } : ref,
    );
    if (!workingTree.isTracked)
      return moveToBin(snapshot, changes, removals)
        .say(`${done} "${title}"`, summarise(ref))
        .say(wayBack(ref));
    const kept = await store.collapse(start, saved, commitMessage('Keep', [title]));
    if (!branch)
      changes.keep('discarded', name, {
        ...kept,
        captures: kept.captures.filter((path) => removals.has(path)),
      });
    for (const path of ref.saved ? textFilesOf(ref.saved) : []) removals.set(path, null);
    const version = await store.commit(start, removals, commitMessage('Discard', [title]));
    if (version !== start) changes.setBase(version).switchTo = base.name;
  }
  return changes.say(`${done} "${title}"`, summarise(ref)).say(wayBack(ref));
}

function wayBack({ slug }: PostRef): string {
  return `To get it back: talc restore ${shellWord(slug)}`;
}

async function removalsOf({ config, store }: RepoSnapshot, version: Version, ref: PostRef): Promise<Edits> {
  const files = await store.filesOf(version);
  const paths = [
    ...(await travellingFiles(config, files, ref.post)).exclusive,
    ...originalsOf(config, ref.post),
  ];
  return new Map(paths.filter((path) => files.size(path) !== undefined).map((path) => [path, null]));
}

function moveToBin(snapshot: RepoSnapshot, changes: Changes, removals: Edits): Changes {
  const { config, store, workingTree, base } = snapshot;
  const first = posix.join(
    config.drafts,
    BIN,
    stampAt(snapshot, snapshot.now).slice(0, 19).replace(/\D+/g, '-'),
  );
  let bin = first;
  for (let number = 2; workingTree.files.list(bin).length > 0; number++) bin = `${first}.${number}`;
  const kept = [...removals.keys()].map(
    (path) =>
      [posix.join(bin, path), store.entryOf(workingTree.files.read(path) ?? Buffer.alloc(0))] as const,
  );
  const gone = [...removals.keys()].map((path) => [path, null] as const);
  return changes.setBase({
    parents: [base.latest],
    squashed: [],
    changes: new Map([...kept, ...gone]),
    message: '',
    captures: [],
  });
}
