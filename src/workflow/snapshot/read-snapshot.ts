import { diskFiles, type ProjectFiles } from '../../fs/project-files.js';
import { noRefs, POST_BRANCH } from '../../git/refs.js';
import { locateRepository, type Repository } from '../../git/repository.js';
import { changedPaths } from '../../git/trees.js';
import { loadDialect } from '../../dialects/dialect.js';
import type { Context } from '../context.js';
import { joinBases } from '../merge/join-bases.js';
import { History } from '../store/history.js';
import { noObjects } from '../store/object-reader.js';
import { PostStore } from '../store/post-store.js';
import { UNBORN, type Version } from '../store/version.js';
import { BaseView } from './base-view.js';
import { joinBranches } from './join-branches.js';
import { listRefs } from './list-refs.js';
import { judgeCopies, readCopies, type Pins } from './read-copies.js';
import { readOrigin } from './read-origin.js';
import { readProposals } from './read-proposals.js';
import { readRepository, type RepositoryState } from './read-repository.js';
import type { Base, RepoSnapshot } from './snapshot.js';
import { attachUnsaved, readUnsavedPosts } from './unsaved.js';
import { plainFolder } from './working-tree.js';

/** Undefined outside a repository, and when git is turned off. */
export function repositoryOf({ config, host }: Context): Promise<Repository | undefined> {
  return config.git.workflow === 'off' ? Promise.resolve(undefined) : locateRepository(config.root, host.git);
}

export async function readSnapshot(
  context: Context,
  repository: Repository | undefined,
  pins?: Pins,
): Promise<RepoSnapshot> {
  const state = repository
    ? await readRepository(context, repository)
    : folderState({ ...diskFiles(context.config.root), encoding: context.config.encoding });
  return makeSnapshot(context, state, pins);
}

/** Without git, the files are the base branch, and there is no other. */
export function folderState(files: ProjectFiles): RepositoryState {
  const nothing = {
    baseName: '',
    hasRemote: false,
    refs: noRefs(),
    history: new History(),
    objects: noObjects,
  };
  return { ...nothing, workingTree: plainFolder(files) };
}

export async function makeSnapshot(
  { config: plain, host }: Context,
  state: RepositoryState,
  pins: Pins = new Map(),
): Promise<RepoSnapshot> {
  const { refs, workingTree, hasRemote } = state;
  const config = { ...plain, adapter: await loadDialect(plain) };
  const usesBranches = workingTree.isTracked && config.git.workflow === 'branch';
  const hasBranches =
    usesBranches && [...refs.local.keys(), ...refs.remote.keys()].some((name) => POST_BRANCH.test(name));
  const store = new PostStore(config, state.history, state.objects, workingTree);
  const base = await joinBase(store, state);
  const mayHaveLeftovers = usesBranches && workingTree.unsaved.size > 0 && workingTree.head !== base.latest;
  const settled = base.conflicts.length > 0 ? base.remote : base.latest;
  const view = await BaseView.read(store, base.latest, hasBranches || mayHaveLeftovers, settled);

  const committed = hasBranches ? await readCopies(view, refs, pins) : [];
  const unsaved = await attachUnsaved(view, workingTree, committed, readUnsavedPosts(config, workingTree));
  const { copies, carried } = await judgeCopies(view, unsaved.copies);
  const branches = await joinBranches(view, copies, carried);
  const posts = await listRefs(view, workingTree, {
    baseName: base.name,
    branches,
    copies,
    loose: unsaved.loose,
  });
  const origin = await readOrigin(view, base, copies, refs);
  const proposals = await readProposals(view, refs);
  return {
    ...{ config, conventions: config.adapter?.conventions, now: host.now(), usesBranches, hasRemote },
    ...{ store, workingTree, refs, base, copies, branches, posts, origin, proposals },
    // Finding the machine's zone loads Intl, which a config with a zone of its own can spare.
    get timeZone() {
      return config.timeZone ?? host.timeZone;
    },
  };
}

async function joinBase(store: PostStore, { baseName: name, refs }: RepositoryState): Promise<Base> {
  const local = refs.local.get(name) ?? UNBORN;
  const remote = refs.remote.get(name) ?? UNBORN;
  const { version, conflicts } = await joinBases(store, { name, local, remote });
  const latest =
    conflicts.length > 0 ? (await joinBases(store, { name, local, remote }, 'theirs')).version : version;
  const isMerged =
    conflicts.length === 0 && typeof latest !== 'string' && (await addsNothing(store, latest, local, remote));
  return { name, local, remote, latest: isMerged ? remote : latest, conflicts };
}

/**
 * Whether origin has all that the local commits did, as after their pull request was squashed. A protected branch
 * would refuse their merge for ever. An unpublish always counts, since it tells the cron that a branch is finished.
 */
async function addsNothing(
  store: PostStore,
  merged: Version,
  local: Version,
  remote: Version,
): Promise<boolean> {
  const { history } = store;
  if (history.ownCommits(local, remote).some((commit) => history.subjectOf(commit).startsWith('Unpublish')))
    return false;
  return changedPaths(await store.treeOf(remote), await store.treeOf(merged)).length === 0;
}
