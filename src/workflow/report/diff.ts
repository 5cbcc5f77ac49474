import { diffLines, diffWordsWithSpace } from 'diff';
import { TalcError } from '../../diagnostics/problem.js';
import { UPDATE_LABELS } from '../merge/conflicts.js';
import { mergeText, textOfBytes } from '../merge/merge-text.js';
import { findPost, matchPost } from '../posts/find-post.js';
import { folderStateOf, postsIn, titleOf } from '../posts/read-posts.js';
import { findRenamed } from '../posts/same-post.js';
import { guessOriginal, recordedOriginal } from '../snapshot/find-original.js';
import { copiesOf, isLive, stagedUpdateOf, type PostRef, type RepoSnapshot } from '../snapshot/snapshot.js';

/** Lines that differ, word by word. */
export interface Hunk {
  /** In the newer text. */
  line: number;
  parts: { kind: 'same' | 'removed' | 'added'; text: string }[];
}

export interface PostDiff {
  slug: string;
  title: string;
  path: string;
  against: 'live' | 'saved';
  hunks: Hunk[];
}

/** Past this many changed words, a passage is shown as removed and added whole. */
const MAX_EDITS = 2_000;

/** An update against the live post, and anything else against its last save. */
export async function diffPost(snapshot: RepoSnapshot, name: string | undefined): Promise<PostDiff> {
  const waiting =
    name === undefined
      ? undefined
      : matchPost(
          snapshot.posts.filter((ref) => !isLive(ref)),
          name,
        );
  const named = waiting ?? findPost(snapshot, name, () => true, 'post');
  const ref = (isLive(named) && !named.isUnsaved && stagedUpdateOf(snapshot, named)) || named;
  const { post, slug, live } = ref;
  const summary = { slug, title: titleOf(post), path: post.path };
  if (live)
    return {
      ...summary,
      against: 'live',
      hunks: diffTexts(live.prose.text, await finishedText(snapshot, ref)),
    };
  if (!snapshot.workingTree.isTracked)
    throw new TalcError({
      message: 'without git there is no last save to compare with',
      remedy: 'Run it in a repository, without --no-git.',
    });
  return { ...summary, against: isLive(ref) ? 'live' : 'saved', hunks: await diffUnsaved(snapshot, ref) };
}

/** With the fixes that the live post has had since, which finishing keeps, and which so are no difference. */
async function finishedText(
  { config, store, base, workingTree }: RepoSnapshot,
  { post, branch, live = post }: PostRef,
): Promise<string> {
  if (folderStateOf(config, post.path) !== 'updating') return post.prose.text;
  const version = branch?.latest ?? base.latest;
  const recorded =
    recordedOriginal(config, await store.filesOf(version), post) ??
    recordedOriginal(config, workingTree.files, post);
  const staged = { version, path: post.path, bytes: Buffer.from(post.prose.text) };
  const original =
    recorded?.prose.text ??
    textOfBytes(
      (await guessOriginal(store, staged, { version: base.latest, path: live.path })) ??
        Buffer.from(live.prose.text),
      live.path,
    );
  return mergeText(original, post.prose.text, live.prose.text, { labels: UPDATE_LABELS, prefer: 'ours' })
    .text;
}

async function diffUnsaved(
  snapshot: RepoSnapshot,
  { post, branch, saved, isUnsaved }: PostRef,
): Promise<Hunk[]> {
  const { config, store, workingTree } = snapshot;
  if (!isUnsaved) return [];
  if (!branch)
    return diffTexts(
      textOfBytes(await store.readFile(workingTree.head, (saved ?? post).path), post.path) ||
        (saved?.prose.text ?? ''),
      post.prose.text,
    );
  // Origin's changes are no part of what is unsaved.
  const copy = copiesOf(snapshot, branch.name, 'local').find(({ version, commit }) => version !== commit);
  const typed = copy?.posts.find(({ path }) => path === post.path) ?? copy?.posts[0] ?? post;
  const [parent = ''] = store.history.realParentsOf(copy?.version ?? '');
  const before = postsIn(config, await store.filesOf(parent), ['draft']);
  const old = before.find(({ path }) => path === typed.path) ?? findRenamed(typed, before);
  return diffTexts(old?.prose.text ?? '', typed.prose.text);
}

export function diffTexts(before: string, after: string): Hunk[] {
  const hunks: Hunk[] = [];
  let line = 1;
  let removed = '';
  const flush = (added: string): void => {
    if (removed !== '' || added !== '') hunks.push({ line, parts: diffWords(removed, added) });
    removed = '';
  };
  for (const change of diffLines(before, after)) {
    if (change.removed) removed = change.value;
    else {
      flush(change.added ? change.value : '');
      line += change.count;
    }
  }
  flush('');
  return hunks;
}

function diffWords(before: string, after: string): Hunk['parts'] {
  const [old, fresh] = [before, after].map((text) =>
    before && after ? text.replace(/\n$/, '') : text.replace(/^\n+|\n+$/g, '') || text,
  ) as [string, string];
  const changes = diffWordsWithSpace(old, fresh, { maxEditLength: MAX_EDITS }) ?? [
    { value: old, added: false, removed: true },
    { value: fresh, added: true, removed: false },
  ];
  return changes.map(({ value, added, removed }) => ({
    kind: added ? 'added' : removed ? 'removed' : 'same',
    text: value,
  }));
}
