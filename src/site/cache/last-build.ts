import { lstatSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { digest, DIGEST_LENGTH } from '../../files/digest.js';
import { fileStamp } from '../../files/file-stamp.js';
import { makePrivateFolder, putInPlace, temporaryName } from '../../files/private-folder.js';
import { release } from '../../files/release.js';
import type { Outline } from '../../post/post.js';
import type { PackNotes } from './html-pack.js';

const FILE = 'last-build.cache';

type PostNote = [stamp: string, head: string, digest: string, mayInclude: boolean];

interface Notes {
  posts: Map<string, PostNote>;
  /** For each built file, a digest of what went into it and the stamp that it then had. */
  outputs: Map<string, string>;
  pack?: PackNotes;
}

/** Lists, since JSON is slow with an object of thousands of keys. */
type Stored = [
  buildId: string,
  posts: [string, PostNote][],
  outputs: [string, string][],
  pack: PackNotes | null,
];

/**
 * What the last build saw, so that this one need not open a file whose stamp is the same. It only saves
 * reading: where stamps differ, as after a fresh checkout, contents are compared instead.
 */
export class LastBuild {
  readonly before: Notes;
  readonly now: Notes = { posts: new Map(), outputs: new Map() };
  readonly #buildId = release().buildId;

  private constructor(
    private readonly root: string,
    path: string,
    /** By the file system's own clock. */
    private readonly startedAt: number,
  ) {
    const text = lstatSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path) : Buffer.alloc(0);
    const json = text.subarray(DIGEST_LENGTH);
    const stored =
      text.toString('latin1', 0, DIGEST_LENGTH) === digest(json)
        ? (JSON.parse(json.toString()) as Stored)
        : undefined;
    const [, posts, outputs, pack] = stored?.[0] === this.#buildId ? stored : [];
    this.before = { posts: new Map(posts), outputs: new Map(outputs), pack: pack ?? undefined };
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
    const known = this.before.posts.get(path);
    const result = read(
      stamp && known?.[0] === stamp ? { head: known[1], digest: known[2], mayInclude: known[3] } : undefined,
    );
    const outline = result.post?.prose.outline;
    if (stamp && outline) this.now.posts.set(path, [stamp, outline.head, outline.digest, outline.mayInclude]);
    return result;
  }

  save(pack: PackNotes | undefined): void {
    const json = Buffer.from(
      JSON.stringify([
        this.#buildId,
        [...this.now.posts],
        [...this.now.outputs],
        pack ?? null,
      ] satisfies Stored),
    );
    try {
      const temporary = temporaryName(this.root, FILE);
      writeFileSync(temporary, Buffer.concat([Buffer.from(digest(json)), json]));
      putInPlace(temporary);
    } catch {
      // The next build reads a little more.
    }
  }
}
