import { createHash } from 'node:crypto';
import { changedPaths, sameEntry } from '../../git/trees.js';
import type { PullRequest } from '../../github/pull-requests.js';
import { isMarkdown } from '../../content/find-sources.js';
import { textOf } from '../../content/post.js';
import { cleanSlug } from '../../content/slugs.js';
import { Changes } from '../changes.js';
import { commonAncestor, mergeVersions } from '../merge/merge-versions.js';
import { withoutPublishing } from '../posts/leftover-text.js';
import { folderStateOf, isScheduled } from '../posts/read-posts.js';
import { PROPOSAL_PREFIX } from '../snapshot/read-proposals.js';
import { copiesOf, type Branch, type RepoSnapshot } from '../snapshot/snapshot.js';
import { PROPOSES, type NewCommit, type Version } from '../store/version.js';
import { oneCommit } from './one-commit.js';

/** A change that waits on a branch for a pull request to be merged. */
export interface Proposal {
  head: string;
  base: string;
  title: string;
  /** Of what is proposed, less its dates. It is the same as long as the draft is. */
  digest: string;
  /** The pull request that has it already. A closed one is not to be opened again. */
  pull?: PullRequest;
  /** The merge only puts a scheduled draft on the base branch. */
  publishAt?: number;
}

/** The pull requests, newest first, from the post's own branch and from the one that Talc proposes on. */
export interface Pulls {
  own: PullRequest[];
  proposed: PullRequest[];
}

export function proposalBranch({ base }: RepoSnapshot, { outcome }: Changes): string {
  return PROPOSAL_PREFIX + (cleanSlug(outcome.posts[0]?.slug ?? base.name) || 'post');
}

/** In place of a commit on the base branch, one on a branch to merge. Drafts stay, and no commit of a reviewer is lost. */
export async function propose(
  snapshot: RepoSnapshot,
  decided: Changes,
  pulls: Pulls,
): Promise<{ changes: Changes; proposal?: Proposal }> {
  const { store, base } = snapshot;
  const changes = new Changes(snapshot, true);
  changes.warnings.push(...decided.warnings);
  changes.outcome.posts.push(...decided.outcome.posts);
  changes.outcome.failures.push(...decided.outcome.failures);
  const result = decided.branches.get(base.name) ?? base.remote;
  const commit = await oneCommit(snapshot, decided, result);
  const [source] = decided.sources;
  if (commit.changes.size === 0) {
    changes.outcome.messages.push(...decided.outcome.messages);
    return { changes };
  }

  const digest = await digestOf(snapshot, decided, commit);
  const publishAt = decided.outcome.posts.find((post) => post.publishAt !== undefined)?.publishAt;
  const known = { base: base.name, title: store.history.subjectOf(commit), digest, publishAt };
  const marked = { ...commit, message: `${commit.message}\n\n${PROPOSES}: ${digest}` };
  const own = pulls.own.find(({ state }) => state === 'open');
  if (own && source && decided.sources.length === 1) {
    const version = isProposedAlready(snapshot, source)
      ? source.latest
      : await commitOnto(snapshot, source.latest, { ...marked, squashed: [] });
    changes.setBranch(source.name, version);
    return { changes, proposal: { ...known, head: source.name, pull: own } };
  }

  const head = proposalBranch(snapshot, decided);
  const [last] = pulls.proposed;
  const proposal = { ...known, head, pull: pulls.proposed.find(({ state }) => state === 'open') };
  const earlier = snapshot.proposals.get(head);
  const isStale =
    earlier && (earlier.isMerged || (last?.state === 'merged' && last.headCommit === earlier.commit));
  const tip = isStale ? undefined : earlier?.commit;
  const isSame = tip === undefined ? last?.body.includes(digest) : lastDigestOf(snapshot, tip) === digest;
  if (isSame && last?.state === 'closed') return { changes, proposal: { ...proposal, pull: last } };

  for (const { name, latest } of decided.sources)
    if (copiesOf(snapshot, name, 'local').length > 0) changes.setBranch(name, latest, { push: false });
  // The draft's branch of a post that is to be unpublished.
  for (const [name, version] of decided.branches)
    if (name !== base.name && version && !snapshot.branches.has(name)) changes.setBranch(name, version);
  if (tip === undefined) changes.pushes.set(head, { to: marked, lease: earlier?.commit });
  else if (!isSame)
    changes.pushes.set(head, {
      to: await commitOnto(snapshot, tip, await withReviewersEdits(snapshot, changes, marked, tip), true),
    });
  return { changes, proposal };
}

function isProposedAlready({ config }: RepoSnapshot, { posts }: Branch): boolean {
  return posts.every(
    (post) =>
      folderStateOf(config, post.path) === 'published' &&
      post.dates.publish_date &&
      !post.isHidden &&
      !isScheduled(post),
  );
}

async function digestOf({ store }: RepoSnapshot, { sources }: Changes, commit: NewCommit): Promise<string> {
  const hash = createHash('sha1');
  for (const [path, entry] of commit.changes) {
    const [bytes] = isMarkdown(path) ? await store.read([entry ?? undefined]) : [];
    // Publishing on another day may give the file another name.
    hash.update(
      `${path.replace(/\d{4}-\d\d-\d\d-/, '')}\0${bytes ? withoutPublishing(bytes, path).replace(/^(date|lastmod|last_modified_at)\b.*/gm, '') : entry?.id}\0`,
    );
  }
  for (const post of sources.flatMap(({ posts }) => posts)) hash.update(textOf(post, 'publish_at') ?? '');
  return hash.digest('hex').slice(0, 16);
}

function lastDigestOf({ store: { history }, base }: RepoSnapshot, tip: string): string | undefined {
  return history.ownCommits(tip, base.remote).flatMap((commit) => history.trailersOf(commit, PROPOSES))[0];
}

/** A new proposal with each commit of the reviewers made again on top. Where both changed a line, theirs stays. */
async function withReviewersEdits(
  { store, base }: RepoSnapshot,
  changes: Changes,
  proposed: NewCommit,
  tip: string,
): Promise<NewCommit> {
  const { history } = store;
  const commits: Version[] = [];
  for (
    let commit: Version | undefined = tip;
    commit && !history.contains(base.remote, commit);
    commit = history.realParentsOf(commit)[0]
  )
    commits.unshift(commit);
  let version: Version = proposed;
  // The first commit is Talc's even without a trailer, which an earlier Talc did not write.
  for (const commit of commits.slice(1)) {
    const [ancestor, ...merged] = history.realParentsOf(commit);
    if (merged.length > 0 || history.trailersOf(commit, PROPOSES).length > 0) continue;
    for (const { path } of (await mergeVersions(store, version, commit, '', { ancestor })).conflicts)
      changes.warnings.push({
        file: path,
        message: 'a reviewer changed the same lines in the pull request, and theirs stay',
        remedy: 'Yours are still in the draft. Change them in the pull request.',
      });
    version = (await mergeVersions(store, version, commit, '', { ancestor, prefer: 'theirs' })).version;
  }
  return store.collapse(base.remote, version, proposed.message, { squashed: proposed.squashed });
}

/** A commit on a branch after which merging the branch does to the base branch just what `wanted` does. */
async function commitOnto(
  { store, base }: RepoSnapshot,
  tip: Version,
  wanted: NewCommit,
  mayBeEmpty = false,
): Promise<Version> {
  const forked = await store.treeOf(await commonAncestor(store, base.remote, tip));
  const live = await store.treeOf(base.remote);
  const paths = [...new Set([...wanted.changes.keys(), ...changedPaths(forked, await store.treeOf(tip))])];
  const isBehind = paths.some((path) => !sameEntry(forked.get(path), live.get(path)));
  const parent = isBehind
    ? (await mergeVersions(store, tip, base.remote, `Merge ${base.name}`, { prefer: 'ours' })).version
    : tip;
  const [before, after] = [await store.treeOf(parent), await store.treeOf(wanted)];
  const changed = paths.filter((path) => !sameEntry(before.get(path), after.get(path)));
  if (changed.length === 0 && !mayBeEmpty) return parent;
  return {
    ...wanted,
    parents: [parent],
    changes: new Map(changed.map((path) => [path, after.get(path) ?? null])),
  };
}
