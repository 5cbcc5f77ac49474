import { changedPaths } from '../../git/trees.js';
import type { Changes } from '../changes.js';
import { copiesOf, type RepoSnapshot } from '../snapshot/snapshot.js';
import type { NewCommit, Version } from '../store/version.js';

/** All that a version has and origin's base branch lacks, as one commit with that branch as its only parent. */
export async function oneCommit(
  snapshot: RepoSnapshot,
  changes: Changes,
  result: Version,
): Promise<NewCommit> {
  const { store, base } = snapshot;
  const { history } = store;
  const tree = await store.treeOf(result);
  const paths = changedPaths(await store.treeOf(base.remote), tree);
  const subjects: string[] = [];
  for (
    let commit: Version | undefined = result;
    commit && !history.contains(base.remote, commit);
    commit = history.realParentsOf(commit)[0]
  )
    if (!history.subjectOf(commit).startsWith('Merge ')) subjects.unshift(history.subjectOf(commit));
  const own = typeof result === 'string' ? subjects[0] : result.message;
  const message =
    subjects.length > 1
      ? `Make ${subjects.length} changes\n\n${subjects.map((each) => `- ${each}`).join('\n')}`
      : ((history.subjectOf(result).startsWith('Merge ') ? subjects[0] : own) ?? `Change ${base.name}`);

  // By these, every clone can tell that its own commits went in, whichever button merges this one.
  const tips = changes.sources.flatMap(({ name, latest }) => [
    latest,
    ...copiesOf(snapshot, name, 'remote').map(({ commit }) => commit),
  ]);
  const squashed = [...(history.contains(base.remote, base.local) ? [] : [base.local]), ...tips];
  return {
    parents: [base.remote],
    squashed,
    changes: new Map(paths.map((path) => [path, tree.get(path) ?? null])),
    message,
    captures: [],
  };
}

/** For a base branch that takes no merge commits. */
export async function linearise(snapshot: RepoSnapshot, changes: Changes): Promise<void> {
  const { name } = snapshot.base;
  const result = changes.pushes.get(name)?.to;
  if (!result) return;
  const commit = await oneCommit(snapshot, changes, result);
  changes
    .keep('published', name, result)
    .setBase({ ...commit, squashed: [...commit.squashed, result] }, true);
}
