import { statSync } from 'node:fs';
import { fileStamp } from '../../fs/file-stamp.js';
import type { Post, PostSource } from '../../content/post.js';
import type { Problem } from '../../diagnostics/problem.js';
import type { Body } from '../site.js';

export interface Loaded {
  post: Post | undefined;
  warnings: Problem[];
}

/** What a long-running preview keeps from one plan to the next. It holds for one config. */
export class Memo {
  readonly bodies = new WeakMap<Post, Body>();
  readonly #posts = new Map<string, Loaded & { stamp: string }>();

  constructor(private readonly root: string) {}

  get isEmpty(): boolean {
    return this.#posts.size === 0;
  }

  /** The same post object for as long as its files are untouched. */
  post(source: PostSource, load: () => Loaded): Loaded {
    const stamp =
      this.#stamp(source.path) +
      (source.metadataPath === source.path ? '' : this.#stamp(source.metadataPath));
    const known = this.#posts.get(source.path);
    if (known?.stamp === stamp) return known;
    const loaded = load();
    this.#posts.set(source.path, { ...loaded, stamp });
    return loaded;
  }

  #stamp(path: string): string {
    return `${fileStamp(statSync(`${this.root}/${path}`, { throwIfNoEntry: false }))} `;
  }
}
