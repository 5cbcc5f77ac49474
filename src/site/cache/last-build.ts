import { lstatSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { digest, DIGEST_LENGTH } from '../../files/digest.js';
import { fileStamp } from '../../files/file-stamp.js';
import { makePrivateFolder, putInPlace, temporaryName } from '../../files/private-folder.js';
import { release } from '../../files/release.js';
import type { Outline } from '../../post/post.js';
import type { PackNotes } from './html-pack.js';

const FILE = 'last-build.cache';

interface Notes {
  buildId: string;
  posts: Record<string, [stamp: string, outline: Outline]>;
  /** For each built file, a digest of what went into it and the stamp that it then had. */
  outputs: Record<string, string>;
  pack?: PackNotes;
}

/**
 * What the last build saw, so that this one need not open a file whose stamp is the same. It only saves
 * reading: where stamps differ, as after a fresh checkout, contents are compared instead.
 */
export class LastBuild {
  readonly before: Notes;
  readonly now: Notes;

  private constructor(
    private readonly root: string,
    path: string,
    /** By the file system's own clock. */
    private readonly startedAt: number,
  ) {
    const empty = (): Notes => ({ buildId: release().buildId, posts: {}, outputs: {} });
    this.now = empty();
    const text = lstatSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, 'utf8') : '';
    const json = text.slice(DIGEST_LENGTH);
    const notes = text.startsWith(digest(json)) ? (JSON.parse(json) as Notes) : undefined;
    this.before = notes?.buildId === this.now.buildId ? notes : empty();
  }

  /** Undefined where the project cannot be written to. */
  static open(root: string): LastBuild | undefined {
    try {
      const folder = makePrivateFolder(root);
      utimesSync(folder, 0, statSync(folder).mtime);
      return new LastBuild(root, join(folder, FILE), statSync(folder).ctimeMs);
    } catch {
      return undefined;
    }
  }

  /** Empty for a file so new that a second write could still get the same stamp. */
  stampOf(path: string): string {
    const stats = statSync(`${this.root}/${path}`, { throwIfNoEntry: false });
    return stats && stats.ctimeMs < this.startedAt ? fileStamp(stats) : '';
  }

  /** Reads a post through `read`, which is given the outline if the file is untouched. */
  post<T extends { post?: { prose: { outline?: Outline } } }>(path: string, read: (known?: Outline) => T): T {
    const stamp = this.stampOf(path);
    const known = this.before.posts[path];
    const result = read(stamp && known?.[0] === stamp ? known[1] : undefined);
    const outline = result.post?.prose.outline;
    if (stamp && outline) this.now.posts[path] = [stamp, outline];
    return result;
  }

  save(pack: PackNotes | undefined): void {
    const json = JSON.stringify({ ...this.now, pack });
    try {
      const temporary = temporaryName(this.root, FILE);
      writeFileSync(temporary, digest(json) + json);
      putInPlace(temporary);
    } catch {
      // The next build reads a little more.
    }
  }
}
