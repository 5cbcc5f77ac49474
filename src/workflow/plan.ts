import type { Overlay } from '../fs/project-files.js';
import type { RefMove } from '../git/refs.js';
import type { PushRef } from '../git/remote.js';
import type { TreeEntry } from '../git/trees.js';
import type { Problem } from '../diagnostics/problem.js';

/** Brings some files of a worktree, and its HEAD, to a commit. Every other file stays as it is. */
export interface Checkout {
  directory: string;
  /** Branch names; undefined for a detached HEAD. */
  from?: string;
  to?: string;
  commit: string;
  /** `before` is the fingerprint of the file when the plan was made. */
  files: { path: string; before?: string; entry?: TreeEntry }[];
}

/** All that a command will do. Its commits exist already, but nothing points to them. */
export interface Plan {
  /** For `--dry-run`. */
  steps: string[];
  /** Without git. */
  edits?: Overlay;
  pushes: PushRef[];
  refs: RefMove[];
  checkouts: Checkout[];
  /** The base branch and its new commit, when the plan adds one. */
  landing?: { branch: string; commit: string };
  warnings: Problem[];
}

export function emptyPlan(): Plan {
  return { steps: [], pushes: [], refs: [], checkouts: [], warnings: [] };
}

export interface PostSummary {
  slug: string;
  title: string;
  path: string;
  branch?: string;
}

/** What a command tells its user once the plan is applied. */
export interface Outcome {
  messages: string[];
  posts: PostSummary[];
  /** The slugs that went live, or whose update did. */
  published: string[];
  /** Of single posts, in a command that went on with the rest. */
  failures: Problem[];
}

export interface Planned {
  plan: Plan;
  outcome: Outcome;
}

export function planned(
  plan: Plan,
  messages: string[],
  posts: PostSummary[] = [],
  published: string[] = [],
): Planned {
  return { plan, outcome: { messages, posts, published, failures: [] } };
}
