import { Changes, summarise } from '../changes.js';
import { findPost } from '../posts/find-post.js';
import { isLive, type PostRef, type RepoSnapshot } from '../snapshot/snapshot.js';
import { sayIfCarriedOver } from './current-branch.js';
import { onBranch } from './start-branch.js';

export function edit(snapshot: RepoSnapshot, name: string | undefined): Changes {
  const ref = findPost(snapshot, name, (each) => !isLive(each), 'draft or staged update');
  const changes = checkOut(snapshot, ref).say(
    `Edit ${ref.post.path}${onBranch(ref.branch?.name)}`,
    summarise(ref),
  );
  return sayIfCarriedOver(snapshot, changes, ref);
}

/** Brings a post onto the disk. Opening it is no reason to make it public, so this never pushes. */
export function checkOut(snapshot: RepoSnapshot, { branch, post }: PostRef): Changes {
  const changes = new Changes(snapshot, false);
  if (branch) {
    changes.setBranch(branch.name, branch.conflicts.length > 0 ? branch.saved : branch.latest);
    changes.switchTo = branch.name;
    if (branch.conflicts.length > 0)
      changes.warnings.push({
        file: post.path,
        message: 'was also changed on origin, in the same lines',
        remedy: 'Settle that with: talc sync',
      });
  } else if (snapshot.workingTree.isTracked && snapshot.workingTree.files.size(post.path) === undefined) {
    changes.switchTo = snapshot.base.name;
  }
  return changes;
}
