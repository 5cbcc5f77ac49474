import { messageOf, TalcError, type Problem } from '../../diagnostics/problem.js';
import { PRIVATE_FOLDER } from '../../fs/private-folder.js';
import { LargeFiles } from './large-files.js';
import { Pack } from './pack.js';

/** A kind of value that can be cached. Its keys must cover all that goes into a value. */
export type CacheKind<T> = { name: string } & (
  | { storage: 'memory' }
  /** Plain data, one value for each post or page. All of a kind share one record of the pack. */
  | { storage: 'table' }
  /** A record of the pack for each value. */
  | { storage: 'record'; codec: Codec<T> }
  /** A file for each value, which is not held in memory. Such keys outlive an upgrade of Talc. */
  | { storage: 'file'; codec: Codec<T> }
);

interface Codec<T> {
  encode(value: T): Buffer;
  decode(bytes: Buffer): T;
}

export const AS_BYTES: Codec<Buffer> = { encode: (bytes) => bytes, decode: (bytes) => bytes };

export interface CacheOptions {
  /** Of this Talc. Another may make other values for the same keys. */
  buildId: string;
  warn: (problem: Problem) => void;
}

/** By the name of a kind, and then by key. */
type Values = Map<string, Map<string, unknown>>;

/** Values by kind and key, in memory and in `.talc/`. A damaged one counts as missing. */
export class Cache {
  #values: Values = new Map();
  /** The values of the build before, in a process that builds many times. */
  #earlierValues: Values = new Map();
  readonly #storedTables: Values = new Map();
  readonly #changedTables = new Set<string>();
  #added = new Map<string, Buffer>();
  #saving = Promise.resolve();
  #hasWarned = false;
  #servesManyBuilds = false;

  private constructor(
    private readonly pack?: Pack,
    private readonly largeFiles?: LargeFiles,
    private readonly warn?: CacheOptions['warn'],
  ) {}

  static inMemory(): Cache {
    return new Cache();
  }

  static open(root: string, { buildId, warn }: CacheOptions): Cache {
    const pack = new Pack(root, buildId);
    const cache = new Cache(pack, new LargeFiles(root), warn);
    cache.#onDisk(() => pack.open());
    return cache;
  }

  /** Whether no build has put anything in it yet. */
  get isEmpty(): boolean {
    return (this.pack?.isEmpty ?? true) && this.#earlierValues.size + this.#values.size === 0;
  }

  /** Whether a value that lives only in memory can be of use again. */
  get servesManyBuilds(): boolean {
    return this.#servesManyBuilds;
  }

  get<T>(kind: CacheKind<T>, key: string): T | undefined {
    if (kind.storage === 'file') {
      const bytes = this.#onDisk(() => this.largeFiles?.read(kind.name, key));
      return bytes && kind.codec.decode(bytes);
    }
    const known = this.#values.get(kind.name)?.get(key);
    if (known !== undefined) return known as T;
    const found = this.#earlierValues.get(kind.name)?.get(key) ?? this.#readStored(kind, key);
    if (found !== undefined) this.#valuesOf(kind.name).set(key, found);
    return found as T | undefined;
  }

  /** Like `get`, for a record that a build seldom needs: it is checked now, and stays on disk until it is called for. */
  getLater<T>(kind: CacheKind<T>, key: string): (() => T) | undefined {
    // A preview outlasts the pack, which any build may replace.
    const mayWait = !this.#servesManyBuilds && this.#onDisk(() => this.pack?.has(recordId(kind, key)));
    if (!mayWait) {
      const value = this.get(kind, key);
      return value === undefined ? undefined : () => value;
    }
    return () => {
      const value = this.get(kind, key);
      if (value !== undefined) return value;
      const message = `the cache in ${PRIVATE_FOLDER}/ was changed during the build`;
      throw new TalcError({ message, remedy: 'Build again.' });
    };
  }

  set<T>(kind: CacheKind<T>, key: string, value: T): void {
    if (kind.storage === 'file') {
      this.#onDisk(() => this.largeFiles?.write(kind.name, key, kind.codec.encode(value)));
      return;
    }
    this.#valuesOf(kind.name).set(key, value);
    if (!this.pack) return;
    if (kind.storage === 'table') this.#changedTables.add(kind.name);
    if (kind.storage === 'record') this.#added.set(recordId(kind, key), kind.codec.encode(value));
  }

  /** Keeps a value's file, which this build may never ask for. */
  keep(kind: CacheKind<unknown>, key: string): void {
    this.largeFiles?.keep(kind.name, key);
  }

  /** Deletes the files that were neither used nor kept. */
  prune(): void {
    this.#onDisk(() => this.largeFiles?.prune());
  }

  /** For a preview: what the coming build does not ask for is forgotten after it. */
  beginBuild(): void {
    this.#servesManyBuilds = true;
    this.#earlierValues = this.#values;
    this.#values = new Map();
    this.#added.clear();
    this.#changedTables.clear();
  }

  /** Never rejects, and ends only after every earlier save, so a caller need wait for its last one alone. */
  save(): Promise<void> {
    this.#saving = this.#saving.then(() => this.#saveAdded());
    return this.#saving;
  }

  /** Saves, and closes the pack's file. */
  async close(): Promise<void> {
    await this.save();
    this.pack?.close();
  }

  /** A table keeps only the values that this build has used. */
  async #saveAdded(): Promise<void> {
    const added = this.#added;
    this.#added = new Map();
    for (const name of this.#changedTables)
      added.set(name, Buffer.from(JSON.stringify([...this.#valuesOf(name)])));
    this.#changedTables.clear();
    if (added.size > 0) await this.pack?.add(added).catch((error) => this.#report(error));
  }

  #valuesOf(name: string): Map<string, unknown> {
    let values = this.#values.get(name);
    if (!values) {
      values = new Map();
      this.#values.set(name, values);
    }
    return values;
  }

  #readStored(kind: CacheKind<unknown>, key: string): unknown {
    if (kind.storage === 'table') return this.#storedTable(kind.name).get(key);
    if (kind.storage !== 'record') return undefined;
    const bytes = this.#onDisk(() => this.pack?.read(recordId(kind, key)));
    return bytes && kind.codec.decode(bytes);
  }

  #storedTable(name: string): Map<string, unknown> {
    let table = this.#storedTables.get(name);
    if (!table) {
      const json = this.#onDisk(() => this.pack?.read(name))?.toString() ?? '[]';
      table = new Map(JSON.parse(json) as [string, unknown][]);
      this.#storedTables.set(name, table);
    }
    return table;
  }

  #onDisk<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.#report(error);
      return undefined;
    }
  }

  /** A project on a full or read-only disk builds all the same. */
  #report(error: unknown): void {
    if (this.#hasWarned) return;
    this.#hasWarned = true;
    this.warn?.({
      message: `the cache in ${PRIVATE_FOLDER}/ cannot be used: ${messageOf(error).split('\n')[0]}`,
      remedy: 'The site is built without it. Delete that folder, or pass --no-cache.',
    });
  }
}

function recordId(kind: CacheKind<unknown>, key: string): string {
  return `${kind.name} ${key}`;
}
