import { existsSync, readdirSync, readFileSync, realpathSync, statSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { TalcError } from '../diagnostics/problem.js';
import { foldersAbove, isJunkFile, isUnder, isWithin, joinInside, moveBetween } from './paths.js';
import { settledStamp } from './file-stamp.js';

/** A read-only view of a project. Paths are relative to it, with forward slashes. */
export interface ProjectFiles {
  /** Of its text files that are not Unicode. Detected when unset. */
  encoding?: string;
  /** In bytes; undefined when there is no such file. */
  size(path: string): number | undefined;
  read(path: string): Buffer | undefined;
  /** Text that is the same only while the file is untouched. Undefined when that cannot be known. */
  stamp?(path: string): string | undefined;
  /** Where another thread can read a file that `list` gave. Undefined unless it is a plain file on disk. */
  location?(path: string): string | undefined;
  /** Every file below a folder, sorted, without junk files, `.git`, `.github` and `node_modules`. A skipped folder is not entered. */
  list(folder: string, skip?: (path: string) => boolean): string[];
}

/** Changes on top of a project: the bytes of a file, or null for a file that is gone. */
export type Overlay = ReadonlyMap<string, Buffer | null>;

export const noFiles: ProjectFiles = { size: () => undefined, read: () => undefined, list: () => [] };

export function withOverlay(base: ProjectFiles, overlay: Overlay): ProjectFiles {
  return {
    encoding: base.encoding,
    size: (path) => (overlay.has(path) ? overlay.get(path)?.length : base.size(path)),
    read: (path) => (overlay.has(path) ? (overlay.get(path) ?? undefined) : base.read(path)),
    stamp: (path) => (overlay.has(path) ? undefined : base.stamp?.(path)),
    location: (path) => (overlay.has(path) ? undefined : base.location?.(path)),
    list(folder, skip) {
      const added = [...overlay.keys()].filter(
        (path) =>
          isUnder(folder, path) &&
          !isJunkFile(path) &&
          !(
            skip &&
            [...foldersAbove(path), path].some(
              (each) => each !== folder && isUnder(folder, each) && skip(each),
            )
          ),
      );
      return [...new Set([...base.list(folder, skip), ...added])]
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
    encoding: base.encoding,
    size: (path) => base.size(real(path)),
    read: (path) => base.read(real(path)),
    stamp: (path) => base.stamp?.(real(path)),
    location: (path) => base.location?.(path),
    list: (each, skip) => base.list(each, skip),
  };
}

function isClutter(name: string): boolean {
  return name === 'node_modules' || name === '.github' || isJunkFile(name);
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
    if (plain.has(path)) return `${root}/${path}`;
    if (joinInside(path) === undefined) throw outside(path, 'is outside the project');
    if (!existsSync(join(root, path))) return undefined;
    const real = realpathSync.native(join(root, path));
    if (isWithin(root, real) && !/[\\/]\.git([\\/]|$)/i.test(real.slice(root.length))) return real;
    throw outside(path, 'is a link that leads outside the project');
  }

  function inspect(path: string): { real: string; stats: Stats } | undefined {
    const real = locate(path);
    const stats = real === undefined ? undefined : statSync(real, { throwIfNoEntry: false });
    return real === undefined || !stats ? undefined : { real, stats };
  }

  function walk(
    folder: string,
    ancestors: string[],
    found: string[],
    skip?: (path: string) => boolean,
  ): void {
    const directory = inspect(folder);
    if (!directory?.stats.isDirectory()) return;
    if (ancestors.includes(directory.real)) throw badLink(folder, 'a folder that holds it');
    for (const entry of readdirSync(directory.real, { withFileTypes: true })) {
      const path = folder === '.' ? entry.name : `${folder}/${entry.name}`;
      if (entry.name === '.git' || isUnlisted(entry.name) || skip?.(path)) continue;
      if (entry.isFile()) plain.add(path);
      const kind = entry.isSymbolicLink() ? inspect(path)?.stats : entry;
      if (!kind) throw badLink(path, 'nothing');
      if (kind.isFile()) found.push(path);
      else if (kind.isDirectory()) walk(path, [...ancestors, directory.real], found, skip);
    }
  }

  return {
    size(path) {
      const stats = inspect(path)?.stats;
      return stats?.isFile() ? stats.size : undefined;
    },
    read(path) {
      if (plain.has(path)) return readFileSync(`${root}/${path}`);
      const file = inspect(path);
      return file?.stats.isFile() ? readFileSync(file.real) : undefined;
    },
    stamp(path) {
      const stats = inspect(path)?.stats;
      return stats && settledStamp(stats);
    },
    location: (path) => (plain.has(path) ? `${root}/${path}` : undefined),
    list(folder, skip) {
      const found: string[] = [];
      walk(folder, [], found, skip);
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
