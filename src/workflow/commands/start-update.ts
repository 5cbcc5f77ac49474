import { isUnder, moveBetween } from '../../fs/paths.js';
import type { Post } from '../../content/post.js';
import { cleanSlug } from '../../content/slugs.js';
import { TalcError } from '../../diagnostics/problem.js';
import { Changes, summarise } from '../changes.js';
import { commitMessage } from '../commit-message.js';
import { findClosest } from '../merge/compare-texts.js';
import { encodeLike, textOfBytes } from '../merge/merge-text.js';
import { findPost, shellWord } from '../posts/find-post.js';
import { addLeftover, linesShared, withoutPublishing } from '../posts/leftover-text.js';
import { travellingFiles } from '../posts/move-post.js';
import { originalPathOf } from '../posts/original.js';
import { folderStateOf, sourceIn, textFilesOf, titleOf } from '../posts/read-posts.js';
import { isLive, stagedUpdateOf, type PostRef, type RepoSnapshot } from '../snapshot/snapshot.js';
import { unsavedEditsOf } from '../snapshot/unsaved.js';
import type { Edits } from '../store/version.js';
import { checkOut } from './edit.js';
import { closestRevision, commitPost, openPost } from './open-post.js';
import { onBranch, startBranch } from './start-branch.js';

export async function startUpdate(snapshot: RepoSnapshot, name: string | undefined): Promise<Changes> {
  const live = findPost(snapshot, name, isLive, 'published post');
  const begun = stagedUpdateOf(snapshot, live);
  if (!begun || live.isUnsaved || live.leftover) return stageUpdate(snapshot, new Changes(snapshot), live);
  return checkOut(snapshot, begun).say(
    `An update of "${titleOf(live.post)}" is under way in ${begun.post.path}`,
    summarise(begun),
  );
}

/** Stages a copy of a live post, with whatever was typed into the live file or into its old draft. */
export async function stageUpdate(snapshot: RepoSnapshot, changes: Changes, live: PostRef): Promise<Changes> {
  const { config, store, base } = snapshot;
  const { saved } = live;
  if (!saved || folderStateOf(config, saved.path) !== 'published') {
    throw new TalcError({
      file: live.post.path,
      message: 'is not published yet',
      remedy: `Publish it with: talc publish ${shellWord(live.post.path)}`,
    });
  }
  const begun = stagedUpdateOf(snapshot, live);
  const opened = begun && (await openPost(snapshot, begun));
  const staged = begun?.post ?? sourceIn(config, live.post, 'updating');
  const liveFiles = await store.filesOf(base.latest);
  const edits: Edits = new Map();
  const captures: string[] = [];
  for (const key of ['path', 'metadataPath'] as const) {
    const liveBytes = liveFiles.read(saved[key]) ?? null;
    edits.set(staged[key], opened ? (opened.files.read(staged[key]) ?? null) : liveBytes);
    if (!opened) edits.set(originalPathOf(config, sourceIn(config, saved, 'updating')[key]), liveBytes);
  }
  if (snapshot.workingTree.unsaved.size > 0)
    captures.push(...(await addHandEdits(snapshot, live, saved, staged, edits, !begun)));
  if (live.leftover) captures.push(...(await addOldDraft(snapshot, live.leftover, saved, staged, edits)));

  const message = commitMessage(begun ? 'Save' : 'Start an update of', [titleOf(live.post)]);
  let branch = begun?.branch?.name;
  if (begun && opened) {
    await commitPost(
      snapshot,
      changes,
      begun,
      await store.commit(opened.version, edits, message, { captures }),
      new Map(),
      message,
    );
    changes.switchTo = branch ?? base.name;
  } else {
    branch = await startBranch(snapshot, changes, {
      name: `update/${cleanSlug(live.slug) || 'post'}`,
      edits,
      message,
      captures,
    });
  }
  if (live.leftover)
    changes.say(
      `"${titleOf(live.post)}" is live already, so what ${live.leftover.path} adds is a staged update`,
    );
  return changes.say(
    `Edit ${staged.path}${onBranch(branch)}, then run: talc update finish ${shellWord(live.slug)}`,
    summarise(live, { path: staged.path, branch }),
  );
}

/** Unsaved edits to a live post move into its staged copy, and the live file goes back to what is live. */
async function addHandEdits(
  snapshot: RepoSnapshot,
  { post }: PostRef,
  saved: Post,
  staged: Pick<Post, 'path' | 'metadataPath'>,
  edits: Edits,
  isNew: boolean,
): Promise<string[]> {
  const { config, store, workingTree, base } = snapshot;
  const unsaved = await unsavedEditsOf(config, workingTree, post, saved);
  for (const key of new Set(
    post.path === post.metadataPath ? (['path'] as const) : (['path', 'metadataPath'] as const),
  )) {
    const typed = unsaved.get(post[key]);
    if (!typed) continue;
    const from =
      (await store.readFile(workingTree.head, saved[key])) ??
      (await closestRevision(snapshot, base.latest, saved[key], typed));
    if (isNew)
      edits
        .set(staged[key], typed)
        .set(originalPathOf(config, sourceIn(config, saved, 'updating')[key]), from ?? null);
    else addText(edits, staged[key], textOfBytes(from, post[key]), textOfBytes(typed, post[key]));
  }
  const assets = [...unsaved].filter(
    ([path]) =>
      ![...textFilesOf(post), ...textFilesOf(saved)].includes(path) &&
      folderStateOf(config, path) === 'published',
  );
  for (const [path, bytes] of assets)
    if (bytes) edits.set(moveBetween(config.published, config.updating, path), bytes);
  return [...unsaved.keys()].filter((path) => folderStateOf(config, path) === 'published');
}

/** What a file in the drafts folder has that the live post lacks. The file goes. */
async function addOldDraft(
  snapshot: RepoSnapshot,
  draft: Post,
  live: Post,
  staged: Pick<Post, 'path' | 'folder'>,
  edits: Edits,
): Promise<string[]> {
  const { config, store, workingTree, base } = snapshot;
  addText(
    edits,
    staged.path,
    await publishedTextOf(snapshot, draft, live),
    withoutPublishing(Buffer.from(draft.prose.text), draft.path),
  );
  const files =
    workingTree.files.size(draft.path) === undefined ? await store.filesOf(base.latest) : workingTree.files;
  const { all, exclusive } = await travellingFiles(config, files, draft);
  for (const path of all.filter((each) => !textFilesOf(draft).includes(each))) {
    const isOwn = draft.folder && staged.folder && isUnder(draft.folder, path);
    edits.set(
      isOwn
        ? moveBetween(draft.folder ?? '', staged.folder ?? '', path)
        : moveBetween(config.drafts, config.updating, path),
      files.read(path) ?? null,
    );
  }
  for (const path of exclusive) edits.set(path, null);
  return exclusive;
}

/** The text that a leftover draft shares with the live post: its own state that went live, or else a live one. */
async function publishedTextOf({ store, base }: RepoSnapshot, draft: Post, live: Post): Promise<string> {
  const liveRevisions = await store.revisionsOfFile(base.latest, live.path);
  const first = liveRevisions.findLast(({ isAdded }) => isAdded);
  const drafted = (await store.revisionsOfFile(base.latest, draft.path)).filter(
    ({ commit }) => first && store.history.contains(first.commit, commit),
  );
  const texts = [...drafted, ...liveRevisions].map(({ bytes }) => withoutPublishing(bytes, live.path));
  const text = withoutPublishing(Buffer.from(draft.prose.text), draft.path);
  const index = findClosest(texts, text, false);
  const closest = texts[index] ?? withoutPublishing(Buffer.from(live.prose.text), live.path);
  return index !== -1 && index < drafted.length ? closest : linesShared(closest, text);
}

function addText(edits: Edits, path: string, before: string, after: string): void {
  const bytes = edits.get(path) ?? Buffer.alloc(0);
  edits.set(path, encodeLike(bytes, addLeftover(before, after, textOfBytes(bytes, path)), path));
}
