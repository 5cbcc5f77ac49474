import type { Refs } from '../../git/refs.js';
import type { Post } from '../../content/post.js';
import { keptRefs } from '../kept-refs.js';
import { isScheduled, postsIn, stateOf } from '../posts/read-posts.js';
import { isRenamed, isSamePost, lastName } from '../posts/same-post.js';
import { BaseView } from './base-view.js';
import { judgeCopy } from './find-finished.js';
import { isNamedAfter, stateOfBranch } from './own-posts.js';
import type { Base, Copy, OriginView } from './snapshot.js';

/** What origin has live and will publish, judged as its cron would: with nothing that is only in this clone. */
export async function readOrigin(
  local: BaseView,
  base: Base,
  copies: Copy[],
  refs: Refs,
): Promise<OriginView> {
  const { store } = local;
  if (!base.remote) return { live: [], scheduled: [] };
  const all = copies.filter(({ place }) => place === 'remote');
  const isWaiting = ({ posts }: Copy): boolean => posts.some(isScheduled);
  const view =
    base.remote === base.latest ? local : await BaseView.read(store, base.remote, all.some(isWaiting));
  // Deleting a discarded branch withdraws nothing while the base branch has the scheduled draft too.
  const isOutlived = (copy: Copy): boolean =>
    copy.status === 'discarded' &&
    copy.posts.flatMap((post) => view.mergedCopyOf(copy, post) ?? []).some(isScheduled);
  const remote = all.filter((copy) => !isOutlived(copy));

  const found: { post: Post; copy?: Copy }[] = [];
  for (const copy of remote.filter(isWaiting)) {
    let verdict = view === local && copy.status !== 'discarded' ? copy : await judgeCopy(view, copy);
    // A draft whose post is still live there becomes due with any push of this clone's unpublish, by plain git too.
    if (view !== local && verdict.status === 'open' && verdict.posts.length === 0)
      verdict = await judgeCopy(local, copy);
    for (const post of verdict.status === 'open' ? verdict.posts : [])
      if (stateOf(store.config, post, stateOfBranch(copy.branch)) === 'scheduled') found.push({ post, copy });
  }
  for (const post of view.posts) {
    if (stateOf(store.config, post) !== 'scheduled' || view.publishedCopyOf(post)) continue;
    if (!found.some((each) => each.post.path === post.path) && !(await isOverruled(view, post, remote)))
      found.push({ post });
  }
  const scheduled: OriginView['scheduled'] = [];
  for (const each of found)
    scheduled.push({ ...each, wasDiscarded: await wasDiscarded(local, refs, each.post) });
  return { live: view.live, scheduled };
}

/** Whether a merged draft's branch has a later word on it than the base branch has. */
async function isOverruled({ store, version }: BaseView, { path }: Post, remote: Copy[]): Promise<boolean> {
  const holder = remote.find(({ posts }) => posts.some((post) => post.path === path));
  const last = holder && (await store.revisionsOfFile(version, path)).at(-1);
  return holder !== undefined && last !== undefined && store.history.contains(holder.commit, last.commit);
}

async function wasDiscarded({ store }: BaseView, refs: Refs, post: Post): Promise<boolean> {
  const { config, history } = store;
  for (const { name, commit } of keptRefs(refs, 'discarded')) {
    if (!isNamedAfter(config, name, post) && !history.linksNames(name, lastName(post))) continue;
    const drafts = postsIn(config, await store.filesOf(commit), ['draft']);
    if (drafts.some((draft) => isSamePost(post, draft) || isRenamed(post, draft, history))) return true;
  }
  return false;
}
