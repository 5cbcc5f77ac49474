import { isMarkdown } from '../../content/find-sources.js';
import { textOf, type Post } from '../../content/post.js';
import type { FileChange } from '../../git/log.js';
import { folderOf, folderStateOf, postsIn, readPostAt, stateOf, STATES } from '../posts/read-posts.js';
import { findRenamed, indexPosts, isSamePost, plainName } from '../posts/same-post.js';
import type { PostStore } from '../store/post-store.js';
import type { FileTree, Version } from '../store/version.js';

/** One version of the base branch, as the judge of which branches are finished. */
export class BaseView {
  readonly live: Post[];
  readonly #findLive: (post: Post) => Post[];
  readonly #unpublished = new Map<string, FileChange[]>();

  private constructor(
    readonly store: PostStore,
    readonly version: Version,
    readonly tree: FileTree,
    readonly posts: Post[],
    readonly removals: FileChange[],
  ) {
    const { config } = store;
    this.live = posts.filter((post) => stateOf(config, post) === 'published');
    this.#findLive = indexPosts(this.live, (post) => post);
    for (const removal of removals) {
      if (!isMarkdown(removal.path) || folderStateOf(config, removal.path) !== 'published') continue;
      const name = plainName(readPostAt(config, removal.path, Buffer.alloc(0)));
      this.#unpublished.set(name, [removal, ...(this.#unpublished.get(name) ?? [])]);
    }
  }

  /** `withRemovals` costs a pass over the log, which only a repository with branches of posts needs. */
  static async read(store: PostStore, version: Version, withRemovals: boolean): Promise<BaseView> {
    const { config } = store;
    const folders = STATES.map((state) => folderOf(config, state));
    const [removals, files] = await Promise.all([
      withRemovals ? store.removalsOf(version, folders) : [],
      store.filesOf(version),
    ]);
    return new BaseView(store, version, await store.treeOf(version), postsIn(config, files), removals);
  }

  /** The live post that a draft has become. */
  publishedCopyOf(draft: Post): Post | undefined {
    return this.#findLive(draft)[0];
  }

  /** The post that a draft became and that was taken down since, unknown to the draft's branch. */
  async unpublishedCopyOf(draft: Post, tip: Version): Promise<Post | undefined> {
    const { store } = this;
    for (const { commit, path, blob } of this.#unpublished.get(plainName(draft)) ?? []) {
      if (store.history.contains(tip, commit)) continue;
      const [bytes = Buffer.alloc(0)] = await store.read([{ id: blob }]);
      const post = readPostAt(store.config, path, bytes);
      if (!post.isHidden && isSamePost(draft, post) && !(await this.#removesItself(tip, commit, path)))
        return post;
    }
    return undefined;
  }

  /** After a squash or a rebase, the base branch removes a post in another commit than the draft's branch does. */
  async #removesItself(tip: Version, removal: string, path: string): Promise<boolean> {
    const { store } = this;
    if ((await store.treeOf(tip)).has(path)) return false;
    const added = (await store.revisionsOfFile(removal, path)).findLast(({ isAdded }) => isAdded);
    return added !== undefined && store.history.contains(tip, added.commit);
  }

  /** The live post that a post was renamed to. */
  successorOf(gone: Post): Post | undefined {
    const created = textOf(gone, 'create_date') ?? textOf(gone, 'publish_date');
    const candidates = this.live.filter(
      (post) =>
        created !== undefined && (textOf(post, 'create_date') ?? textOf(post, 'publish_date')) === created,
    );
    // Posts that were imported together may share their dates, and only a renamed one takes the old address along.
    return findRenamed(
      gone,
      candidates.filter((post) => post.aliases.length > 0 || post.title === gone.title),
    );
  }

  /** Whether a post of this name is live, or ever was. */
  hasHad(name: string): boolean {
    return (
      this.#unpublished.has(name) || this.live.some((post) => plainName(post).split('/').at(-1) === name)
    );
  }

  /** The removals of a file that a branch does not know of. */
  removalsAfter(tip: Version, path: string): FileChange[] {
    return this.removals.filter(
      (removal) => removal.path === path && !this.store.history.contains(tip, removal.commit),
    );
  }
}
