import { posix } from 'node:path';
import { TalcError } from '../diagnostics/problem.js';
import { below } from '../fs/paths.js';
import type { ProjectFiles } from '../fs/project-files.js';
import { readText, type Warn } from '../fs/read-text.js';

type Data = Record<string, unknown>;

const DATA_FILE = /\.(ya?ml|json|toml|csv|tsv)$/i;

/**
 * The `data` variable: `data/team/cats.yml` is `data.team.cats`. Undefined when the folder has no such files.
 * A file is parsed when it is first asked for, so one that no template uses cannot fail a build.
 */
export async function readDataFolder(
  files: ProjectFiles,
  folder: string | undefined,
  warn: Warn,
): Promise<Data | undefined> {
  if (folder === undefined) return undefined;
  const paths = listIfReadable(files, folder, warn).filter(
    (path) => DATA_FILE.test(path) && !/(^|\/)\./.test(below(folder, path)),
  );
  if (paths.length === 0) return undefined;
  const { parseData } = await import('./parse-data.js');

  function readFolder(current: string, inFolder: string[]): Data {
    const readers = new Map<string, () => unknown>();
    const subfolders = new Map<string, string[]>();
    for (const path of inFolder) {
      const [name = '', ...rest] = below(current, path).split('/');
      if (rest.length === 0)
        readers.set(name.replace(DATA_FILE, ''), () => parseData(readText(files, path, warn) ?? '', path));
      else if (subfolders.has(name)) subfolders.get(name)?.push(path);
      else subfolders.set(name, [path]);
    }
    for (const [name, inner] of subfolders) {
      const readFile = readers.get(name);
      const readSubfolder = (): Data => readFolder(posix.join(current, name), inner);
      // `team.yml` and `team/` share a name, and so their keys.
      readers.set(name, readFile ? () => Object.assign(readSubfolder(), readFile()) : readSubfolder);
    }
    const data: Data = {};
    for (const [name, read] of readers) defineLazily(data, name, read);
    return data;
  }
  return readFolder(folder, paths);
}

/** A folder named `data` may have nothing to do with the site, so a bad link in it must not stop a build. */
function listIfReadable(files: ProjectFiles, folder: string, warn: Warn): string[] {
  try {
    return files.list(folder);
  } catch (error) {
    if (!(error instanceof TalcError)) throw error;
    for (const problem of error.problems)
      warn({ ...problem, message: `${problem.message}, so ${folder}/ is not read` });
    return [];
  }
}

/** Gives an object a property whose value is worked out when it is first read. */
export function defineLazily(target: object, name: string, read: () => unknown, enumerable = true): void {
  const set = (value: unknown): unknown => {
    Object.defineProperty(target, name, { value, enumerable, writable: true });
    return value;
  };
  Object.defineProperty(target, name, { get: () => set(read()), set, enumerable, configurable: true });
}
