import { createHash } from 'node:crypto';
import type { Config } from '../../config/config.js';
import { isUnder } from '../../fs/paths.js';
import { noFiles, withOverlay, type Overlay, type ProjectFiles } from '../../fs/project-files.js';
import type { FileChange } from '../../git/log.js';
import type { Revision } from '../../git/revisions.js';
import { changedPaths, FILE_MODE } from '../../git/trees.js';
import { MEDIA } from '../../build/find-file.js';
import type { Post } from '../../content/post.js';
import { readPostAt } from '../posts/read-posts.js';
import type { WorkingTree } from '../snapshot/working-tree.js';
import type { History } from './history.js';
import type { ObjectReader } from './object-reader.js';
import {
  newCommitsOf,
  UNBORN,
  type FileEntry,
  type FileTree,
  type NewCommit,
  type Version,
} from './version.js';

/** One state of a file, and the commit that made it. */
export interface FileRevision {
  commit: Version;
  bytes: Buffer;
  isAdded: boolean;
}

const SHA256_LENGTH = 64;

/** Reads any version of the project, and makes new ones in memory. It writes nothing. */
export class PostStore {
  readonly #trees = new Map<Version, Promise<FileTree>>();
  readonly #blobs = new Map<string, Buffer>();

  constructor(
    readonly config: Config,
    readonly history: History,
    private readonly objects: ObjectReader,
    private readonly workingTree: WorkingTree,
  ) {
    this.#trees.set(workingTree.head, Promise.resolve(workingTree.tree));
  }

  treeOf(version: Version): Promise<FileTree> {
    const tree = this.#trees.get(version) ?? this.#readTree(version);
    this.#trees.set(version, tree);
    return tree;
  }

  /** The bytes of each entry, and undefined where there is no entry. */
  async read(entries: (Pick<FileEntry, 'id' | 'content'> | undefined)[]): Promise<(Buffer | undefined)[]> {
    const unread = entries.flatMap((entry) =>
      entry && !entry.content && !this.#blobs.has(entry.id) ? [entry.id] : [],
    );
    for (const [id, bytes] of await this.objects.blobs(unread)) this.#blobs.set(id, bytes);
    return entries.map((entry) =>
      Buffer.isBuffer(entry?.content) ? entry.content : entry && this.#blobs.get(entry.id),
    );
  }

  async readFile(version: Version, path: string): Promise<Buffer | undefined> {
    return (await this.read([(await this.treeOf(version)).get(path)]))[0];
  }

  /** The project as a version has it. Untracked files show through, unless they are posts. */
  async filesOf(version: Version): Promise<ProjectFiles> {
    const { workingTree } = this;
    const tree = await this.treeOf(version);
    const edited = [...workingTree.unsaved].filter(
      (path) => tree.has(path) || workingTree.tree.has(path) || workingTree.isPostFile(path),
    );
    const removed = newCommitsOf([version]).flatMap(({ changes }) =>
      workingTree.isTracked ? [] : [...changes.keys()],
    );
    // Links and submodules stay as the disk has them. No build reads .github, which may hold the whole Action.
    const paths = [...changedPaths(workingTree.tree, tree), ...edited, ...removed].filter(
      (path) => !/^\.(\.|github)\//.test(path) && (tree.get(path)?.mode ?? '100').startsWith('100'),
    );
    const contents = await this.read(paths.map((path) => tree.get(path)));
    return withOverlay(
      workingTree.files,
      new Map(paths.map((path, index) => [path, contents[index] ?? null])),
    );
  }

  /** One folder of each of many versions, less its media, with the same few git calls for any number. */
  async foldersOf(wanted: { version: Version; folder: string }[]): Promise<ProjectFiles[]> {
    const stored = wanted.flatMap(({ version, folder }) =>
      typeof version === 'string' ? [{ commit: version, folder }] : [],
    );
    const storedListings = (await this.objects.folders(stored)).values();
    const listings: [string, Pick<FileEntry, 'id' | 'content'>][][] = [];
    for (const { version, folder } of wanted) {
      const listing: (typeof listings)[number] =
        typeof version === 'string'
          ? [...(storedListings.next().value ?? [])].map(([path, id]) => [path, { id }])
          : [...(await this.treeOf(version))].filter(([path]) => isUnder(folder, path));
      listings.push(listing.filter(([path]) => !MEDIA.test(path)));
    }
    const contents = (await this.read(listings.flat().map(([, entry]) => entry))).values();
    return listings.map((listing) =>
      withOverlay(noFiles, new Map(listing.map(([path]) => [path, contents.next().value ?? null]))),
    );
  }

  /** The posts in some Markdown files of a tree. */
  async postsAt(tree: FileTree, paths: string[]): Promise<Post[]> {
    const contents = await this.read(paths.map((path) => tree.get(path)));
    return paths.map((path, index) => readPostAt(this.config, path, contents[index] ?? Buffer.alloc(0)));
  }

  /** Every state that a file has had up to a version, the oldest first. */
  async revisionsOfFile(version: Version, path: string): Promise<FileRevision[]> {
    const stored = await this.objects.fileChanges(storedTips(version), [path], 'written');
    const fresh = newCommitsOf([version]).map((commit) => ({
      commit,
      entry: commit.changes.get(path),
      isAdded: false,
    }));
    const all = [
      ...stored.map(({ commit, blob, isAdded }) => ({ commit, entry: { id: blob }, isAdded })),
      ...fresh,
    ];
    const contents = await this.read(all.map(({ entry }) => entry ?? undefined));
    return all.flatMap(({ commit, isAdded }, index) => {
      const bytes = contents[index];
      return bytes ? [{ commit, bytes, isAdded }] : [];
    });
  }

  /** The files that were ever removed from some folders, the oldest removal first. */
  removalsOf(version: Version, folders: string[]): Promise<FileChange[]> {
    return this.objects.fileChanges(storedTips(version), folders, 'removed');
  }

  revisionsOfPosts(...versions: Version[]): Promise<Map<string, Revision[]>> {
    return this.objects.revisions(versions.flatMap(storedTips));
  }

  entryOf(bytes: Buffer, mode = FILE_MODE): FileEntry {
    const hash = createHash(this.workingTree.head.length === SHA256_LENGTH ? 'sha256' : 'sha1');
    return { mode, id: hash.update(`blob ${bytes.length}\0`).update(bytes).digest('hex'), content: bytes };
  }

  /** A commit with some edits; the parent itself if they change nothing. */
  async commit(
    parent: Version,
    edits: Overlay,
    message: string,
    { captures = [] }: { captures?: string[] } = {},
  ): Promise<Version> {
    const tree = await this.treeOf(parent);
    const changes = new Map<string, FileEntry | null>();
    for (const [path, bytes] of edits) {
      const old = tree.get(path);
      const entry = bytes && this.entryOf(bytes, old?.mode.startsWith('100') ? old.mode : FILE_MODE);
      if (entry?.id !== old?.id || !this.workingTree.isTracked) changes.set(path, entry);
    }
    return changes.size === 0 ? parent : { parents: [parent], squashed: [], changes, message, captures };
  }

  /** One commit on `parent` with all the changes that lead to `result`, which descends from it. */
  async collapse(
    parent: Version,
    result: Version,
    message: string,
    {
      merged = [],
      squashed = [],
      captures = [],
    }: { merged?: Version[]; squashed?: Version[]; captures?: string[] } = {},
  ): Promise<NewCommit> {
    const steps: NewCommit[] = [];
    for (let step = result; step !== parent && typeof step !== 'string'; step = step.parents[0] ?? UNBORN)
      steps.unshift(step);
    const before = await this.treeOf(parent);
    const changes = [...new Map(steps.flatMap((step) => [...step.changes]))].filter(
      ([path, entry]) => entry?.id !== before.get(path)?.id || !this.workingTree.isTracked,
    );
    return {
      parents: [parent, ...merged],
      squashed,
      changes: new Map(changes),
      message,
      captures: [...captures, ...steps.flatMap((step) => step.captures)],
    };
  }

  async #readTree(version: Version): Promise<FileTree> {
    if (typeof version === 'string') return version === UNBORN ? new Map() : this.objects.tree(version);
    const tree = new Map(await this.treeOf(version.parents[0] ?? UNBORN));
    for (const [path, entry] of version.changes) {
      if (entry) tree.set(path, entry);
      else tree.delete(path);
    }
    return tree;
  }
}

function storedTips(version: Version): string[] {
  const parents = newCommitsOf([version]).flatMap((commit) => commit.parents);
  return [version, ...parents].filter((each): each is string => typeof each === 'string' && each !== UNBORN);
}
