import { isMarkdown } from '../../content/find-sources.js';
import { textOf, type Post } from '../../content/post.js';
import type { FileChange } from '../../git/log.js';
import { POST_BRANCH } from '../../git/refs.js';
import {
  folderOf,
  folderStateOf,
  postsIn,
  readPostAt,
  stateOf,
  STATES,
  type State,
} from '../posts/read-posts.js';
import {
  findRenamed,
  haveSameStart,
  indexPosts,
  isRenamed,
  isSamePost,
  lastName,
  plainName,
} from '../posts/same-post.js';
import type { PostStore } from '../store/post-store.js';
import type { FileTree, Version } from '../store/version.js';

interface Tip {
  branch: string;
  version: Version;
}

/** One version of the base branch, as the judge of which branches are finished. */
export class BaseView {
  readonly live: Post[];
  readonly #findLive: (post: Post) => Post[];
  readonly #liveByStart = new Map<string | undefined, Post[]>();
  readonly #waiting: Post[];
  readonly #unpublishedInOrder: FileChange[] = [];
  readonly #unpublished = new Map<string, FileChange[]>();

  private constructor(
    readonly store: PostStore,
    readonly version: Version,
    readonly tree: FileTree,
    readonly posts: Post[],
    readonly removals: FileChange[],
    /** What an open branch is merged with. A merge that only stands in for an unsettled conflict would drop its other side. */
    readonly settled: Version,
  ) {
    const { config } = store;
    this.live = posts.filter((post) => stateOf(config, post) === 'published');
    this.#findLive = indexPosts(this.live, (post) => post);
    this.#waiting = posts.filter(({ path }) => folderStateOf(config, path) !== 'published');
    for (const post of this.live) {
      const created = textOf(post, 'create_date');
      if (created) this.#liveByStart.set(created, [...this.liveSince(post), post]);
    }
    for (const removal of removals) {
      if (!isMarkdown(removal.path) || folderStateOf(config, removal.path) !== 'published') continue;
      const name = plainName(readPostAt(config, removal.path, Buffer.alloc(0)));
      this.#unpublishedInOrder.unshift(removal);
      this.#unpublished.set(name, [removal, ...(this.#unpublished.get(name) ?? [])]);
    }
  }

  /** `withRemovals` costs a pass over the log, which only a repository with branches of posts needs. */
  static async read(
    store: PostStore,
    version: Version,
    withRemovals: boolean,
    settled = version,
  ): Promise<BaseView> {
    const { config } = store;
    const folders = STATES.map((state) => folderOf(config, state));
    const [removals, files] = await Promise.all([
      withRemovals ? store.removalsOf(version, folders) : [],
      store.filesOf(version),
    ]);
    return new BaseView(
      store,
      version,
      await store.treeOf(version),
      postsIn(config, files),
      removals,
      settled,
    );
  }

  /** The live post that a draft has become. */
  publishedCopyOf(draft: Post): Post | undefined {
    return this.#findLive(draft)[0];
  }

  /**
   * The same among `posts` for a draft that either side has renamed: the post that began with it, if the branch
   * once had that post's name, or the base branch knows that the branch was renamed.
   */
  renamedCopyOf({ branch, version }: Tip, draft: Post, posts: Post[]): Post | undefined {
    const { history } = this.store;
    const twins = posts.filter((post) => haveSameStart(draft, post));
    if (twins.length === 0) return undefined;
    const names = [branch, ...history.formerNames(version, this.version)];
    const known = [...names, ...history.renamedIn(this.version)].map((name) => name.replace(POST_BRANCH, ''));
    const named = twins.find((post) => known.includes(lastName(post)) || isRenamed(draft, post, history));
    const hasNewName = names.some((name) => history.renamedIn(this.version).includes(name));
    return named ?? (hasNewName ? findRenamed(draft, twins) : undefined);
  }

  /** The draft or staged update that a merge of a branch has left on the base branch. */
  mergedCopyOf(tip: Tip, post: Post): Post | undefined {
    const state = folderStateOf(this.store.config, post.path);
    const waiting = this.#waiting.filter(({ path }) => folderStateOf(this.store.config, path) === state);
    return waiting.find(({ path }) => path === post.path) ?? this.renamedCopyOf(tip, post, waiting);
  }

  /** The live posts that were begun at the same second as a draft. */
  liveSince(draft: Post): Post[] {
    return this.#liveByStart.get(textOf(draft, 'create_date')) ?? [];
  }

  /** The post that a draft became and that was taken down since, unknown to the draft's branch. */
  async unpublishedCopyOf(draft: Post, tip: Tip): Promise<Post | undefined> {
    const { history } = this.store;
    const name = lastName(draft);
    const hasOtherNames =
      history.linksNames(name, name) || history.renamedIn(this.version).includes(tip.branch);
    const removals = hasOtherNames
      ? this.#unpublishedInOrder
      : (this.#unpublished.get(plainName(draft)) ?? []);
    for (const { removal, post } of await this.#readUnknown(removals, tip)) {
      const isSame = isSamePost(draft, post) || this.renamedCopyOf(tip, draft, [post]) !== undefined;
      if (post.isHidden || !isSame || (await this.#removesItself(tip.version, removal))) continue;
      // That removal may have been a rename, and the post was taken down under its new name.
      const later = this.#unpublishedInOrder.slice(0, this.#unpublishedInOrder.indexOf(removal));
      const renamed = (await this.#readUnknown(later, tip)).find((each) =>
        isRenamed(post, each.post, history),
      );
      return renamed?.post ?? post;
    }
    return undefined;
  }

  /** The removals that a branch does not know of, each with the post that it removed. */
  async #readUnknown(removals: FileChange[], tip: Tip): Promise<{ removal: FileChange; post: Post }[]> {
    const { store } = this;
    const unknown = removals.filter(({ commit }) => !store.history.contains(tip.version, commit));
    const contents = await store.read(unknown.map(({ blob }) => ({ id: blob })));
    return unknown.map((removal, index) => ({
      removal,
      post: readPostAt(store.config, removal.path, contents[index] ?? Buffer.alloc(0)),
    }));
  }

  /** After a squash or a rebase, the base branch removes a post in another commit than the draft's branch does. */
  async #removesItself(tip: Version, { commit, path }: FileChange): Promise<boolean> {
    const { store } = this;
    if ((await store.treeOf(tip)).has(path)) return false;
    const added = (await store.revisionsOfFile(commit, path)).findLast(({ isAdded }) => isAdded);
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
    const mayBeIt = (post: Post): boolean =>
      post.aliases.length > 0 || isRenamed(gone, post, this.store.history) || post.title === gone.title;
    return findRenamed(gone, candidates.filter(mayBeIt));
  }

  /** The draft or the staged copy that the base branch has of a post, as after a merge of its branch. */
  waitingCopyOf(live: Post, state: State): Post | undefined {
    const { config, history } = this.store;
    const isIt = (post: Post): boolean =>
      isSamePost(live, post) ||
      isRenamed(live, post, history) ||
      (state === 'updating' && post.name === live.name);
    return this.#waiting.find((post) => folderStateOf(config, post.path) === state && isIt(post));
  }

  /** Whether a post of this name is live, or ever was. */
  hasHad(name: string): boolean {
    return this.#unpublished.has(name) || this.live.some((post) => lastName(post) === name);
  }

  /** The removals of a file that a branch does not know of. */
  removalsAfter(tip: Version, path: string): FileChange[] {
    return this.removals.filter(
      (removal) => removal.path === path && !this.store.history.contains(tip, removal.commit),
    );
  }
}
