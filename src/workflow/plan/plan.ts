import type { Overlay } from '../../fs/project-files.js';
import type { RefMove } from '../../git/refs.js';
import type { PushRef } from '../../git/remote.js';
import type { TreeEntry } from '../../git/trees.js';
import type { Problem } from '../../diagnostics/problem.js';
import type { Outcome } from '../outcome.js';

/** Brings some files of a worktree, and its HEAD, to a commit. Every other file stays as it is. */
export interface Checkout {
  directory: string;
  /** Branch names; undefined for a detached HEAD. */
  from?: string;
  to?: string;
  commit: string;
  /** By their path in the repository. `before` is the fingerprint of the file when the plan was made. */
  files: { path: string; before?: string; entry?: TreeEntry }[];
}

/**
 * All that a command will do. Its commits exist already, but nothing points to them. The journal stores it as
 * JSON, so a new key has to be optional.
 */
export interface Plan {
  /** For `--dry-run`. */
  steps: string[];
  /** Without git. */
  edits?: Overlay;
  pushes: PushRef[];
  refs: RefMove[];
  checkouts: Checkout[];
  /** The branches that gain an upstream, or lose it. */
  upstreams?: { branch: string; isSet: boolean }[];
  /** The base branch and its new commit, when the command adds one. Version 1 of the journal has this key. */
  landing?: { branch: string; commit: string };
  warnings: Problem[];
}

export interface Planned {
  plan: Plan;
  outcome: Outcome;
}
