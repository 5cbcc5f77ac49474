import type { LoggedCommit } from '../../git/log.js';
import { NAME, RENAMES, SQUASHES, UNBORN, type Version } from './version.js';

/** How the subject of a commit begins that merges two copies of a post's branch. */
export const JOINS_COPIES = 'Merge the changes to';
const FIRST_OF_BRANCH = /^(Start|Start an update of|Resume) "/;

/**
 * The commit graph, in memory, so that any number of branches can be compared with no git call. A commit that
 * Talc squashed counts as a parent of the commit that took it in.
 */
export class History {
  readonly #renamed = new Map<Version, string[]>();
  #names?: Map<string, Set<string>>;
  readonly #ancestors = new Map<Version, Set<Version>>();

  constructor(private readonly commits: ReadonlyMap<string, LoggedCommit> = new Map()) {}

  /** Whether `version` is `other`, or descends from it. */
  contains(version: Version, other: Version): boolean {
    return version === other || other === UNBORN || this.#ancestorsOf(version).has(other);
  }

  /** Whether `version` has `other` only through a squash, so that git sees no fast-forward between them. */
  hasOnlySquashed(version: Version, other: Version): boolean {
    const found = new Set([version]);
    for (const commit of found) {
      if (commit === other) return false;
      for (const parent of this.realParentsOf(commit)) found.add(parent);
    }
    return this.contains(version, other);
  }

  /** The commits of `tip` that `base` lacks, from the tip down. */
  ownCommits(tip: Version, base: Version): Version[] {
    return [...this.#walk(tip, this.#ancestorsOf(base))];
  }

  /** The newest commits that both descend from. */
  mergeBases(a: Version, b: Version): Version[] {
    if (this.contains(a, b)) return [b];
    const own = new Set(this.ownCommits(b, a));
    const common = [...new Set([...own].flatMap((commit) => this.#parentsOf(commit)))].filter(
      (commit) => !own.has(commit),
    );
    return common.filter((each) => !common.some((other) => other !== each && this.contains(other, each)));
  }

  /**
   * The commit that a post's branch began from, if `base` lacks it: one of a writer's unpushed base branch. For
   * copies that began apart and were joined, it is the latest such.
   */
  foreignStart(tip: Version, base: Version): Version | undefined {
    let start: Version | undefined;
    const commits = new Set([tip]);
    for (const commit of commits) {
      if (this.contains(base, commit)) continue;
      const [first = UNBORN, second] = this.#parentsOf(commit);
      if (!this.beginsBranch(commit)) commits.add(first);
      else if (!this.contains(base, first) && this.contains(first, start ?? UNBORN)) start = first;
      if (second !== undefined && this.subjectOf(commit).startsWith(JOINS_COPIES)) commits.add(second);
    }
    return start;
  }

  /** Whether Talc began a draft or an update with this commit. */
  beginsBranch(commit: Version): boolean {
    return FIRST_OF_BRANCH.test(this.subjectOf(commit));
  }

  /** The names that a branch had before, by the renames among its own commits. */
  formerNames(tip: Version, base: Version): string[] {
    return this.ownCommits(tip, base).flatMap((commit) => this.trailersOf(commit, RENAMES));
  }

  /** Each name that a branch had before a rename that has reached `base`. */
  renamedIn(base: Version): string[] {
    const names = this.#renamed.get(base) ?? this.formerNames(base, UNBORN);
    this.#renamed.set(base, names);
    return names;
  }

  /** Whether renames, on any branch and in either direction, lead from one name of a post to another. */
  linksNames(name: string, other: string): boolean {
    this.#names ??= this.#groupNames();
    return this.#names.get(name)?.has(other) ?? false;
  }

  subjectOf(commit: Version): string {
    return typeof commit === 'string'
      ? (this.commits.get(commit)?.subject ?? '')
      : commit.message.replace(/\n[^]*/, '');
  }

  trailersOf(commit: Version, name: string): string[] {
    const trailers = typeof commit === 'string' ? (this.commits.get(commit)?.trailers ?? []) : [];
    return trailers.filter(([key]) => key === name).map(([, value]) => value);
  }

  /** A commit's parents in git, less those that it squashed. */
  realParentsOf(commit: Version): Version[] {
    return typeof commit === 'string' ? (this.commits.get(commit)?.parents ?? []) : commit.parents;
  }

  /** Newest first, as the log has them. */
  order(): string[] {
    return [...this.commits.keys()];
  }

  #groupNames(): Map<string, Set<string>> {
    const groups = new Map<string, Set<string>>();
    for (const commit of this.commits.keys()) {
      const group = new Set(
        this.trailersOf(commit, NAME).flatMap((name) => [...(groups.get(name) ?? [name])]),
      );
      for (const name of group) groups.set(name, group);
    }
    return groups;
  }

  #parentsOf(commit: Version): Version[] {
    if (typeof commit !== 'string')
      return [...commit.parents, ...commit.squashed].filter((parent) => parent !== UNBORN);
    const squashed = this.trailersOf(commit, SQUASHES).filter((id) => this.commits.has(id));
    return [...(this.commits.get(commit)?.parents ?? []), ...squashed];
  }

  #ancestorsOf(version: Version): Set<Version> {
    const ancestors = this.#ancestors.get(version) ?? this.#walk(version, new Set());
    this.#ancestors.set(version, ancestors);
    return ancestors;
  }

  #walk(tip: Version, stops: Set<Version>): Set<Version> {
    const found = new Set(tip === UNBORN || stops.has(tip) ? [] : [tip]);
    // A Set's iterator also visits what is added on the way.
    for (const commit of found)
      for (const parent of this.#parentsOf(commit)) if (!stops.has(parent)) found.add(parent);
    return found;
  }
}
