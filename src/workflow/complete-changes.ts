import type { Changes } from './changes.js';
import { originWarnings } from './report/origin-warnings.js';
import { copiesOf, type Copy, type RepoSnapshot } from './snapshot/snapshot.js';

/** Adds what follows from any command: finished branches go with a push, and the branch that is left is saved. */
export function completeChanges(snapshot: RepoSnapshot, changes: Changes): Changes {
  if (changes.isPushing) pruneFinished(snapshot, changes);
  leaveCurrentBranch(snapshot, changes);
  keepReplacedBase(snapshot, changes);
  changes.warnings.push(...originWarnings(snapshot, changes));
  return changes;
}

/** Origin may have taken in the local commits of the base branch under other ids. */
function keepReplacedBase({ base, store }: RepoSnapshot, changes: Changes): void {
  const version = changes.branches.get(base.name);
  if (version && !store.history.contains(version, base.local))
    changes.keep('published', base.name, base.local);
}

function pruneFinished(snapshot: RepoSnapshot, changes: Changes): void {
  const { base, refs, workingTree } = snapshot;
  // Until origin's base branch has a text, origin's branch is the only place there that holds it.
  const isOriginCurrent = base.remote === base.latest || changes.pushes.has(base.name);
  for (const copy of snapshot.copies.filter(({ status, mustStay }) => status === 'finished' && !mustStay)) {
    if (copy.place === 'remote') {
      if (isOriginCurrent && !changes.pushes.has(copy.branch)) pruneRemote(snapshot, changes, copy);
    } else if (
      !changes.branches.has(copy.branch) &&
      (copy.branch === workingTree.branch || !refs.worktrees.has(copy.branch))
    ) {
      pruneLocal(snapshot, changes, copy);
    }
  }
  for (const [branch, { commit, isMerged }] of snapshot.proposals)
    if (isMerged && isOriginCurrent) changes.deleteOnRemote({ branch, commit });
}

function pruneLocal({ branches }: RepoSnapshot, changes: Changes, copy: Copy): void {
  const successor = branches.get(copy.owner ?? '');
  if (successor) {
    changes.setBranch(successor.name, successor.saved, { push: false });
    changes.say(`${copy.branch} has gone live. What was added since is on ${successor.name}.`);
  } else {
    changes.branches.set(copy.branch, null);
    changes.keepIfLost(copy);
  }
}

function pruneRemote(snapshot: RepoSnapshot, changes: Changes, copy: Copy): void {
  const successor = snapshot.branches.get(copy.owner ?? '');
  if (!successor) return changes.deleteOnRemote(copy);
  // Text that is only in this clone is never pushed as a side effect.
  if (copiesOf(snapshot, successor.name, 'local').length > 0 || successor.conflicts.length > 0) return;
  if (changes.branches.has(successor.name)) return;
  changes.setBranch(successor.name, successor.latest);
  changes.say(`${copy.branch} has gone live. What was added since is on ${successor.name}.`);
}

function leaveCurrentBranch({ copies, workingTree, base }: RepoSnapshot, changes: Changes): void {
  const current = copies.find(({ branch, place }) => place === 'local' && branch === workingTree.branch);
  if (current && changes.branches.get(current.branch) === null) {
    const hasSuccessor = current.owner !== undefined && changes.branches.get(current.owner);
    changes.switchTo ??= hasSuccessor ? current.owner : base.name;
  } else if (
    current &&
    (changes.switchTo ?? current.branch) !== current.branch &&
    !changes.branches.has(current.branch)
  ) {
    changes.branches.set(current.branch, current.version);
  }
  if (changes.switchTo === base.name && !changes.branches.has(base.name))
    changes.branches.set(base.name, base.conflicts.length > 0 ? base.local : base.latest);
}
