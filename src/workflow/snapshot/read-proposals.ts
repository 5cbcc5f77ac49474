import type { Refs } from '../../git/refs.js';
import { changedPaths, sameEntry } from '../../git/trees.js';
import { commonAncestor } from '../merge/merge-versions.js';
import type { BaseView } from './base-view.js';
import type { RepoSnapshot } from './snapshot.js';

export const PROPOSAL_PREFIX = 'publish/';

export async function readProposals(base: BaseView, refs: Refs): Promise<RepoSnapshot['proposals']> {
  const { history } = base.store;
  const proposals = new Map<string, { commit: string; isMerged: boolean }>();
  for (const [branch, commit] of refs.remote) {
    if (!branch.startsWith(PROPOSAL_PREFIX)) continue;
    proposals.set(branch, {
      commit,
      isMerged: history.contains(base.version, commit) || (await isSquashed(base, commit)),
    });
  }
  return proposals;
}

/** Whether the base branch has since had each file as the branch has it. */
async function isSquashed(base: BaseView, commit: string): Promise<boolean> {
  const { store } = base;
  const tree = await store.treeOf(commit);
  const forked = await store.treeOf(await commonAncestor(store, base.version, commit));
  for (const path of changedPaths(forked, tree)) {
    if (sameEntry(base.tree.get(path), tree.get(path))) continue;
    const bytes = await store.readFile(commit, path);
    const later = (await store.revisionsOfFile(base.version, path)).filter(
      (each) => !store.history.contains(commit, each.commit),
    );
    if (!later.some((each) => (bytes ? each.bytes.equals(bytes) : each.isAdded))) return false;
  }
  return true;
}
