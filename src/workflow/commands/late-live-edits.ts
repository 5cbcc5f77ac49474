// Another clone may edit a live post and take it down, while this one has a draft or an update of an older text.
// No merge sees those edits, since the base branch has no file for them any more.
import { isMarkdown } from '../../content/find-sources.js';
import { TalcError } from '../../diagnostics/problem.js';
import type { Changes } from '../changes.js';
import { UPDATE_LABELS } from '../merge/conflicts.js';
import { encodeLike, mergeText, textOfBytes } from '../merge/merge-text.js';
import { shellWord } from '../posts/find-post.js';
import { withoutPublishing } from '../posts/leftover-text.js';
import { originalPathOf } from '../posts/original.js';
import { readPostAt, sourceIn } from '../posts/read-posts.js';
import { haveSameStart } from '../posts/same-post.js';
import { isUpdate, type PostRef, type RepoSnapshot } from '../snapshot/snapshot.js';
import type { History } from '../store/history.js';
import type { FileRevision } from '../store/post-store.js';
import type { Version } from '../store/version.js';
import type { MergeOptions } from './merge-to-base.js';

/** A version in which a post that goes live again has the edits that it got while it was last live. */
export async function withLateLiveEdits(
  snapshot: RepoSnapshot,
  changes: Changes,
  version: Version,
  ref: PostRef,
  { prefer, isDue }: MergeOptions & { isDue?: boolean },
): Promise<Version> {
  const { store } = snapshot;
  const { path } = ref.post;
  const live = ref.branch && (await liveTexts(snapshot, ref, ref.branch.latest));
  const bytes = live && (await store.readFile(version, path));
  if (!live || !bytes) return version;
  const { text, conflictLine: line } = mergeText(live.known, textOfBytes(bytes, path), live.last, {
    labels: UPDATE_LABELS,
    prefer: prefer === 'live' ? 'theirs' : 'ours',
  });
  if (line !== undefined && !prefer) {
    const again = `talc publish ${shellWord(ref.slug)} --prefer`;
    const message = 'conflict: these lines were also changed while the post was last live';
    // Nobody is there to choose for the cron, and the schedule is the writer's latest word.
    if (isDue)
      changes.warnings.push({
        file: path,
        line,
        message: `${message}, and go live as scheduled`,
        remedy: `To find the others: talc history ${shellWord(ref.slug)}`,
      });
    else
      throw new TalcError({
        file: path,
        line,
        message,
        remedy: `Nothing was changed. To keep these lines: ${again} draft\nTo keep those that were live: ${again} live`,
      });
  }
  return store.commit(version, new Map([[path, encodeLike(bytes, text, path)]]), '');
}

/** The live text that a branch began from, and the last one. Undefined unless a later one was taken down. */
async function liveTexts(
  { config, store, base }: RepoSnapshot,
  ref: PostRef,
  tip: Version,
): Promise<{ known: string; last: string } | undefined> {
  const { post } = ref;
  const { path } = sourceIn(config, post, 'published');
  if (!post.dates.publish_date || !isMarkdown(path) || (await store.treeOf(base.latest)).has(path))
    return undefined;
  const revisions = await store.revisionsOfFile(base.latest, path);
  const last = revisions.at(-1);
  if (!last || haveSameStart(post, readPostAt(config, path, last.bytes)) === false) return undefined;
  const known = isUpdate(ref)
    ? await store.readFile(tip, originalPathOf(config, post.path))
    : resumedFrom(store.history, await store.revisionsOfFile(tip, post.path), revisions);
  if (!known || known.equals(last.bytes)) return undefined;
  return { known: withoutPublishing(known, path), last: withoutPublishing(last.bytes, path) };
}

/** The live text that a draft was made of. Of several copies that were joined, the oldest counts. */
function resumedFrom(history: History, drafted: FileRevision[], live: FileRevision[]): Buffer | undefined {
  const knownBy = ({ commit }: FileRevision): number =>
    live.findLastIndex((each) => history.contains(commit, each.commit));
  const hasGoneLive = ({ commit }: FileRevision): boolean =>
    live.some((each) => history.contains(each.commit, commit));
  const indexes = drafted.filter((each) => each.isAdded && !hasGoneLive(each)).map(knownBy);
  return live[Math.min(...indexes.filter((index) => index !== -1))]?.bytes;
}
