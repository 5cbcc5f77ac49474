import { lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, type Problem } from '../diagnostics/problem.js';
import { makePrivateFolder, PRIVATE_FOLDER, putInPlace, temporaryName } from '../fs/private-folder.js';
import {
  appendRecords,
  decodeRecord,
  encodeRecord,
  RecordFile,
  recordSize,
  type StoredRecord,
} from './cache-records.js';

/** A kind of value that can be cached. Its keys must cover all that goes into a value. */
export interface CacheKind<T> {
  name: string;
  /** Without this, values last only as long as the process. */
  codec?: { encode(value: T): Buffer; decode(bytes: Buffer): T };
  /** Each value gets a file of its own, and is not held in memory. Such keys outlive an upgrade of Talc. */
  isLarge?: boolean;
}

const PACK = 'render.cache';
const LARGE = 'large';
const FILES_OF_OLDER_RELEASES = ['html.cache', 'last-build.cache'];
/** Unused records may take up this much, or as much as the used ones, before the pack is written afresh. */
const SLACK = 1024 * 1024;

export interface CacheOptions {
  /** Of this Talc. Another may make other values for the same keys. */
  buildId: string;
  warn: (problem: Problem) => void;
  /** `getLater` may leave a value on disk. The caller must then be able to start over: see `hasFailedLate`. */
  mayDefer?: boolean;
}

/**
 * Values by kind and key, in memory and in `.talc/`. Small ones share one file, since thousands of files would
 * cost more than rendering. A damaged record counts as missing.
 */
export class Cache {
  #values = new Map<string, unknown>();
  /** The values of the build before, in a process that builds many times. */
  #earlierValues = new Map<string, unknown>();
  readonly #stored = new Map<string, StoredRecord>();
  #pack?: RecordFile;
  /** The ids of the records that this process has asked for. */
  readonly #inUse = new Set<string>();
  /** The records in use, once the pack that held them has been replaced. */
  #rescued = new Map<string, Buffer>();
  readonly #added = new Map<string, Buffer>();
  readonly #largeInUse = new Set<string>();
  /** The size of the pack, or Infinity if nothing can be added to it. */
  #packSize = Infinity;
  #saving = Promise.resolve();
  #hasSaved = false;
  #hasWarned = false;
  #servesManyBuilds = false;
  #hasFailedLate = false;

  private constructor(
    private readonly root?: string,
    private readonly options?: CacheOptions,
  ) {}

  static inMemory(): Cache {
    return new Cache();
  }

  static open(root: string, options: CacheOptions): Cache {
    const cache = new Cache(root, options);
    cache.#onDisk(() => cache.#listPack(root));
    return cache;
  }

  get isOnDisk(): boolean {
    return this.root !== undefined;
  }

  /** Whether no build has put anything in it yet. */
  get isEmpty(): boolean {
    return this.#stored.size + this.#earlierValues.size + this.#values.size === 0;
  }

  /** Whether a value of `getLater` turned out to be damaged. */
  get hasFailedLate(): boolean {
    return this.#hasFailedLate;
  }

  /** Whether a value that lives only in memory can be of use again. */
  get servesManyBuilds(): boolean {
    return this.#servesManyBuilds;
  }

  get<T>(kind: CacheKind<T>, key: string): T | undefined {
    const id = `${kind.name} ${key}`;
    if (kind.isLarge) return this.#getLarge(kind, key);
    let value = (this.#values.get(id) ?? this.#earlierValues.get(id)) as T | undefined;
    if (value === undefined) {
      const bytes = this.#readStored(id);
      value = bytes && kind.codec?.decode(bytes);
    }
    if (value !== undefined) this.#values.set(id, value);
    return value;
  }

  /** For a value that a build seldom needs. The function throws if the value is damaged. */
  getLater<T>(kind: CacheKind<T>, key: string): (() => T) | undefined {
    const id = `${kind.name} ${key}`;
    if (!this.options?.mayDefer || !this.#stored.has(id)) {
      const value = this.get(kind, key);
      return value === undefined ? undefined : () => value;
    }
    this.#inUse.add(id);
    return () => {
      const value = this.get(kind, key);
      if (value !== undefined) return value;
      this.#hasFailedLate = true;
      throw new Error(`The cache in ${PRIVATE_FOLDER}/ is damaged`);
    };
  }

  set<T>(kind: CacheKind<T>, key: string, value: T): void {
    const id = `${kind.name} ${key}`;
    if (kind.isLarge) return this.#setLarge(kind, key, value);
    this.#values.set(id, value);
    if (this.root !== undefined && kind.codec) this.#added.set(id, kind.codec.encode(value));
  }

  /** Keeps a large value that this build may never ask for. */
  keep(kind: CacheKind<unknown>, key: string): void {
    this.#largeInUse.add(largeName(kind, key));
  }

  /** For a preview: what the coming build does not ask for is forgotten after it. */
  beginBuild(): void {
    this.#servesManyBuilds = true;
    this.#earlierValues = this.#values;
    this.#values = new Map();
    this.#added.clear();
  }

  /** Never rejects, and ends only after every earlier save, so a caller need wait for its last one alone. */
  save(): Promise<void> {
    return (this.#saving = this.#saving.then(() => this.#saveAdded()));
  }

  /** Appends what is new. Once half of the pack is of no more use, it is written afresh. */
  async #saveAdded(): Promise<void> {
    const { root } = this;
    const added = new Map(this.#added);
    this.#added.clear();
    if (root === undefined || added.size === 0) return;
    const stored = [...this.#stored.values()].filter(({ id }) => this.#inUse.has(id) && !added.has(id));
    try {
      const path = join(makePrivateFolder(root), PACK);
      // A second save in one process adds to the first, whose records are not among the stored ones.
      if (isPlainFile(path) && (this.#hasSaved || this.#packSize <= 2 * sizeOf(stored, added) + SLACK))
        await appendRecords(path, added);
      else await this.#replacePack(root, stored, added);
      this.#hasSaved = true;
    } catch (error) {
      this.#report(error);
    }
  }

  async #replacePack(root: string, stored: StoredRecord[], added: Map<string, Buffer>): Promise<void> {
    const rescued = new Map<string, Buffer>();
    for (const { id } of stored) {
      const bytes = this.#readStored(id);
      if (bytes) rescued.set(id, bytes);
    }
    this.#rescued = rescued;
    const temporary = temporaryName(root, PACK);
    const header = [this.options?.buildId ?? '', Buffer.alloc(0)] as const;
    await appendRecords(temporary, new Map([header, ...rescued, ...added]));
    this.#stored.clear();
    putInPlace(temporary);
    for (const name of FILES_OF_OLDER_RELEASES) rmSync(join(root, PRIVATE_FOLDER, name), { force: true });
  }

  /** Deletes the large values that were neither used nor kept. */
  prune(): void {
    const folder = this.#largeFolder();
    if (folder === undefined) return;
    this.#onDisk(() => {
      for (const name of readdirSync(folder))
        if (!this.#largeInUse.has(name)) rmSync(join(folder, name), { force: true, recursive: true });
    });
  }

  #listPack(root: string): void {
    const path = join(root, PRIVATE_FOLDER, PACK);
    if (!isPlainFolder(join(root, PRIVATE_FOLDER)) || !isPlainFile(path)) return;
    const pack = new RecordFile(path);
    const { records, isWhole } = pack.list();
    // The first record names the Talc that wrote the pack.
    const [first] = records;
    if (!first || first.id !== this.options?.buildId || !pack.read(first)) return;
    this.#pack = pack;
    for (const record of records) this.#stored.set(record.id, record);
    if (isWhole) this.#packSize = records.at(-1)?.end ?? 0;
  }

  #readStored(id: string): Buffer | undefined {
    const record = this.#stored.get(id);
    const bytes = this.#rescued.get(id) ?? (record && this.#onDisk(() => this.#pack?.read(record)));
    if (bytes) this.#inUse.add(id);
    return bytes;
  }

  #getLarge<T>(kind: CacheKind<T>, key: string): T | undefined {
    this.keep(kind, key);
    const folder = this.#largeFolder();
    const path = folder && join(folder, largeName(kind, key));
    if (!path || !isPlainFile(path)) return undefined;
    const bytes = this.#onDisk(() => decodeRecord(readFileSync(path), key));
    return bytes && kind.codec?.decode(bytes);
  }

  #setLarge<T>(kind: CacheKind<T>, key: string, value: T): void {
    const { root } = this;
    const bytes = kind.codec?.encode(value);
    if (root === undefined || !bytes) return;
    this.keep(kind, key);
    this.#onDisk(() => {
      mkdirSync(join(makePrivateFolder(root), LARGE), { recursive: true });
      if (this.#largeFolder() === undefined) throw new Error(`${LARGE} is not a plain folder`);
      const temporary = temporaryName(root, join(LARGE, largeName(kind, key)));
      writeFileSync(temporary, Buffer.concat(encodeRecord(key, bytes)));
      putInPlace(temporary);
    });
  }

  #largeFolder(): string | undefined {
    if (this.root === undefined) return undefined;
    const folder = join(this.root, PRIVATE_FOLDER, LARGE);
    return isPlainFolder(join(this.root, PRIVATE_FOLDER)) && isPlainFolder(folder) ? folder : undefined;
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
    this.options?.warn({
      message: `the cache in ${PRIVATE_FOLDER}/ cannot be used: ${messageOf(error).split('\n')[0]}`,
      remedy: 'The site is built without it. Delete that folder, or pass --no-cache.',
    });
  }
}

function sizeOf(stored: StoredRecord[], added: Map<string, Buffer>): number {
  return (
    stored.reduce((sum, { start, end }) => sum + end - start, 0) +
    [...added].reduce((sum, [id, value]) => sum + recordSize(id, value), 0)
  );
}

function largeName(kind: CacheKind<unknown>, key: string): string {
  // Hexadecimal, since a file system may ignore case.
  return `${kind.name}-${Buffer.from(key).toString('hex').slice(0, 200)}`;
}

function isPlainFile(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false })?.isFile() === true;
}

function isPlainFolder(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false })?.isDirectory() === true;
}
