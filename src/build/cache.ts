import {
  appendFileSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { messageOf, type Problem } from '../diagnostics/problem.js';
import { makePrivateFolder, PRIVATE_FOLDER, putInPlace, temporaryName } from '../fs/private-folder.js';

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
/** A record is a checksum of the rest, the lengths of its id and of its value, the id, and the value. */
const HEADER = 12;
const CHUNK = 1024 * 1024;

/**
 * Values by kind and key, in memory and in `.talc/`. Small ones share one file, since thousands of files would
 * cost more than rendering. A damaged record counts as missing.
 */
export class Cache {
  #values = new Map<string, unknown>();
  /** The values of the build before, in a process that builds many times. */
  #earlierValues = new Map<string, unknown>();
  readonly #stored = new Map<string, Buffer>();
  readonly #added = new Map<string, Buffer>();
  readonly #largeInUse = new Set<string>();
  /** The size of the pack, or Infinity if nothing can be added to it. */
  #packSize = Infinity;
  #hasWarned = false;

  private constructor(
    private readonly root?: string,
    /** Of this Talc. Another may make other values for the same keys. */
    private readonly buildId = '',
    private readonly warn?: (problem: Problem) => void,
  ) {}

  static inMemory(): Cache {
    return new Cache();
  }

  static open(root: string, buildId: string, warn: (problem: Problem) => void): Cache {
    const cache = new Cache(root, buildId, warn);
    cache.#onDisk(() => cache.#readPack(root));
    return cache;
  }

  get<T>(kind: CacheKind<T>, key: string): T | undefined {
    const id = `${kind.name} ${key}`;
    if (kind.isLarge) return this.#getLarge(kind, key);
    let value = (this.#values.get(id) ?? this.#earlierValues.get(id)) as T | undefined;
    if (value === undefined) {
      const bytes = this.#stored.get(id);
      value = bytes && kind.codec?.decode(bytes);
    }
    if (value !== undefined) this.#values.set(id, value);
    return value;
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
    this.#earlierValues = this.#values;
    this.#values = new Map();
    this.#added.clear();
  }

  /** Appends what is new. Once half of the pack is of no more use, it is written afresh. */
  save(): void {
    const { root } = this;
    if (root === undefined) return;
    const inUse = new Map([...this.#stored, ...this.#added].filter(([id]) => this.#values.has(id)));
    if (inUse.size === 0) return;
    this.#onDisk(() => {
      const folder = makePrivateFolder(root);
      if (this.#packSize <= 2 * sizeOf(inUse) + CHUNK && isPlainFile(join(folder, PACK))) {
        appendRecords(join(folder, PACK), this.#added);
      } else {
        const temporary = temporaryName(root, PACK);
        appendRecords(temporary, new Map([[this.buildId, Buffer.alloc(0)], ...inUse]));
        putInPlace(temporary);
        for (const name of FILES_OF_OLDER_RELEASES) rmSync(join(folder, name), { force: true });
      }
    });
    this.#added.clear();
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

  #readPack(root: string): void {
    const path = join(root, PRIVATE_FOLDER, PACK);
    if (!isPlainFolder(join(root, PRIVATE_FOLDER)) || !isPlainFile(path)) return;
    const pack = readFileSync(path);
    // The first record names the Talc that wrote the pack.
    let record = readRecord(pack, 0);
    if (record?.id !== this.buildId) return;
    let end = record.end;
    while ((record = readRecord(pack, end))) {
      this.#stored.set(record.id, record.value);
      end = record.end;
    }
    if (end === pack.length) this.#packSize = end;
  }

  #getLarge<T>(kind: CacheKind<T>, key: string): T | undefined {
    this.keep(kind, key);
    const folder = this.#largeFolder();
    const path = folder && join(folder, largeName(kind, key));
    if (!path || !isPlainFile(path)) return undefined;
    const record = this.#onDisk(() => readRecord(readFileSync(path), 0));
    return record?.id === key ? kind.codec?.decode(record.value) : undefined;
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
      writeFileSync(temporary, Buffer.concat(toRecord(key, bytes)));
      putInPlace(temporary);
    });
  }

  #largeFolder(): string | undefined {
    if (this.root === undefined) return undefined;
    const folder = join(this.root, PRIVATE_FOLDER, LARGE);
    return isPlainFolder(join(this.root, PRIVATE_FOLDER)) && isPlainFolder(folder) ? folder : undefined;
  }

  /** A project on a full or read-only disk builds all the same. */
  #onDisk<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!this.#hasWarned) {
        this.warn?.({
          message: `the cache in ${PRIVATE_FOLDER}/ cannot be used: ${messageOf(error).split('\n')[0]}`,
          remedy: 'The site is built without it. Delete that folder, or pass --no-cache.',
        });
      }
      this.#hasWarned = true;
      return undefined;
    }
  }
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

function sizeOf(records: Map<string, Buffer>): number {
  return [...records].reduce((sum, [id, value]) => sum + HEADER + id.length + value.length, 0);
}

function toRecord(id: string, value: Buffer): Buffer[] {
  const head = Buffer.concat([Buffer.alloc(HEADER), Buffer.from(id)]);
  head.writeUInt32LE(head.length - HEADER, 4);
  head.writeUInt32LE(value.length, 8);
  const checksum = crc32(head.subarray(4));
  head.writeUInt32LE(value.length === 0 ? checksum : crc32(value, checksum), 0);
  return [head, value];
}

function readRecord(bytes: Buffer, start: number): { id: string; value: Buffer; end: number } | undefined {
  if (start + HEADER > bytes.length) return undefined;
  const valueStart = start + HEADER + bytes.readUInt32LE(start + 4);
  const end = valueStart + bytes.readUInt32LE(start + 8);
  if (end > bytes.length || crc32(bytes.subarray(start + 4, end)) !== bytes.readUInt32LE(start))
    return undefined;
  return {
    id: bytes.toString('utf8', start + HEADER, valueStart),
    value: bytes.subarray(valueStart, end),
    end,
  };
}

/** In chunks of whole records, so that two builds that append at once do not cut each other's in half. */
function appendRecords(path: string, records: Map<string, Buffer>): void {
  let chunk: Buffer[] = [];
  let size = 0;
  for (const [id, value] of records) {
    chunk.push(...toRecord(id, value));
    size += value.length;
    if (size < CHUNK) continue;
    appendFileSync(path, Buffer.concat(chunk));
    chunk = [];
    size = 0;
  }
  if (chunk.length > 0) appendFileSync(path, Buffer.concat(chunk));
}
