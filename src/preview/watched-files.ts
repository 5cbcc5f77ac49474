import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { isUnder } from '../fs/paths.js';
import { diskFiles, type ProjectFiles } from '../fs/project-files.js';

/** The files on disk, for a preview. It is told of every change, so it need not look at each post again. */
export class WatchedFiles {
  readonly #stamps = new Map<string, string>();

  readonly #root: string;

  constructor(root: string) {
    this.#root = realpathSync.native(root);
  }

  /** An empty path stands for any change. */
  noteChange(changed: string): void {
    for (const path of this.#stamps.keys()) if (isUnder(changed || '.', path)) this.#stamps.delete(path);
  }

  /** For one build. */
  view(): ProjectFiles {
    const disk = diskFiles(this.#root);
    const stamp = (path: string): string | undefined => {
      const known = this.#stamps.get(path);
      if (known !== undefined) return known;
      const found = disk.stamp?.(path);
      if (found !== undefined && this.#isWatched(path)) this.#stamps.set(path, found);
      return found;
    };
    return { ...disk, stamp };
  }

  /** A change to a file behind a link is told under another path. */
  #isWatched(path: string): boolean {
    const whole = join(this.#root, path);
    return existsSync(whole) && realpathSync.native(whole) === whole;
  }
}
