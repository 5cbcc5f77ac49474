import { isScheduled, stateOf } from '../posts/read-posts.js';
import { BaseView } from './base-view.js';
import { judgeCopy } from './find-finished.js';
import { stateOfBranch } from './own-posts.js';
import type { Base, Copy, OriginView } from './snapshot.js';

/** What origin has live and will publish, judged as its cron would: with nothing that is only in this clone. */
export async function readOrigin(local: BaseView, base: Base, copies: Copy[]): Promise<OriginView> {
  const { store } = local;
  if (!base.remote) return { live: [], scheduled: [] };
  const waiting = copies.filter(({ place, posts }) => place === 'remote' && posts.some(isScheduled));
  const view =
    base.remote === base.latest ? local : await BaseView.read(store, base.remote, waiting.length > 0);

  const scheduled: OriginView['scheduled'] = [];
  for (const copy of waiting) {
    const verdict = view === local && copy.status !== 'discarded' ? copy : await judgeCopy(view, copy);
    const posts = verdict.status === 'open' ? verdict.posts : [];
    for (const post of posts.filter(
      (each) => stateOf(store.config, each, stateOfBranch(copy.branch)) === 'scheduled',
    ))
      scheduled.push({ post, copy });
  }
  const onBranches = new Set(
    copies.flatMap(({ place, posts }) => (place === 'remote' ? posts.map(({ path }) => path) : [])),
  );
  const listed = new Set(scheduled.map(({ post }) => post.path));
  for (const post of view.posts) {
    if (stateOf(store.config, post) !== 'scheduled' || view.publishedCopyOf(post)) continue;
    if (!onBranches.has(post.path) || !listed.has(post.path)) scheduled.push({ post });
  }
  return { live: view.live, scheduled };
}
