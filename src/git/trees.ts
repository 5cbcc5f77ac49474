import type { CallOptions, Git } from './git.js';
import { readObjects } from './objects.js';

export interface TreeEntry {
  mode: string;
  id: string;
}

/** The files of a commit, by their path from the top of the repository. */
export type Tree = ReadonlyMap<string, TreeEntry>;

export const FILE_MODE = '100644';

export async function readTree(git: Git, commit: string | undefined): Promise<Tree> {
  const output = commit ? await git.run(['ls-tree', '-r', '-z', '--full-tree', commit]) : '';
  return new Map(
    [...output.matchAll(/(\d+) \w+ (\w+)\t([^\0]+)/g)].map(([, mode = '', id = '', path = '']) => [
      path,
      { mode, id },
    ]),
  );
}

export function sameEntry(a: TreeEntry | undefined, b: TreeEntry | undefined): boolean {
  return a?.id === b?.id && a?.mode === b?.mode;
}

export function changedPaths(before: Tree, after: Tree): string[] {
  const added = [...after.keys()].filter((path) => !before.has(path));
  return [
    ...[...before.keys()].filter((path) => !sameEntry(before.get(path), after.get(path))),
    ...added,
  ].sort();
}

/** The blob ids below one folder in each of many commits, with a git call for each level and not each commit. */
export async function listFolders(
  git: Git,
  folders: { commit: string; folder: string }[],
): Promise<Map<string, string>[]> {
  const listings = folders.map(() => new Map<string, string>());
  let level = folders.map(({ commit, folder }, index) => ({
    name: `${commit}:${folder}`,
    folder,
    listing: listings[index],
  }));
  while (level.length > 0) {
    const objects = await readObjects(
      git,
      level.map(({ name }) => name),
    );
    level = level.flatMap(({ name, folder, listing }) => {
      const tree = objects.get(name);
      return (tree?.type === 'tree' ? parseTreeObject(tree.bytes, tree.id.length / 2) : []).flatMap(
        ({ mode, id, name: child }) => {
          const path = folder ? `${folder}/${child}` : child;
          if (mode.startsWith('100')) listing?.set(path, id);
          return mode === '40000' ? [{ name: id, folder: path, listing }] : [];
        },
      );
    });
  }
  return listings;
}

function parseTreeObject(bytes: Buffer, idLength: number): (TreeEntry & { name: string })[] {
  const entries = [];
  for (let at = 0; at < bytes.length;) {
    const [space, end] = [bytes.indexOf(32, at), bytes.indexOf(0, at)];
    entries.push({
      mode: bytes.toString('utf8', at, space),
      name: bytes.toString('utf8', space + 1, end),
      id: bytes.toString('hex', end + 1, (at = end + 1 + idLength)),
    });
  }
  return entries;
}

/** Sets and removes entries of an index. */
export async function updateIndex(
  git: Git,
  entries: [string, TreeEntry | undefined][],
  idLength: number,
  options?: CallOptions,
): Promise<void> {
  if (entries.length === 0) return;
  // Removals first, so that a file can become a folder.
  const rows = entries
    .map(([path, entry]) => `${entry?.mode ?? 0} ${entry?.id ?? '0'.repeat(idLength)}\t${path}\0`)
    .sort();
  await git.run(['update-index', '-z', '--index-info'], { ...options, input: rows.join('') });
}
