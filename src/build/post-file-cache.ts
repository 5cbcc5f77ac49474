// Reading every post is a fifth of a large site's rebuild. So the cache keeps each file's front matter with the
// file's stamp, and the body of a file with that stamp is read only if something asks for its text.
import { parseEncoded, readEncoded } from '../content/encoded-prose.js';
import { INCLUDE_MARKERS } from '../content/expand-includes.js';
import { parseFile, toParsedFile, type ParsedFile } from '../content/parse-file.js';
import type { EncodedText, PostSource } from '../content/post.js';
import { TalcError } from '../diagnostics/problem.js';
import type { ProjectFiles } from '../fs/project-files.js';
import type { Warn } from '../fs/read-text.js';
import { SHORTCODE_MARKERS } from '../shortcodes/parse-shortcodes.js';
import type { Cache, CacheKind } from './cache.js';

/** What a build asks of every body. */
export const MARKERS = [...INCLUDE_MARKERS, ...SHORTCODE_MARKERS];

/** All that a build needs of a post's file while its body is in the cache. A new file's stamp is empty. */
export type KnownFile = [stamp: string, head: string, digest: string, markers: string[]];

const KNOWN_FILES: CacheKind<Map<string, KnownFile>> = {
  name: 'post files',
  codec: {
    encode: (files) => Buffer.from(JSON.stringify([...files])),
    decode: (bytes) => new Map(JSON.parse(bytes.toString()) as [string, KnownFile][]),
  },
};

export class PostFileCache {
  readonly #before?: Map<string, KnownFile>;
  readonly #now = new Map<string, KnownFile>();
  #hasNewFiles = false;

  constructor(
    private readonly files: ProjectFiles,
    private readonly cache: Cache,
  ) {
    // A preview keeps whole posts, and may ask for a body long after its file has changed.
    if (cache.isOnDisk && !cache.servesManyBuilds) this.#before = cache.get(KNOWN_FILES, '') ?? new Map();
  }

  /** Takes a file that this build has read already. Its stamp is not checked again. */
  add(path: string, file: KnownFile): void {
    if (this.cache.servesManyBuilds) return;
    this.#now.set(path, file);
    this.#hasNewFiles = true;
  }

  parse(source: PostSource, warn: Warn): ParsedFile {
    const { path } = source;
    const justRead = this.#now.get(path);
    const needsStamp = !justRead && this.#before && path === source.metadataPath;
    const stamp = needsStamp ? this.files.stamp?.(path) : undefined;
    const before = this.#before?.get(path);
    const known = justRead ?? (before?.[0] === stamp ? before : undefined);
    const unread = known && parseEncoded(new UnreadText(this.files, path, known), path);
    if (unread) {
      this.#now.set(path, known);
      return toParsedFile({ format: 'yaml', ...unread });
    }
    const parsed = parseFile(this.files, source, warn);
    const text = parsed.prose.encoded;
    if (stamp && text) {
      this.#now.set(path, [stamp, text.head, text.digest, MARKERS.filter((marker) => text.has(marker))]);
      this.#hasNewFiles = true;
    }
    return parsed;
  }

  save(): void {
    if (this.#hasNewFiles) this.cache.set(KNOWN_FILES, '', this.#now);
  }
}

class UnreadText implements EncodedText {
  readonly head: string;
  readonly digest: string;
  readonly #markers: string[];
  #bytes?: Buffer;

  constructor(
    private readonly files: ProjectFiles,
    private readonly path: string,
    known: KnownFile,
  ) {
    [, this.head, this.digest, this.#markers] = known;
  }

  get bytes(): Buffer {
    return (this.#bytes ??= this.#read());
  }

  has(text: string): boolean {
    return MARKERS.includes(text) ? this.#markers.includes(text) : this.bytes.includes(text);
  }

  #read(): Buffer {
    const { files, path } = this;
    const bytes = files.read(path);
    const text = bytes && readEncoded(bytes, path)?.prose.encoded;
    if (text?.digest === this.digest) return text.bytes;
    throw new TalcError({ file: path, message: 'was changed during the build', remedy: 'Build again.' });
  }
}
