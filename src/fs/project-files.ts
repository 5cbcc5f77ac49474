import { readdirSync, readFileSync, realpathSync, statSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { TalcError } from '../diagnostics/problem.js';
import { isDropping, isUnder, isWithin, joinInside, moveBetween } from './paths.js';
import { readSmall } from './shared-bytes.js';

/** A read-only view of a project. Paths are relative to it, with forward slashes. */
export interface ProjectFiles {
  /** In bytes; undefined when there is no such file. */
  size(path: string): number | undefined;
  read(path: string): Buffer | undefined;
  /** A shortcut for a small file that was just listed. Undefined says nothing: ask `size` and `read`. */
  readListed?(path: string): Buffer | undefined;
  /** Every file below a folder, sorted, without editor droppings, `.git` and `node_modules`. */
  list(folder: string): string[];
}

/** Changes on top of a project: the bytes of a file, or null for a file that is gone. */
export type Overlay = ReadonlyMap<string, Buffer | null>;

export const noFiles: ProjectFiles = { size: () => undefined, read: () => undefined, list: () => [] };

export function withOverlay(base: ProjectFiles, overlay: Overlay): ProjectFiles {
  return {
    size: (path) => (overlay.has(path) ? overlay.get(path)?.length : base.size(path)),
    read: (path) => (overlay.has(path) ? (overlay.get(path) ?? undefined) : base.read(path)),
    readListed: (path) => (overlay.has(path) ? undefined : base.readListed?.(path)),
    list(folder) {
      const added = [...overlay.keys()].filter((path) => isUnder(folder, path) && !isDropping(path));
      return [...new Set([...base.list(folder), ...added])]
        .filter((path) => overlay.get(path) !== null)
        .sort();
    },
  };
}

/** A file that `folder` lacks is read from the same place in `fallback`. */
export function withFallback(base: ProjectFiles, folder: string, fallback: string): ProjectFiles {
  const real = (path: string): string =>
    isUnder(folder, path) && base.size(path) === undefined ? moveBetween(folder, fallback, path) : path;
  return {
    size: (path) => base.size(real(path)),
    read: (path) => base.read(real(path)),
    readListed: (path) => base.readListed?.(path),
    list: (each) => base.list(each),
  };
}

function isClutter(name: string): boolean {
  return name === 'node_modules' || isDropping(name);
}

/** The files on disk. No path or symbolic link leads out of the project, or into `.git`. */
export function diskFiles(
  directory: string,
  isUnlisted: (name: string) => boolean = isClutter,
): ProjectFiles {
  const root = realpathSync.native(directory);
  // Files that a listing showed to be plain need no further look-up, which a large site would feel.
  const plain = new Set<string>();

  function locate(path: string): string | undefined {
    if (plain.has(path)) return join(root, path);
    if (joinInside(path) === undefined) throw outside(path, 'is outside the project');
    let real: string;
    try {
      real = realpathSync.native(join(root, path));
    } catch {
      return undefined;
    }
    if (isWithin(root, real) && !/[\\/]\.git([\\/]|$)/i.test(real.slice(root.length))) return real;
    throw outside(path, 'is a link that leads outside the project');
  }

  function inspect(path: string): { real: string; stats: Stats } | undefined {
    const real = locate(path);
    const stats = real === undefined ? undefined : statSync(real, { throwIfNoEntry: false });
    return real === undefined || !stats ? undefined : { real, stats };
  }

  function walk(folder: string, ancestors: string[], found: string[]): void {
    const directory = inspect(folder);
    if (!directory?.stats.isDirectory()) return;
    if (ancestors.includes(directory.real)) throw badLink(folder, 'a folder that holds it');
    for (const entry of readdirSync(directory.real, { withFileTypes: true })) {
      const path = folder === '.' ? entry.name : `${folder}/${entry.name}`;
      if (entry.name === '.git' || isUnlisted(entry.name)) continue;
      if (entry.isFile()) plain.add(path);
      const kind = entry.isSymbolicLink() ? inspect(path)?.stats : entry;
      if (!kind) throw badLink(path, 'nothing');
      if (kind.isFile()) found.push(path);
      else if (kind.isDirectory()) walk(path, [...ancestors, directory.real], found);
    }
  }

  return {
    size(path) {
      const stats = inspect(path)?.stats;
      return stats?.isFile() ? stats.size : undefined;
    },
    read(path) {
      if (plain.has(path)) return readFileSync(join(root, path));
      const file = inspect(path);
      return file?.stats.isFile() ? readFileSync(file.real) : undefined;
    },
    readListed: (path) => (plain.has(path) ? readSmall(`${root}/${path}`) : undefined),
    list(folder) {
      const found: string[] = [];
      walk(folder, [], found);
      return found.sort();
    },
  };
}

function outside(file: string, message: string): TalcError {
  return new TalcError({ file, message, remedy: 'Copy the file into the project and name it there.' });
}

function badLink(file: string, target: string): TalcError {
  return new TalcError({ file, message: `is a link to ${target}`, remedy: 'Repair the link, or delete it.' });
}
