import { POST_BRANCH } from '../../git/refs.js';
import type { Post } from '../../content/post.js';
import { isMarkdown } from '../../content/find-sources.js';
import { cleanSlug, slugOf, stemOf } from '../../content/slugs.js';
import { commonAncestor } from '../merge/merge-versions.js';
import { folderOf, folderStateOf, postsIn, readPostAt, type State } from '../posts/read-posts.js';
import type { Config } from '../../config/config.js';
import type { Version } from '../store/version.js';
import type { BaseView } from './base-view.js';

export function stateOfBranch(branch: string): Exclude<State, 'published'> {
  return branch.startsWith('draft/') ? 'draft' : 'updating';
}

export function isNamedAfter(config: Config, branch: string, post: Post): boolean {
  const name = branch.replace(POST_BRANCH, '');
  return [stemOf(post), slugOf(post, config.slugs)].some((each) => each === name || cleanSlug(each) === name);
}

/** The posts that each branch is for, the one that it is named after first. The git calls do not grow with their number. */
export async function readOwnPosts(
  base: BaseView,
  tips: { branch: string; version: Version }[],
): Promise<Post[][]> {
  const { store } = base;
  const { config } = store;
  const folders = await store.foldersOf(
    tips.map(({ branch, version }) => ({ version, folder: folderOf(config, stateOfBranch(branch)) })),
  );
  const parsed = new Map<Version, Post[]>();
  const all: Post[][] = [];
  for (const [index, { branch, version }] of tips.entries()) {
    const files = folders[index];
    const state = stateOfBranch(branch);
    const known = parsed.get(version)?.filter(({ path }) => folderStateOf(config, path) === state);
    const posts = known?.length ? known : files ? postsIn(config, files, [state]) : [];
    parsed.set(version, posts);
    const own = ownAmong(base, branch, version, posts);
    all.push(own.length === 0 ? await movedToPublished(base, version, state) : own);
  }
  return all;
}

/** A branch also carries whatever drafts the base branch had when it began. */
function ownAmong(base: BaseView, branch: string, version: Version, posts: Post[]): Post[] {
  const { config, history } = base.store;
  const named = posts.filter((post) => isNamedAfter(config, branch, post));
  const others = posts.filter(
    (post) =>
      !named.includes(post) &&
      !base.tree.has(post.path) &&
      base.removalsAfter(version, post.path).length === 0,
  );
  if (named.length === 0 || others.length === 0) return [...named, ...others];
  if (history.foreignStart(version, base.version) !== undefined) return named;
  return [...named, ...others.filter((post) => !base.publishedCopyOf(post))];
}

/** A post that is to go live by a merge is in the published folder of its branch: new for a draft, and else changed. */
async function movedToPublished(
  { store, version: base }: BaseView,
  version: Version,
  state: State,
): Promise<Post[]> {
  if (store.history.contains(base, version)) return [];
  const start = store.history.foreignStart(version, base) ?? (await commonAncestor(store, base, version));
  const before = await store.treeOf(start);
  const added = [...(await store.treeOf(version))].filter(
    ([path, { id }]) =>
      before.has(path) === (state === 'updating') &&
      before.get(path)?.id !== id &&
      isMarkdown(path) &&
      folderStateOf(store.config, path) === 'published',
  );
  const contents = await store.read(added.map(([, entry]) => entry));
  return added.map(([path], index) => readPostAt(store.config, path, contents[index] ?? Buffer.alloc(0)));
}
