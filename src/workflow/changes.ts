import type { Problem } from '../diagnostics/problem.js';
import type { KeptKind } from './kept-refs.js';
import type { Outcome, PostSummary } from './outcome.js';
import { isScheduled, titleOf } from './posts/read-posts.js';
import { copiesOf, type Branch, type Copy, type PostRef, type RepoSnapshot } from './snapshot/snapshot.js';
import type { Version } from './store/version.js';

/** A post that a site must have for a command to go through. */
export interface ExpectedPost {
  path: string;
  isNewAddress: boolean;
  /** The names of its file, if that changes. */
  renamed?: { from: string; to: string };
}

/** What a command has decided. It is only data: nothing happens until a plan is made from it and applied. */
export class Changes {
  /** The new version of each local branch; null deletes it. */
  readonly branches = new Map<string, Version | null>();
  /** The same for the remote. `lease` is the commit that may be replaced or deleted there. */
  readonly pushes = new Map<string, { to: Version | null; lease?: string }>();
  readonly kept: { kind: KeptKind; name: string; version: Version }[] = [];
  /** Kept refs that have served. */
  readonly forgotten: string[] = [];
  /** Unsaved files that may be replaced though no new commit holds them, since an old one does. */
  readonly captures: string[] = [];
  /** The branch to end on. Unset stays where the writer is. */
  switchTo?: string;
  /** The files to leave on disk, unsaved, in place of those of the branch. */
  onDisk?: Version;
  /** The site that has to build first. */
  check?: { version: Version; posts: ExpectedPost[] };
  /** Whether the command itself commits to the base branch, and does not only catch up. */
  changesBase = false;
  /** The branches whose posts the base branch takes in. */
  readonly sources: Branch[] = [];
  /** The open branches that are deleted or renamed, whether or not this clone has them. */
  readonly retired = new Set<string>();
  readonly outcome: Outcome = { messages: [], posts: [], published: [], failures: [] };
  readonly warnings: Problem[] = [];

  constructor(
    private readonly snapshot: RepoSnapshot,
    readonly isPushing = snapshot.config.git.push && snapshot.hasRemote,
  ) {}

  say(message: string, ...posts: PostSummary[]): this {
    this.outcome.messages.push(message);
    this.outcome.posts.push(...posts);
    return this;
  }

  setBase(version: Version, push = this.isPushing): this {
    const { name, remote, latest } = this.snapshot.base;
    this.branches.set(name, version);
    this.changesBase ||= version !== latest;
    if (push && version !== remote) this.pushes.set(name, { to: version });
    return this;
  }

  /** Gives a post's branch a new version. `formerName` is the open branch that it replaces. */
  setBranch(name: string, version: Version, { push = this.isPushing, formerName = name } = {}): this {
    const { refs, copies } = this.snapshot;
    if (formerName !== name) this.retired.add(formerName);
    for (const copy of copiesOf(this.snapshot, formerName)) {
      const isReplaced = copy.branch !== name && !copy.mustStay;
      if (isReplaced && copy.place === 'local') this.branches.set(copy.branch, null);
      if (isReplaced && copy.place === 'remote' && push && !this.#mayHoldBackSchedule(copy))
        this.deleteOnRemote(copy);
    }
    this.branches.set(name, version);
    const namesakes = copies.filter(
      (copy) => copy.branch === name && (copy.status !== 'open' || copy.posts.length === 0),
    );
    for (const copy of namesakes) if (copy.place === 'local' || push) this.keepIfLost(copy, version);
    const remote = refs.remote.get(name);
    // A finished, discarded or squashed branch of the same name may be replaced. Nothing else ever is.
    const isSquashed =
      push && remote !== undefined && this.snapshot.store.history.hasOnlySquashed(version, remote);
    const lease = isSquashed || namesakes.some(({ place }) => place === 'remote') ? remote : undefined;
    if (push && version !== remote) this.pushes.set(name, { to: version, lease });
    return this;
  }

  /** Until origin knows that a draft is live, its unscheduled branch may be all that overrules a merged schedule. */
  #mayHoldBackSchedule({ status, posts }: Copy): boolean {
    const { name, remote, latest } = this.snapshot.base;
    return status === 'finished' && !posts.some(isScheduled) && remote !== latest && !this.pushes.has(name);
  }

  /** Deletes a post's branch, under every name that it has. */
  removeBranch(name: string): this {
    this.retired.add(name);
    for (const copy of copiesOf(this.snapshot, name)) {
      if (copy.place === 'local') {
        if (!copy.mustStay) this.branches.set(copy.branch, null);
      } else if (this.isPushing && !copy.mustStay) this.deleteOnRemote(copy);
      else if (this.isPushing && copy.status === 'open') {
        this.warnings.push({
          message: `${copy.branch} gained commits meanwhile, which this leaves out`,
          remedy: 'The branch stays on the remote. See what is on it with: talc status',
        });
      }
    }
    return this;
  }

  deleteOnRemote({ branch, commit }: Pick<Copy, 'branch' | 'commit'>): void {
    if (!this.pushes.has(branch)) this.pushes.set(branch, { to: null, lease: commit });
  }

  keep(kind: KeptKind, name: string, version: Version): this {
    this.kept.push({ kind, name, version });
    return this;
  }

  /** Keeps the commits of a finished branch reachable when neither the base branch nor its successor has them. */
  keepIfLost(copy: Copy, successor?: Version): void {
    const { store, base } = this.snapshot;
    const holders = [base.latest, successor ?? base.latest];
    if (copy.status === 'finished' && !holders.some((holder) => store.history.contains(holder, copy.version)))
      this.keep('published', copy.branch.replace(/^\w+\//, ''), copy.version);
  }
}

export function summarise(ref: PostRef, changes: Partial<PostSummary> = {}): PostSummary {
  return {
    slug: ref.slug,
    title: titleOf(ref.post),
    path: ref.post.path,
    branch: ref.branch?.name,
    ...changes,
  };
}
