import type { Repository } from '../git/repository.js';
import { stamp } from '../content/time-zone.js';
import { TalcError } from '../diagnostics/problem.js';
import { recover, wasInterrupted } from './apply/journal.js';
import { lockFolder, withLock } from './apply/lock.js';
import { withPush, type Context } from './context.js';
import { findPost } from './posts/find-post.js';
import { describePosts, distinctPosts, type Listed } from './report/list-posts.js';
import { readSnapshot, repositoryOf } from './snapshot/read-snapshot.js';
import type { RepoSnapshot } from './snapshot/snapshot.js';

export type { Listed };

export interface HistoryItem {
  commit: string;
  date: string;
  author: string;
  subject: string;
  path: string | null;
}

/** A snapshot for a command that only reads. It first finishes what a killed command left half done. */
export async function look(context: Context): Promise<{ snapshot: RepoSnapshot; repository?: Repository }> {
  let repository = await repositoryOf(context);
  const interrupted = repository && wasInterrupted(repository) ? repository : undefined;
  if (interrupted) {
    await withLock(lockFolder(context, interrupted), context.host, () => recover(context, interrupted));
    repository = await repositoryOf(context);
  }
  // Looking never pushes, so it needs no remote even where the config asks for pushes.
  return { snapshot: await readSnapshot(withPush(context, false), repository), repository };
}

export async function listPosts(context: Context): Promise<Listed[]> {
  return (await describePosts((await look(context)).snapshot)).map(({ row }) => row);
}

export async function postHistory(context: Context, name: string | undefined): Promise<HistoryItem[]> {
  const { snapshot, repository } = await look(context);
  if (!repository)
    throw new TalcError({
      message: 'a history needs git',
      remedy: 'Run it in a repository, without --no-git.',
    });
  const { post, saved, branch } = findPost(
    { ...snapshot, posts: distinctPosts(snapshot) },
    name,
    () => true,
    'post',
  );
  const revisions = await snapshot.store.revisionsOfPosts(
    snapshot.base.latest,
    ...(branch ? [branch.latest] : []),
  );
  return (revisions.get(post.name) ?? revisions.get(saved?.name ?? '') ?? []).map(
    ({ commit, date, author, subject, path }) => ({
      commit,
      date: stamp(date, undefined).replace(' ', 'T'),
      author,
      subject,
      path: path ?? null,
    }),
  );
}
