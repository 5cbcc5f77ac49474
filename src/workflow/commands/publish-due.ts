// A draft that was merged has a copy on the base branch, which may conflict with its own branch. Nobody is there to
// settle that for the cron. So the copy that is due goes live, and what the other says is staged as an update.
import { cleanSlug } from '../../content/slugs.js';
import type { Diagnostics } from '../../diagnostics/diagnostics.js';
import type { Changes } from '../changes.js';
import { commitMessage } from '../commit-message.js';
import { asUpdateConflicts } from '../merge/conflicts.js';
import { encodeLike } from '../merge/merge-text.js';
import { dueTimeOf, isPastDue } from '../posts/due-time.js';
import { shellWord } from '../posts/find-post.js';
import { addLeftover, withoutPublishing } from '../posts/leftover-text.js';
import { originalPathOf } from '../posts/original.js';
import { postsIn, readLeniently, sourceIn, titleOf } from '../posts/read-posts.js';
import { joinParts } from '../snapshot/join-branches.js';
import type { PostRef, RepoSnapshot } from '../snapshot/snapshot.js';
import type { Edits } from '../store/version.js';
import { publish, type PublishOptions } from './publish.js';

/** The drafts whose time has come. A time that cannot be read is one of the `failures`. */
export function findDue({ config, now, posts }: RepoSnapshot, failures: Diagnostics): PostRef[] {
  return posts.filter(
    ({ state, post }) => state === 'scheduled' && failures.attempt(() => dueTimeOf(config, post) <= now),
  );
}

export async function publishDueDrafts(
  snapshot: RepoSnapshot,
  refs: PostRef[],
  options: PublishOptions = {},
): Promise<Changes> {
  const chosen = new Map<PostRef, PostRef>();
  for (const ref of refs) chosen.set(ref, await chooseCopy(snapshot, ref));
  const changes = await publish(snapshot, [...chosen.values()], { ...options, isDue: true });
  // A branch that was passed over is finished now, and the next command stages its lines.
  for (const [ref, copy] of chosen)
    if (copy !== ref && copy.branch) await stageOverruledLines(snapshot, changes, ref, copy);
  return changes;
}

async function chooseCopy({ config, now, store, base }: RepoSnapshot, ref: PostRef): Promise<PostRef> {
  const { branch, saved, post } = ref;
  if (!branch?.conflicts.length || !saved) return ref;
  if (isPastDue(config, saved, now)) return { ...ref, post: saved, branch: undefined };
  const own = await joinParts(
    store,
    branch.name,
    branch.parts.filter((part) => part !== base.latest),
  );
  if (own.conflicts.length > 0 || branch.conflicts.some(({ path }) => path !== post.path)) return ref;
  const { version: latest } = await joinParts(store, branch.name, [own.version, base.latest], 'ours');
  const settled = readLeniently(config, await store.filesOf(latest), post);
  return { ...ref, post: settled, branch: { ...branch, latest, conflicts: [] } };
}

async function stageOverruledLines(
  { config, store, base, branches }: RepoSnapshot,
  changes: Changes,
  marked: PostRef,
  published: PostRef,
): Promise<void> {
  const version = changes.branches.get(base.name);
  const path = changes.outcome.posts.find(({ slug }) => slug === published.slug)?.path;
  if (!version || !path) return;
  const files = await store.filesOf(version);
  const live = postsIn(config, files, ['published']).find((post) => post.path === path);
  if (!live) return;
  const staged = sourceIn(config, live, 'updating');
  const edits: Edits = new Map();
  for (const key of ['path', 'metadataPath'] as const) {
    const bytes = files.read(live[key]) ?? null;
    edits.set(staged[key], bytes).set(originalPathOf(config, staged[key]), bytes);
  }
  const textOf = ({ post }: PostRef): string => withoutPublishing(Buffer.from(post.prose.text), post.path);
  const text = addLeftover(textOf(published), asUpdateConflicts(textOf(marked)), live.prose.text);
  edits.set(staged.path, encodeLike(files.read(path) ?? Buffer.alloc(0), text, path));
  const message = commitMessage('Start an update of', [titleOf(live)]);
  // A clone that has published the post by itself may have pushed an update of it.
  let name = `update/${cleanSlug(published.slug) || 'post'}`;
  while (branches.has(name)) name += '-merged';
  changes.setBranch(name, await store.commit(version, edits, message));
  changes.warnings.push({
    file: path,
    message: `went live as its branch has it, and the lines that differ on ${base.name} are a staged update`,
    remedy: `To see both: talc diff ${shellWord(published.slug)}`,
  });
}
