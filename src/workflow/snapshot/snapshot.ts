import type { Refs } from '../../git/refs.js';
import type { Post } from '../../content/post.js';
import type { Conventions } from '../../dialects/dialect.js';
import type { Conflict } from '../merge/merge-versions.js';
import type { PostState, ProjectConfig } from '../posts/read-posts.js';
import type { PostStore } from '../store/post-store.js';
import type { Version } from '../store/version.js';
import type { WorkingTree } from './working-tree.js';

/** All that a command knows: the working tree, the local branches and origin, as they stood when it began. */
export interface RepoSnapshot {
  readonly config: ProjectConfig;
  readonly conventions?: Conventions;
  readonly now: number;
  /** The zone of the writer's clock. */
  readonly timeZone: string;
  /** Whether each draft and update gets a branch. */
  readonly usesBranches: boolean;
  readonly hasRemote: boolean;
  readonly store: PostStore;
  readonly workingTree: WorkingTree;
  readonly refs: Refs;
  readonly base: Base;
  /** Every local and remote `draft/` and `update/` branch, finished and discarded ones too. */
  readonly copies: Copy[];
  /** The branches that are still open, each with its copies joined. */
  readonly branches: ReadonlyMap<string, Branch>;
  /** Each post once, but for a live post and its staged update, which are two. */
  readonly posts: PostRef[];
  readonly origin: OriginView;
  /** Origin's `publish/` branches, which Talc opens pull requests from. */
  readonly proposals: ReadonlyMap<string, { commit: string; isMerged: boolean }>;
}

/** The branch of the live site. */
export interface Base {
  readonly name: string;
  readonly local: Version;
  readonly remote: Version;
  /** Both merged. Where they conflict it has origin's lines, as the live site does. */
  readonly latest: Version;
  readonly conflicts: Conflict[];
}

/** One ref of a post's branch. */
export interface Copy {
  readonly branch: string;
  readonly place: 'local' | 'remote';
  /** Unborn for unsaved text whose branch is only on the remote. */
  readonly commit: string;
  /** The commit with any unsaved edits. */
  readonly version: Version;
  /** The posts that it is for, and none that it only inherited from the base branch. */
  readonly posts: Post[];
  /** Finished: its text has gone live. */
  readonly status: 'open' | 'finished' | 'discarded';
  /** The open branch that has its text: its own, the one it was renamed to, or the one for its leftover text. */
  readonly owner?: string;
  /** It holds something that no other branch has, so it may not be deleted. */
  readonly mustStay?: boolean;
}

export interface Branch {
  readonly name: string;
  /** The versions that have to be joined, local ones first. */
  readonly parts: Version[];
  /** What this clone has of it, with unsaved edits; the same as `latest` if that is nothing. */
  readonly saved: Version;
  /** All parts merged, with markers where they conflict. */
  readonly latest: Version;
  readonly conflicts: Conflict[];
  readonly posts: Post[];
  /** Its posts as a merge has left them on the base branch, not yet live. */
  readonly merged: Post[];
}

/** A post with the latest text that there is of it, and where that is kept. */
export interface PostRef {
  readonly post: Post;
  readonly slug: string;
  readonly state: PostState;
  /** Undefined for a post of the base branch, or one that is only on disk. */
  readonly branch?: Branch;
  /** The post as the base branch has it, if it does. */
  readonly saved?: Post;
  readonly isUnsaved: boolean;
  /** For an update: the post that it changes, unless that was unpublished. */
  readonly live?: Post;
  /** For a live post: a file in the drafts folder that is still, or again, this post. */
  readonly leftover?: Post;
}

export interface OriginView {
  /** The posts that are live on origin's base branch. */
  readonly live: Post[];
  /** The drafts that origin's cron will publish. `wasDiscarded` is by this clone, at any time. */
  readonly scheduled: { post: Post; copy?: Copy; wasDiscarded: boolean }[];
}

export function isDraft({ state }: Pick<PostRef, 'state'>): boolean {
  return state === 'draft' || state === 'scheduled';
}

export function isLive({ state }: PostRef): boolean {
  return state === 'published';
}

export function isUpdate({ state }: PostRef): boolean {
  return state === 'updating';
}

/** The copies whose text a branch has. */
export function copiesOf(
  { copies }: Pick<RepoSnapshot, 'copies'>,
  branch: string,
  place?: Copy['place'],
): Copy[] {
  return copies.filter((copy) => copy.owner === branch && (place === undefined || copy.place === place));
}

/** The name of the open branch that the writer is on, whatever git calls the branch that is checked out. */
export function currentOwner({ copies, workingTree }: RepoSnapshot): string | undefined {
  return copies.find(({ branch, place }) => place === 'local' && branch === workingTree.branch)?.owner;
}

export function stagedUpdateOf({ posts }: RepoSnapshot, live: PostRef): PostRef | undefined {
  return posts.find((ref) => ref.live?.path === (live.saved ?? live.post).path);
}
