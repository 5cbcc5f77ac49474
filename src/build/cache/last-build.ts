import { lstatSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileStamp } from '../../fs/file-stamp.js';
import { makePrivateFolder, putInPlace, temporaryName } from '../../fs/private-folder.js';
import { release } from '../../fs/release.js';
import type { Outline } from '../../content/post.js';
import type { PackNotes } from './html-pack.js';
import { decodeNotes, encodeNotes, type Notes, type OutputNote, type PostNote } from './notes.js';

const FILE = 'last-build.cache';

/**
 * What the last build saw, so that this one need not open a file whose stamp is the same. It only saves
 * reading: where stamps differ, as after a fresh checkout, contents are compared instead.
 */
export class LastBuild {
  readonly pack?: PackNotes;
  readonly #now: Notes = { buildId: release().buildId, posts: [], outputs: [] };
  readonly #posts = new Map<string, PostNote>();
  readonly #outputs = new Map<string, OutputNote>();

  private constructor(
    private readonly root: string,
    bytes: Buffer,
    /** By the file system's own clock. */
    private readonly startedAt: number,
  ) {
    const notes = decodeNotes(bytes);
    const { posts = [], outputs = [], pack } = notes?.buildId === this.#now.buildId ? notes : {};
    for (const note of posts) this.#posts.set(note[0], note);
    for (const note of outputs) this.#outputs.set(note[0], note);
    this.pack = pack;
  }

  /** Undefined where the project cannot be written to. */
  static open(root: string): LastBuild | undefined {
    try {
      const folder = makePrivateFolder(root);
      utimesSync(folder, 0, statSync(folder).mtime);
      const path = join(folder, FILE);
      const bytes = lstatSync(path, { throwIfNoEntry: false })?.isFile()
        ? readFileSync(path)
        : Buffer.alloc(0);
      return new LastBuild(root, bytes, statSync(folder).ctimeMs);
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
    const [note, stamp] = [this.#posts.get(path), this.stampOf(path)];
    if (note?.[1] === stamp) {
      this.#now.posts.push(note);
      return read(JSON.parse(note[2]) as Outline);
    }
    const result = read();
    const outline = result.post?.prose.outline;
    if (stamp && outline) this.#now.posts.push([path, stamp, JSON.stringify(outline)]);
    return result;
  }

  /** Whether a built file is untouched since it was written with that signature. */
  vouchesFor(path: string, stamp: string, signature: string): boolean {
    const note = this.#outputs.get(path);
    return note?.[1] === stamp && note[2] === signature;
  }

  noteOutput(path: string, stamp: string, signature: string): void {
    this.#now.outputs.push([path, stamp, signature]);
  }

  save(pack: PackNotes | undefined): void {
    try {
      const temporary = temporaryName(this.root, FILE);
      writeFileSync(temporary, encodeNotes({ ...this.#now, pack }));
      putInPlace(temporary);
    } catch {
      // The next build reads a little more.
    }
  }
}
