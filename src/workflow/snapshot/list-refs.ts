import { POST_BRANCH } from '../../git/refs.js';
import type { Post } from '../../content/post.js';
import { slugOf } from '../../content/slugs.js';
import { folderStateOf, postsIn, stateOf } from '../posts/read-posts.js';
import { findRenamed } from '../posts/same-post.js';
import type { BaseView } from './base-view.js';
import { livePostOf, recordedOriginal } from './find-original.js';
import { stateOfBranch } from './own-posts.js';
import { isDraft, type Branch, type Copy, type PostRef } from './snapshot.js';
import type { WorkingTree } from './working-tree.js';

/** Every post: on a branch, on the base branch, or only on disk. `loose` are the unsaved ones that no branch has. */
export async function listRefs(
  base: BaseView,
  workingTree: WorkingTree,
  {
    baseName,
    branches,
    copies,
    loose,
  }: { baseName: string; branches: Map<string, Branch>; copies: Copy[]; loose: Post[] },
): Promise<PostRef[]> {
  const { config } = base.store;
  const unsavedBranches = new Set(
    copies.filter(({ version, commit }) => version !== commit).map(({ owner }) => owner),
  );

  const onBranches = [...branches.values()].flatMap((branch) =>
    branch.posts.map((post): PostRef => ({
      post,
      slug: slugOf(post, config.slugs),
      state: stateOf(config, post, stateOfBranch(branch.name)),
      branch,
      saved:
        branch.posts.length === 1 ? branch.merged[0] : branch.merged.find(({ path }) => path === post.path),
      isUnsaved: unsavedBranches.has(branch.name),
    })),
  );
  const taken = new Set(
    [...branches.values()].flatMap(({ posts, merged }) => [...posts, ...merged].map(({ path }) => path)),
  );
  const unbranched = withoutBranch(base, workingTree, loose, baseName).filter(
    ({ post, state }) => !taken.has(post.path) || state === 'published',
  );
  return withLivePosts(base, workingTree, [...onBranches, ...foldLeftovers(base, unbranched)]);
}

function withoutBranch(base: BaseView, workingTree: WorkingTree, loose: Post[], baseName: string): PostRef[] {
  const { config } = base.store;
  const toRef = (post: Post, saved: Post | undefined, isUnsaved: boolean): PostRef => {
    return { post, slug: slugOf(post, config.slugs), state: stateOf(config, post), saved, isUnsaved };
  };
  const onDisk = new Map(loose.map((post) => [post.path, post]));
  const isNew = ({ path }: Post): boolean => !base.tree.has(path) && onDisk.has(path);
  const refs = base.posts.map((saved) => {
    const isDeleted = workingTree.unsaved.has(saved.path) && workingTree.files.size(saved.path) === undefined;
    // A live post that was moved to the drafts by hand is still live, until it is unpublished.
    const candidates = (): Post[] =>
      loose.filter(
        (post) =>
          isNew(post) &&
          [folderStateOf(config, saved.path), 'published'].includes(folderStateOf(config, post.path)),
      );
    const post = isDeleted ? findRenamed(saved, candidates()) : onDisk.get(saved.path);
    if (post) onDisk.delete(post.path);
    return toRef(post ?? saved, saved, post !== undefined);
  });
  const listed = new Set([...refs.map(({ post }) => post.path), ...onDisk.keys()]);
  const elsewhere = draftsOfOtherBranch(base, workingTree, baseName).filter(({ path }) => !listed.has(path));
  return [...refs, ...[...onDisk.values(), ...elsewhere].map((post) => toRef(post, undefined, true))];
}

/** Drafts that were committed on a checked-out branch that is neither the base branch nor a post's. */
function draftsOfOtherBranch(
  base: BaseView,
  { branch = '', head, tree, files }: WorkingTree,
  baseName: string,
): Post[] {
  const { config, history } = base.store;
  if (branch === baseName || POST_BRANCH.test(branch) || history.contains(base.version, head)) return [];
  return postsIn(config, files, ['draft', 'updating']).filter(
    ({ path }) => tree.has(path) && !base.tree.has(path),
  );
}

/** A file in the drafts folder whose post is live is no draft, and is never due. */
function foldLeftovers(base: BaseView, refs: PostRef[]): PostRef[] {
  const leftovers = new Map<string, Post>();
  const others = refs.filter((ref) => {
    const isInDrafts = isDraft(ref) && folderStateOf(base.store.config, ref.post.path) === 'draft';
    const live = isInDrafts
      ? (base.publishedCopyOf(ref.post) ??
        base.renamedCopyOf(
          { branch: `draft/${ref.slug}`, version: base.version },
          ref.post,
          base.liveSince(ref.post),
        ))
      : undefined;
    if (live) leftovers.set(live.path, ref.post);
    return !live;
  });
  return others.map((ref) => {
    const leftover = ref.saved && leftovers.get(ref.saved.path);
    return leftover ? { ...ref, leftover } : ref;
  });
}

async function withLivePosts(base: BaseView, workingTree: WorkingTree, refs: PostRef[]): Promise<PostRef[]> {
  const { store } = base;
  const updates = refs.filter(({ state }) => state === 'updating');
  const folders = await store.foldersOf(
    updates.map(({ branch }) => ({ version: branch?.latest ?? base.version, folder: store.config.updating })),
  );
  return refs.map((ref) => {
    if (ref.state !== 'updating') return ref;
    const files =
      (ref.branch || (ref.saved && workingTree.isTracked) ? folders[updates.indexOf(ref)] : undefined) ??
      workingTree.files;
    const { post, branch } = ref;
    const live = livePostOf(base, post, recordedOriginal(store.config, files, post));
    return {
      ...ref,
      live:
        live ??
        (branch &&
          base.renamedCopyOf({ branch: branch.name, version: branch.latest }, post, base.liveSince(post))),
    };
  });
}
