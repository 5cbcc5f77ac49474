import type { Overlay } from '../../fs/project-files.js';
import { TalcError } from '../../diagnostics/problem.js';
import type { Changes } from '../changes.js';
import { shellWord } from '../posts/find-post.js';
import type { RepoSnapshot } from '../snapshot/snapshot.js';
import { UNBORN, type Version } from '../store/version.js';
import { baseToChange } from './open-post.js';

/** Throws unless a name is free for a new branch. That of a finished or discarded branch may be used again. */
export function claimBranch({ branches, copies, store, base }: RepoSnapshot, name: string): string {
  const branch = branches.get(name);
  const isEmpty = branch?.posts.length === 0 && store.history.contains(base.latest, branch.latest);
  const holder = copies.find(
    (copy) => copy.branch === name && copy.owner !== undefined && copy.owner !== name,
  );
  if ((!branch || isEmpty) && !holder) return name;
  const remedy = holder
    ? `It is now ${holder.owner}. Free its old name with: talc sync`
    : branch?.posts.length
      ? `Choose another title, or go on with it: talc edit ${shellWord(name)}`
      : `Choose another title, or go on with it: git switch ${shellWord(name)}`;
  throw new TalcError({ message: `the branch ${name} exists already`, remedy });
}

/** The commit that a new branch begins from. If it is one that has yet to be made, the base branch gets it too. */
export function branchPoint({ base }: RepoSnapshot, changes: Changes): Version {
  if (base.conflicts.length > 0) return base.local;
  if (base.latest === UNBORN) {
    const first = {
      parents: [UNBORN],
      squashed: [],
      changes: new Map(),
      message: 'Start the blog',
      captures: [],
    };
    changes.setBase(first);
    return first;
  }
  if (typeof base.latest !== 'string') changes.setBase(base.latest, false);
  return base.latest;
}

/** Commits new files on a branch of their own, where there are branches, and goes there. Gives the branch. */
export async function startBranch(
  snapshot: RepoSnapshot,
  changes: Changes,
  { name, edits, message, captures }: { name: string; edits: Overlay; message: string; captures?: string[] },
): Promise<string | undefined> {
  const { store, base, usesBranches } = snapshot;
  const parent = usesBranches ? branchPoint(snapshot, changes) : baseToChange(snapshot);
  const version = await store.commit(parent, edits, message, { captures });
  changes.switchTo = usesBranches ? claimBranch(snapshot, name) : base.name;
  if (usesBranches) changes.setBranch(name, version);
  else changes.setBase(version);
  return usesBranches ? name : undefined;
}

export function onBranch(branch: string | undefined): string {
  return branch ? ` on ${branch}` : '';
}
