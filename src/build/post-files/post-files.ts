// Reading and decoding every post is a fifth of a large site's rebuild. So the cache keeps each file's front matter
// with the file's stamp, and a file that still has that stamp is read only if something asks for its text.
import { yamlFormat } from '../../content/formats/yaml.js';
import { parseFile, toParsedFile, type ParsedFile } from '../../content/parse-file.js';
import type { Post, PostSource } from '../../content/post.js';
import { postOfFile } from '../../content/read-post.js';
import { TalcError, type Problem } from '../../diagnostics/problem.js';
import { readTextBytes, type Warn } from '../../fs/read-text.js';
import type { CacheKind } from '../cache/cache.js';
import type { Build } from '../site.js';
import { EncodedProse, MARKERS } from './encoded-prose.js';
import { splitFile, type FileFacts } from './split-file.js';

export interface ReadPost {
  /** Undefined for a file with no metadata. */
  post?: Post;
  warnings: Problem[];
}

export interface StampedFacts extends FileFacts {
  /** Undefined for a file that is too new to have one. */
  stamp?: string;
}

const FACTS: CacheKind<StampedFacts> = { name: 'post files', storage: 'table' };
/** A preview keeps whole posts. It cannot leave a body unread, since it may ask for one after its file has changed. */
const POSTS: CacheKind<ReadPost & { inputs: string }> = {
  name: 'post',
  storage: 'memory',
};

/** By path, the posts that a build has read ahead, or what was wrong with them. */
type ReadAhead = Map<string, { facts: StampedFacts; result: ReadPost | TalcError }>;

const readAhead = new WeakMap<Build, ReadAhead>();

/** Reads the posts of one build. */
export class PostFiles {
  readonly #readAhead: ReadAhead;

  constructor(private readonly build: Build) {
    this.#readAhead = readAhead.get(build) ?? (new Map() as ReadAhead);
    readAhead.set(build, this.#readAhead);
  }

  /** Takes a file that another thread has just read. This build does not look at it again. */
  note(source: PostSource, facts: StampedFacts): void {
    if (this.build.cache.servesManyBuilds) return;
    try {
      this.#readAhead.set(source.path, { facts, result: this.#readFile(source, facts) });
    } catch (error) {
      if (!(error instanceof TalcError)) throw error;
      this.#readAhead.set(source.path, { facts, result: error });
    }
  }

  read(source: PostSource): ReadPost {
    const { cache, config, files } = this.build;
    const noted = this.#readAhead.get(source.path);
    if (noted) {
      // Not in `note`: the cache is saved often meanwhile, and each save would write the whole table again.
      cache.set(FACTS, source.path, noted.facts);
      if (noted.result instanceof TalcError) throw noted.result;
      return noted.result;
    }
    if (!cache.servesManyBuilds) return this.#readFile(source);
    const { path, metadataPath, name, folder } = source;
    const stamps = [files.stamp?.(path), metadataPath === path ? path : files.stamp?.(metadataPath)];
    const inputs = [...stamps, name, folder, config.timeZone, files.encoding].join('\0');
    const known = cache.get(POSTS, path);
    if (known?.inputs === inputs && !stamps.includes(undefined)) return known;
    const read = { inputs, ...this.#readFile(source) };
    cache.set(POSTS, path, read);
    return read;
  }

  #readFile(source: PostSource, justRead?: FileFacts): ReadPost {
    const { config, dialect } = this.build;
    const warnings: Problem[] = [];
    const parsed = this.#parse(source, (problem) => warnings.push(problem), justRead);
    return { post: postOfFile(source, parsed, config.timeZone, dialect?.readMetadata), warnings };
  }

  #parse(source: PostSource, warn: Warn, justRead?: FileFacts): ParsedFile {
    const { files, cache } = this.build;
    const { path, metadataPath } = source;
    if (metadataPath !== path) return parseFile(files, source, warn);
    const stamp = justRead || cache.servesManyBuilds ? undefined : files.stamp?.(path);
    const stored = stamp ? cache.get(FACTS, path) : undefined;
    const known = justRead ?? (stored?.stamp === stamp ? stored : undefined);
    if (known) return parseHead(this.#unread(path, known), path) ?? parseFile(files, source, warn);

    const bytes = readTextBytes(files, path);
    const parts = bytes && splitFile(bytes, MARKERS);
    if (parts && stamp) cache.set(FACTS, path, { stamp, ...parts.facts });
    const parsed = parts && parseHead(new EncodedProse(parts.facts, () => parts.body), path);
    return parsed ?? parseFile(files, source, warn, bytes);
  }

  #unread(path: string, facts: FileFacts): EncodedProse {
    return new EncodedProse(facts, () => {
      const bytes = this.build.files.read(path);
      const parts = bytes && splitFile(bytes, []);
      if (parts?.facts.digest === facts.digest) return parts.body;
      throw new TalcError({ file: path, message: 'was changed during the build', remedy: 'Build again.' });
    });
  }
}

/** Undefined if the metadata turns out to end elsewhere. */
function parseHead(prose: EncodedProse, path: string): ParsedFile | undefined {
  const metadata = yamlFormat.read(prose.facts.head, path);
  return metadata?.body === ''
    ? toParsedFile({ format: 'yaml', entries: metadata.entries, prose })
    : undefined;
}
