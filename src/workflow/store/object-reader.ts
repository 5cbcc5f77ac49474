import { posix } from 'node:path';
import type { Config } from '../../config/config.js';
import { readFileChanges, type FileChange } from '../../git/log.js';
import { readObjects } from '../../git/objects.js';
import type { Repository } from '../../git/repository.js';
import type { Revision } from '../../git/revisions.js';
import { listFolders, readTree } from '../../git/trees.js';
import { revisionsByName } from '../../build/load-revisions.js';
import type { FileTree } from './version.js';

/** Read-only access to stored commits, which never change. Paths are from the project. */
export interface ObjectReader {
  tree(commit: string): Promise<FileTree>;
  blobs(ids: string[]): Promise<Map<string, Buffer>>;
  /** The blob ids below one folder in each of many commits. */
  folders(wanted: { commit: string; folder: string }[]): Promise<Map<string, string>[]>;
  fileChanges(tips: string[], paths: string[], kind: 'written' | 'removed'): Promise<FileChange[]>;
  /** Each post's revisions, by its name. */
  revisions(tips: string[]): Promise<Map<string, Revision[]>>;
}

/** For a project without git. */
export const noObjects: ObjectReader = {
  tree: () => Promise.resolve(new Map()),
  blobs: () => Promise.resolve(new Map()),
  folders: (wanted) => Promise.resolve(wanted.map(() => new Map<string, string>())),
  fileChanges: () => Promise.resolve([]),
  revisions: () => Promise.resolve(new Map()),
};

export function fromProject({ prefix }: Repository, path: string): string {
  return path.startsWith(prefix) ? path.slice(prefix.length) : posix.relative(`/${prefix}`, `/${path}`);
}

export function fromTop({ prefix }: Repository, path: string): string {
  return posix.join(prefix, path);
}

export function gitObjects(repository: Repository, config: Config): ObjectReader {
  const { git, prefix } = repository;
  const rekey = <T>(files: ReadonlyMap<string, T>): Map<string, T> =>
    new Map([...files].map(([path, value]) => [fromProject(repository, path), value]));
  return {
    async tree(commit) {
      const tree = await readTree(git, commit);
      return prefix ? rekey(tree) : tree;
    },
    async blobs(ids) {
      return new Map([...(await readObjects(git, ids))].map(([id, { bytes }]) => [id, bytes]));
    },
    async folders(wanted) {
      const fromRoot = wanted.map(({ commit, folder }) => ({
        commit,
        folder: fromTop(repository, folder).replace(/^\.$/, ''),
      }));
      return (await listFolders(git, fromRoot)).map(rekey);
    },
    async fileChanges(tips, paths, kind) {
      const pathspecs = paths.map((path) => fromTop(repository, path));
      const changes = await readFileChanges(git, tips, pathspecs, kind);
      return changes.map((change) => ({ ...change, path: fromProject(repository, change.path) }));
    },
    revisions: (tips) =>
      tips.length > 0 ? revisionsByName(repository, config, tips) : noObjects.revisions([]),
  };
}
