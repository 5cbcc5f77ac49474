import type { Post } from '../../content/post.js';
import { setMetadata } from '../../content/set-metadata.js';
import { Diagnostics } from '../../diagnostics/diagnostics.js';
import { findClosest, isMostlyIn } from '../merge/compare-texts.js';
import { UPDATE_LABELS } from '../merge/conflicts.js';
import { mergeText, textOfBytes } from '../merge/merge-text.js';
import type { PostStore } from '../store/post-store.js';
import type { Version } from '../store/version.js';

const PUBLISHING_KEYS = ['publish_at', 'publish_date', 'update_date', 'unpublish_date', 'draft', 'published'];

/** A post's text less the keys that publishing sets and removes. */
export function withoutPublishing(bytes: Buffer | undefined, path: string): string {
  const changes = Object.fromEntries(PUBLISHING_KEYS.map((key) => [key, undefined]));
  // Metadata that cannot be read is compared as it stands.
  const stripped = bytes && new Diagnostics().attempt(() => setMetadata(bytes, path, changes));
  return textOfBytes(stripped ?? bytes, path);
}

/** The state of a draft that went live, by its commit if the base branch has that, and else by its words. `paths` are those that the draft has had, in order. */
export async function findPublishedRevision(
  store: PostStore,
  draft: { version: Version; paths: string[] },
  live: { version: Version; path: string },
): Promise<{ text: string; commit?: Version }> {
  const { history } = store;
  const liveRevisions = await store.revisionsOfFile(live.version, live.path);
  const first =
    liveRevisions.find(({ commit }) => !history.contains(draft.version, commit)) ??
    liveRevisions.findLast(({ isAdded }) => isAdded);
  const firstText = withoutPublishing(first?.bytes, live.path);
  const revisions = await Promise.all(
    [...new Set(draft.paths)].map((path) => store.revisionsOfFile(draft.version, path)),
  );
  const earlier = revisions.flat().filter(({ commit }) => !first || !history.contains(commit, first.commit));
  // A file that was put back after the post went live may be any of its earlier states.
  const isPutBack = revisions.flat().some((each) => each.isAdded && !earlier.includes(each));
  const merged = isPutBack
    ? -1
    : earlier.findLastIndex(({ commit }) => history.contains(live.version, commit));
  const candidates = earlier.slice(Math.max(0, merged));
  const texts = candidates.map(({ bytes }) => withoutPublishing(bytes, live.path));
  const index = findClosest(texts, firstText, false);
  const text = texts[index];
  if (text === undefined)
    return { text: linesShared(firstText, withoutPublishing(revisions.flat().at(-1)?.bytes, live.path)) };
  const isSure = index === 0 && merged !== -1;
  return isSure || isMostlyIn(text, firstText) ? { text, commit: candidates[index]?.commit } : { text: '' };
}

/** For a draft whose own earlier text is not known: as its ancestor, this lets it add lines, and remove none. */
export function linesShared(live: string, draft: string): string {
  const drafted = new Set(draft.split('\n'));
  return live
    .split('\n')
    .filter((line) => drafted.has(line))
    .join('\n');
}

/** A live or staged text with what a draft gained after `published`. Conflicts are marked. */
export function addLeftover(
  published: string,
  draft: string,
  target: string,
  labels = UPDATE_LABELS,
): string {
  return mergeText(published, draft, target, { labels }).text;
}

/** Whether a draft has nothing that its live post lacks. */
export function isCopyOf(draft: Post, live: Post): boolean {
  const [a, b] = [draft, live].map(({ prose, path }) => withoutPublishing(Buffer.from(prose.text), path));
  return a === b;
}
