import type { Config } from '../../config/config.js';
import { diskFiles, type ProjectFiles } from '../../fs/project-files.js';
import { isMarkdown } from '../../content/find-sources.js';
import { SIDECAR } from '../../content/formats/sidecar.js';
import { folderStateOf } from '../posts/read-posts.js';
import { UNBORN, type FileTree } from '../store/version.js';

/** The files on disk, and how they differ from the commit that is checked out. */
export interface WorkingTree {
  /** False without git: then the disk is all there is, and nothing is unsaved. */
  isTracked: boolean;
  files: ProjectFiles;
  head: string;
  tree: FileTree;
  /** Undefined when HEAD is detached. */
  branch?: string;
  /** The paths that are edited, new or deleted. */
  unsaved: ReadonlySet<string>;
  /** git's two-letter status of each path that it reports. */
  status: ReadonlyMap<string, string>;
  /** Whether a path is the text or the metadata of a post. */
  isPostFile(path: string): boolean;
}

export function plainFolder(files: ProjectFiles): WorkingTree {
  const nothing = { head: UNBORN, tree: new Map(), unsaved: new Set<string>(), status: new Map() };
  return { ...nothing, isTracked: false, files, isPostFile: () => false };
}

export function readWorkingTree(
  config: Config,
  checkedOut: Pick<WorkingTree, 'head' | 'tree' | 'branch' | 'status'>,
): WorkingTree {
  const disk = diskFiles(config.root);
  const { tree, status } = checkedOut;
  // git reports no ignored file, but a writer may well ignore the folder of drafts.
  const ignored = [config.drafts, config.updating]
    .flatMap((folder) => disk.list(folder))
    .filter((path) => !tree.has(path) && !tree.has(path.normalize()) && !status.has(path.normalize()));
  const unsaved = new Set([...status.keys(), ...ignored]);

  // An unsaved file is read once, so that what a plan commits is also what it later compares the disk with.
  const contents = new Map<string, Buffer | undefined>();
  const read = (path: string): Buffer | undefined => {
    if (!unsaved.has(path)) return disk.read(path);
    if (!contents.has(path)) contents.set(path, disk.read(path));
    return contents.get(path);
  };
  const listings = new Map<string, string[]>();
  const list: ProjectFiles['list'] = (folder, skip) => {
    if (skip) return disk.list(folder, skip);
    if (!listings.has(folder)) listings.set(folder, disk.list(folder));
    return listings.get(folder) ?? [];
  };
  return {
    ...checkedOut,
    isTracked: true,
    unsaved,
    files: { encoding: config.encoding, size: (path) => disk.size(path), list, read },
    isPostFile: (path) =>
      (isMarkdown(path) || path.endsWith(SIDECAR)) && folderStateOf(config, path) !== undefined,
  };
}
