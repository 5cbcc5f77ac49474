import type { Config } from '../../config/config.js';
import { isUnder } from '../../fs/paths.js';
import { withOverlay } from '../../fs/project-files.js';
import { isMarkdown } from '../../content/find-sources.js';
import type { Post } from '../../content/post.js';
import { stemOf } from '../../content/slugs.js';
import { commitMessage } from '../commit-message.js';
import { findClosest } from '../merge/compare-texts.js';
import { SYNC_LABELS } from '../merge/conflicts.js';
import { mergeBytes, textOfBytes } from '../merge/merge-text.js';
import { originalsOf } from '../posts/original.js';
import { allFilesOf, mentions } from '../posts/post-files.js';
import {
  folderStateOf,
  readLeniently,
  sourcesIn,
  STATES,
  textFilesOf,
  titleOf,
} from '../posts/read-posts.js';
import { findRenamed, isRenamed, lastName } from '../posts/same-post.js';
import type { PostStore } from '../store/post-store.js';
import { UNBORN, type Edits } from '../store/version.js';
import type { BaseView } from './base-view.js';
import { markedFiles } from './join-branches.js';
import { isNamedAfter, stateOfBranch } from './own-posts.js';
import type { Copy } from './snapshot.js';
import type { WorkingTree } from './working-tree.js';

/** The posts on disk whose text or metadata is not as committed. */
export function readUnsavedPosts(config: Config, workingTree: WorkingTree): Post[] {
  const { files, unsaved } = workingTree;
  if (![...unsaved].some((path) => folderStateOf(config, path))) return [];
  return sourcesIn(config, files, STATES)
    .filter((source) => textFilesOf(source).some((path) => unsaved.has(path)))
    .map((source) => readLeniently(config, files, source))
    .filter(
      ({ path, hasMetadata }) =>
        hasMetadata || folderStateOf(config, path) !== 'published' || !workingTree.tree.has(path),
    );
}

/** The unsaved state of a post's files. `saved` is the post before, which may have had another name. */
export async function unsavedEditsOf(
  config: Config,
  workingTree: WorkingTree,
  post: Post,
  saved = post,
): Promise<Edits> {
  const { files, unsaved } = workingTree;
  if (unsaved.size === 0 || files.size(post.path) === undefined) return new Map();
  const isOwnDeletion = (path: string): boolean =>
    workingTree.tree.has(path) &&
    files.size(path) === undefined &&
    (textFilesOf(saved).includes(path) ||
      (saved.folder !== undefined && isUnder(saved.folder, path)) ||
      (folderStateOf(config, path) === folderStateOf(config, saved.path) &&
        folderStateOf(config, path) !== 'published' &&
        !isMarkdown(path) &&
        mentions(saved, path)));
  const paths = [
    ...(await allFilesOf(config, files, post)),
    ...originalsOf(config, post),
    ...[...unsaved].filter(isOwnDeletion),
  ];
  return new Map(paths.filter((path) => unsaved.has(path)).map((path) => [path, files.read(path) ?? null]));
}

/**
 * Puts each unsaved post onto the branch that it belongs to, in a commit that only a command can make real. Gives
 * the copies, and the posts that belong to none.
 */
export async function attachUnsaved(
  base: BaseView,
  workingTree: WorkingTree,
  copies: Copy[],
  unsavedPosts: Post[],
): Promise<{ copies: Copy[]; loose: Post[] }> {
  if (workingTree.unsaved.size === 0) return { copies, loose: [] };
  const { store } = base;
  const usesBranches = store.config.git.workflow === 'branch';
  const holderOf = ({ path }: Post): Copy | undefined =>
    copies.find((copy) => copy.status !== 'discarded' && copy.posts.some((post) => post.path === path));
  const result = new Map(copies.map((copy) => [copy, copy]));
  const loose = new Set(unsavedPosts);

  const current = copies.find(({ branch, place }) => place === 'local' && branch === workingTree.branch);
  if (current) {
    const appeared = unsavedPosts.filter((post) => !workingTree.tree.has(post.path) && !holderOf(post));
    const pairs = pairWithDisk(
      store.config,
      workingTree,
      current,
      unsavedPosts,
      appeared.filter(({ path }) => !base.tree.has(path)),
    );
    const edits: Edits = new Map();
    for (const { post, saved } of pairs) {
      loose.delete(post);
      for (const [path, bytes] of await unsavedEditsOf(store.config, workingTree, post, saved))
        edits.set(path, bytes);
    }
    // The writer settles a conflict of this branch in whatever file it is.
    for (const path of await markedFiles(base, current.version)) {
      if (!workingTree.unsaved.has(path) || pairs.some(({ saved }) => saved?.path === path)) continue;
      edits.set(path, workingTree.files.read(path) ?? null);
      for (const post of loose) if (post.path === path) loose.delete(post);
    }
    result.set(
      current,
      await withEdits(
        store,
        current,
        edits,
        pairs.map(({ post }) => post),
      ),
    );
  }

  // An editor's old tab, saved while another branch is checked out.
  for (const post of loose) {
    const holder = holderOf(post);
    if (!holder || (folderStateOf(store.config, post.path) === 'published' && base.tree.has(post.path)))
      continue;
    loose.delete(post);
    const copy = result.get(holder) ?? holder;
    const edits = await unsavedEditsOf(store.config, workingTree, post);
    const mayHaveMoved = copies.some(({ branch, place }) => branch === copy.branch && place === 'remote');
    const bytes = edits.get(post.path);
    const checkedOut = await store.readFile(workingTree.head, post.path);
    if (bytes && (mayHaveMoved || checkedOut))
      edits.set(post.path, await keepLaterEdits(store, copy, post.path, bytes, checkedOut));
    const merged = readLeniently(store.config, withOverlay(workingTree.files, edits), post);
    const posts = copy.posts.map((each) => (each.path === post.path ? merged : each));
    const local = copy.place === 'local' ? copy : { ...copy, place: 'local' as const, commit: UNBORN };
    result.set(local === copy ? holder : local, await withEdits(store, local, edits, posts));
  }

  for (const post of usesBranches ? loose : []) {
    const start =
      folderStateOf(store.config, post.path) === 'published'
        ? startOfLostPost(base, workingTree, post)
        : await startOfLostDraft(base, workingTree, copies, post);
    if (!start) continue;
    loose.delete(post);
    const copy: Copy = { ...start, place: 'local', commit: UNBORN, posts: [], status: 'open' };
    result.set(
      copy,
      await withEdits(store, copy, await unsavedEditsOf(store.config, workingTree, post), [post]),
    );
  }
  return { copies: [...result.values()], loose: [...loose] };
}

type Start = Pick<Copy, 'branch' | 'version'>;

/** Edits to a live file that origin has taken down or renamed are leftover text, like that of a finished branch. */
function startOfLostPost(base: BaseView, { tree, head }: WorkingTree, post: Post): Start | undefined {
  const { history } = base.store;
  if (!tree.has(post.path) || base.tree.has(post.path) || history.contains(head, base.version))
    return undefined;
  const isLost =
    base.removalsAfter(head, post.path).length > 0 ||
    history.contains(base.version, head) ||
    base.liveSince(post).some((live) => isRenamed(post, live, history));
  return isLost ? { branch: `draft/${stemOf(post)} (unsaved)`, version: head } : undefined;
}

/**
 * Edits to a draft or a staged copy that has lost its name, here or on origin, go on from its last text with that
 * name. So do those to a merged draft that has gone live and been taken down since.
 */
async function startOfLostDraft(
  base: BaseView,
  { tree, head }: WorkingTree,
  copies: Copy[],
  post: Post,
): Promise<Start | undefined> {
  const { store } = base;
  if (base.tree.has(post.path)) return undefined;
  const state = folderStateOf(store.config, post.path);
  const branch = `${state === 'draft' ? 'draft' : 'update'}/${lastName(post)}`;
  const isIt = (each: Post): boolean =>
    folderStateOf(store.config, each.path) === state && isRenamed(post, each, store.history);
  const holder = [...copies.filter(({ status }) => status === 'open'), base].find(({ posts }) =>
    posts.some(isIt),
  );
  if (tree.has(post.path)) {
    const start = { branch, version: head };
    const isTakenDown = async (): Promise<boolean> =>
      state === 'draft' &&
      !base.publishedCopyOf(post) &&
      (await base.unpublishedCopyOf(post, start)) !== undefined;
    return holder || (await isTakenDown()) ? start : undefined;
  }
  const last = holder && (await store.revisionsOfFile(holder.version, post.path)).at(-1);
  return last && { branch, version: last.commit };
}

/** Each post of the checked-out branch as the disk has it, under whatever name. */
function pairWithDisk(
  config: Config,
  { files }: WorkingTree,
  copy: Copy,
  unsavedPosts: Post[],
  appeared: Post[],
): { post: Post; saved?: Post }[] {
  const ofState = appeared.filter(({ path }) => folderStateOf(config, path) === stateOfBranch(copy.branch));
  const pairs = copy.posts.map((saved) => {
    const isThere = files.size(saved.path) !== undefined;
    const post = isThere
      ? unsavedPosts.find(({ path }) => path === saved.path)
      : (findRenamed(saved, appeared) ?? (ofState.length === 1 ? ofState[0] : undefined));
    return { post: post ?? saved, saved };
  });
  const fresh = ofState.filter(
    (post) =>
      !pairs.some((pair) => pair.post === post) &&
      (pairs.length === 0 || isNamedAfter(config, copy.branch, post)),
  );
  return [...pairs, ...fresh.map((post) => ({ post }))];
}

async function withEdits(store: PostStore, copy: Copy, edits: Edits, posts: Post[]): Promise<Copy> {
  const message = commitMessage('Save', posts.map(titleOf));
  return {
    ...copy,
    posts,
    version: await store.commit(copy.version, edits, message, { captures: [...edits.keys()] }),
  };
}

/**
 * The tab may be older than what the branch has since got from elsewhere. If it is not known what text it began
 * from, its own changes win: the other lines are most likely the same writer's, and they stay in the history.
 */
async function keepLaterEdits(
  store: PostStore,
  { version }: Copy,
  path: string,
  ours: Buffer,
  checkedOut: Buffer | undefined,
): Promise<Buffer> {
  const theirs = (await store.readFile(version, path)) ?? ours;
  if (checkedOut)
    return mergeBytes(path, { ancestor: checkedOut, ours, theirs }, { labels: SYNC_LABELS }).bytes;
  const revisions = (await store.revisionsOfFile(version, path)).map(({ bytes }) => bytes);
  const ancestor =
    revisions[
      findClosest(
        revisions.map((bytes) => textOfBytes(bytes, path)),
        textOfBytes(ours, path),
      )
    ];
  return mergeBytes(path, { ancestor, ours, theirs }, { labels: SYNC_LABELS, prefer: 'ours' }).bytes;
}
