import { compareText } from '../fs/paths.js';
import type { Repository } from '../git/repository.js';
import { textOf } from '../content/post.js';
import { stamp } from '../content/time-zone.js';
import { TalcError } from '../diagnostics/problem.js';
import { revisionsByName } from '../build/load-revisions.js';
import type { Context } from './context.js';
import type { Desk } from './desk/desk.js';
import { GitDesk } from './desk/git-desk.js';
import { titleOf, type Entry } from './entry.js';
import { findEntry } from './find-entry.js';
import { recover, wasInterrupted } from './journal.js';
import { withLock } from './lock.js';
import { lockFolder, openDesk, repositoryOf } from './open-desk.js';

export interface Listed {
  slug: string;
  title: string;
  state: Entry['state'];
  /** The post's own branch, or the base branch; null without git. */
  branch: string | null;
  path: string;
  remoteOnly: boolean;
  publish_at: string | null;
  publish_date: string | null;
}

export interface HistoryItem {
  commit: string;
  date: string;
  author: string;
  subject: string;
  path: string | null;
}

const ORDER: Entry['state'][] = ['draft', 'scheduled', 'updating', 'published'];

async function look(context: Context): Promise<{ desk: Desk; repository?: Repository }> {
  let repository = await repositoryOf(context);
  const interrupted = repository && wasInterrupted(repository) ? repository : undefined;
  if (interrupted) {
    await withLock(lockFolder(context, interrupted), context.host, () => recover(context, interrupted));
    repository = await repositoryOf(context);
  }
  // Looking never pushes, so it needs no remote even where the config asks for pushes.
  const config = { ...context.config, git: { ...context.config.git, push: false } };
  return { desk: await openDesk({ ...context, config }, repository), repository };
}

/** Each post once. One that is being updated is listed as that, under its live slug. */
function distinct(desk: Desk): Entry[] {
  const updating = new Set(
    desk.entries.filter(({ state }) => state === 'updating').map(({ post }) => post.name),
  );
  const live = new Map(
    desk.entries.filter(({ state }) => state === 'published').map((entry) => [entry.post.name, entry]),
  );
  return desk.entries
    .filter(({ state, post }) => state !== 'published' || !updating.has(post.name))
    .map((entry) =>
      entry.state === 'updating' ? { ...entry, slug: live.get(entry.post.name)?.slug ?? entry.slug } : entry,
    );
}

export async function listPosts(context: Context): Promise<Listed[]> {
  const { desk } = await look(context);
  const time = ({ post }: Entry): number => (post.dates.publish_date ?? post.dates.create_date)?.instant ?? 0;
  return distinct(desk)
    .sort(
      (a, b) =>
        ORDER.indexOf(a.state) - ORDER.indexOf(b.state) || time(b) - time(a) || compareText(a.slug, b.slug),
    )
    .map((entry) => ({
      slug: entry.slug,
      title: titleOf(entry),
      state: entry.state,
      branch: entry.branch ?? (desk instanceof GitDesk ? desk.workspace.base : null),
      path: entry.post.path,
      remoteOnly: entry.isRemoteOnly ?? false,
      publish_at: textOf(entry.post, 'publish_at') ?? null,
      publish_date: entry.post.dates.publish_date
        ? stamp(entry.post.dates.publish_date, context.config.timeZone)
        : null,
    }));
}

export async function postHistory(context: Context, name: string | undefined): Promise<HistoryItem[]> {
  const { desk, repository } = await look(context);
  if (!repository || !(desk instanceof GitDesk))
    throw new TalcError({
      message: 'a history needs git',
      remedy: 'Run it in a repository, without --no-git.',
    });
  const { post, branch } = findEntry({ ...desk, entries: distinct(desk) }, name, () => true, 'post');
  const { refs, base } = desk.workspace;
  const tips = [base, branch ?? []]
    .flat()
    .flatMap((each) => [refs.local.get(each) ?? [], refs.remote.get(each) ?? []].flat());
  const revisions =
    tips.length > 0 ? (await revisionsByName(repository, context.config, tips)).get(post.name) : undefined;
  return (revisions ?? []).map(({ commit, date, author, subject, path }) => ({
    commit,
    date: stamp(date, undefined).replace(' ', 'T'),
    author,
    subject,
    path: path ?? null,
  }));
}
