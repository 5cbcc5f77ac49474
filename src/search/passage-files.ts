// Classes and not closures: a preview lists thousands of these files after each save, and reads none.
import { digest } from '../fs/digest.js';
import type { PostDetails } from './format.js';
import { splitPassages } from './index-text.js';
import type { IndexedPost } from './merge-terms.js';
import { dataScript, type SearchFile } from './search-file.js';

export interface SearchPost extends IndexedPost {
  /** Stays the same when the post is edited. */
  id: string;
  /** The text that `indexText` was given. */
  text(): string;
  details(): Omit<PostDetails, 'title' | 'description'>;
}

/** The files from which a result shows a post's title and the words around a match. */
export function passageFiles(post: SearchPost, number: number): SearchFile[] {
  const passages = new Passages(post);
  const files: SearchFile[] = [];
  for (let index = 0; index < post.header.passages; index++)
    files.push(new PassageFile(`search/posts/${number}-${index}.js`, passages, index));
  return files;
}

/** What the files of one post share. */
class Passages {
  #details?: PostDetails;
  #fingerprint?: string;
  #texts?: Buffer[];

  constructor(private readonly post: SearchPost) {}

  get details(): PostDetails {
    const { post } = this;
    return (this.#details ??= { title: post.title, description: post.description, ...post.details() });
  }

  get fingerprint(): string {
    return (this.#fingerprint ??= digest(this.post.header.textDigest + JSON.stringify(this.details)));
  }

  textAt(index: number): string | undefined {
    // The text is kept from one passage to the next, and no longer.
    const texts = this.#texts ?? splitPassages(Buffer.from(this.post.text()));
    this.#texts = index === texts.length - 1 ? undefined : texts;
    return texts[index]?.toString();
  }
}

class PassageFile implements SearchFile {
  constructor(
    readonly path: string,
    private readonly passages: Passages,
    private readonly index: number,
  ) {}

  fingerprint(): string {
    return this.passages.fingerprint;
  }

  bytes(): Buffer {
    return dataScript({ text: this.passages.textAt(this.index), ...this.passages.details });
  }
}
