import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { TalcError } from '../../diagnostics/problem.js';
import { foldersAbove, foldPath } from '../../fs/paths.js';
import { MANIFEST, manifestText, readManifest } from './manifest.js';

/** What is in the built directory now. */
export class PreviousSite {
  readonly stale: string[];
  readonly #staleFolded: Set<string>;
  readonly #isPlainFolder = new Map<string, boolean | undefined>();

  constructor(
    private readonly directory: string,
    private readonly paths: string[],
  ) {
    const wanted = new Set(paths);
    this.stale = readManifest(directory).filter(
      (path) => !wanted.has(path) && this.#obstacle(path) === undefined && this.#stat(path)?.isFile(),
    );
    this.#staleFolded = new Set(this.stale.map(foldPath));
  }

  /** What is at a path that the new site needs; undefined if nothing is, or soon will be. */
  inspect(path: string): Stats | undefined {
    const obstacle = this.#obstacle(path);
    if (obstacle !== undefined) {
      return this.stale.includes(obstacle)
        ? undefined
        : this.#refuse(obstacle, 'is a file or a link, where the site needs a folder');
    }
    const stats = this.#stat(path);
    // Where case is ignored, photo.png finds the stale Photo.png, which is about to be removed.
    if (!stats?.isDirectory()) return this.#staleFolded.has(foldPath(path)) ? undefined : stats;
    const inside = readdirSync(join(this.directory, path), { recursive: true, withFileTypes: true }).filter(
      (entry) => !entry.isDirectory(),
    );
    const isOurs =
      inside.length > 0 && inside.length === this.stale.filter((each) => each.startsWith(`${path}/`)).length;
    return isOurs ? undefined : this.#refuse(path, 'is a folder, where the site needs a file');
  }

  holds(path: string, stats: Stats, bytes: Buffer): boolean {
    const isSameSize = stats.isFile() && stats.size === bytes.length;
    return isSameSize && readFileSync(`${this.directory}/${path}`).equals(bytes);
  }

  replace(staging: string, staged: string[]): void {
    // Old and new files are both on record until the end, so a build killed here orphans none.
    this.#record(staging, [...this.paths, ...this.stale]);
    for (const path of this.stale) this.#remove(path);
    for (const path of staged) {
      const target = join(this.directory, path);
      if (path.includes('/')) mkdirSync(dirname(target), { recursive: true });
      renameSync(join(staging, path), target);
    }
    if (this.stale.length > 0) this.#record(staging, this.paths);
  }

  #record(staging: string, paths: string[]): void {
    const text = manifestText(paths);
    const stats = this.inspect(MANIFEST);
    if (stats && this.holds(MANIFEST, stats, Buffer.from(text))) return;
    writeFileSync(join(staging, MANIFEST), text);
    renameSync(join(staging, MANIFEST), join(this.directory, MANIFEST));
  }

  #remove(path: string): void {
    rmSync(join(this.directory, path), { force: true });
    for (const folder of foldersAbove(path).reverse()) {
      const target = join(this.directory, folder);
      if (existsSync(target) && readdirSync(target).length === 0) rmdirSync(target);
    }
  }

  /** The first thing on the way to a path that is not a plain folder. Through a link, a write could go anywhere. */
  #obstacle(path: string): string | undefined {
    return foldersAbove(path).find((folder) => {
      if (!this.#isPlainFolder.has(folder))
        this.#isPlainFolder.set(folder, this.#stat(folder)?.isDirectory());
      return this.#isPlainFolder.get(folder) === false;
    });
  }

  #stat(path: string): Stats | undefined {
    return lstatSync(`${this.directory}/${path}`, { throwIfNoEntry: false });
  }

  #refuse(path: string, fault: string): never {
    throw new TalcError({
      message: `${path} in the built directory ${fault}`,
      remedy: 'Move it away, or delete it.',
    });
  }
}
