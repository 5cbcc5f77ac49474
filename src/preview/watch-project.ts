import { lstatSync, readdirSync, watch, type FSWatcher } from 'node:fs';
import { platform } from 'node:os';
import { join } from 'node:path';
import { isUnder, toPosix } from '../fs/paths.js';

/**
 * Calls back on any change below a directory. One watch a folder, where chokidar takes one a file, which a
 * large blog does not have to spare. Gives the function that stops it.
 */
export function watchProject(
  root: string,
  isIgnored: (path: string) => boolean,
  onChange: (path: string) => void,
): () => void {
  if (platform() === 'darwin' || platform() === 'win32') {
    const whole = watch(
      root,
      { recursive: true },
      (_, name) => (name && isIgnored(toPosix(name))) || onChange(toPosix(name ?? '')),
    ).on('error', () => onChange(''));
    return () => whole.close();
  }

  const watchers = new Map<string, FSWatcher>();
  const drop = (folder: string): void => {
    for (const [path, watcher] of watchers)
      if (isUnder(folder, path) && watchers.delete(path)) watcher.close();
  };
  const child = (folder: string, name: string): string => (folder === '.' ? name : `${folder}/${name}`);

  function add(folder: string): void {
    try {
      if (!lstatSync(join(root, folder)).isDirectory()) return;
      watchers.set(
        folder,
        watch(join(root, folder), (_, name) => changed(child(folder, name ?? ''))).on('error', () =>
          onChange(''),
        ),
      );
      for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
        if (entry.isDirectory() && !isIgnored(child(folder, entry.name))) add(child(folder, entry.name));
      }
    } catch (error) {
      // Gone again already, as happens during a branch switch.
      if (!['ENOENT', 'ENOTDIR', 'EACCES'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    }
  }

  function changed(path: string): void {
    if (isIgnored(path)) return;
    // A folder that was replaced is a new folder, which the old watch does not see.
    if (watchers.has(path)) drop(path);
    add(path);
    onChange(path);
  }

  add('.');
  return () => drop('.');
}
