import { rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  isPlainFile,
  isPlainFolder,
  makePrivateFolder,
  PRIVATE_FOLDER,
  putInPlace,
  temporaryName,
} from '../../fs/private-folder.js';
import { appendRecords, RecordFile, recordSize, type StoredRecord } from './records.js';

const PACK = 'render.cache';
const FILES_OF_OLDER_RELEASES = ['html.cache', 'last-build.cache'];
/** Unused records may take up this much, or as much as the used ones, before the pack is written afresh. */
const SLACK = 1024 * 1024;

/** The one file that holds the cache's records, since thousands of files would cost more than rendering. */
export class Pack {
  readonly #path: string;
  readonly #file: RecordFile;
  readonly #stored = new Map<string, StoredRecord>();
  /** The records that this process has asked for, and found sound. */
  readonly #inUse = new Set<StoredRecord>();
  /** The records in use, once the file that held them has been replaced. */
  #rescued = new Map<string, Buffer>();
  /** The size of the file, or Infinity if nothing can be added to it. */
  #size = Infinity;
  #hasAdded = false;

  constructor(
    private readonly root: string,
    private readonly buildId: string,
  ) {
    this.#path = join(root, PRIVATE_FOLDER, PACK);
    this.#file = new RecordFile(this.#path);
  }

  /** Lists the records, unless another version of Talc wrote them: the first record names it. */
  open(): void {
    if (!isPlainFolder(join(this.root, PRIVATE_FOLDER)) || !isPlainFile(this.#path)) return;
    const { records, isWhole } = this.#file.list();
    const [first, ...others] = records;
    if (first?.id !== this.buildId || !this.#file.isSound(first)) return;
    for (const record of others) this.#stored.set(record.id, record);
    if (isWhole) this.#size = records.at(-1)?.end ?? 0;
  }

  close(): void {
    this.#file.close();
  }

  get isEmpty(): boolean {
    return this.#stored.size === 0;
  }

  has(id: string): boolean {
    const record = this.#stored.get(id);
    if (!record || !this.#file.isSound(record)) return false;
    this.#inUse.add(record);
    return true;
  }

  read(id: string): Buffer | undefined {
    const record = this.#stored.get(id);
    if (!record) return this.#rescued.get(id);
    const bytes = this.#file.read(record);
    if (bytes) this.#inUse.add(record);
    return bytes;
  }

  /** Appends records. Once half of the file is of no more use, it is written afresh. */
  async add(added: Map<string, Buffer>): Promise<void> {
    makePrivateFolder(this.root);
    // A second call adds to the first, whose records are not among the stored ones.
    const mayAppend = this.#hasAdded || this.#size <= 2 * this.#usefulSize(added) + SLACK;
    if (mayAppend && isPlainFile(this.#path)) await appendRecords(this.#path, added);
    else await this.#replace(added);
    this.#hasAdded = true;
  }

  #usefulSize(added: Map<string, Buffer>): number {
    let size = 0;
    for (const { id, start, end } of this.#inUse) size += added.has(id) ? 0 : end - start;
    for (const [id, value] of added) size += recordSize(id, value);
    return size;
  }

  async #replace(added: Map<string, Buffer>): Promise<void> {
    const rescued = new Map<string, Buffer>();
    for (const { id } of this.#inUse) {
      const bytes = this.read(id);
      if (bytes) rescued.set(id, bytes);
    }
    this.#rescued = rescued;
    this.#stored.clear();
    // Windows cannot replace a file that is open.
    this.close();
    const temporary = temporaryName(this.root, PACK);
    await appendRecords(temporary, new Map([[this.buildId, Buffer.alloc(0)], ...rescued, ...added]));
    putInPlace(temporary);
    for (const name of FILES_OF_OLDER_RELEASES)
      rmSync(join(this.root, PRIVATE_FOLDER, name), { force: true });
  }
}
