import { createHash, randomUUID } from 'node:crypto';
import {
  appendFileSync,
  closeSync,
  lstatSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writevSync,
} from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { makePrivateFolder, PRIVATE_FOLDER } from '../../files/private-folder.js';
import { release } from '../../files/release.js';
import type { MarkdownJob } from '../../markdown/settings.js';

const FILE = 'markdown.cache';
// A record is a checksum of the rest of it, the HTML's length, the key, and the HTML.
const [LENGTH_AT, KEY_AT, HTML_AT] = [4, 8, 28];

/** HTML by the hash of all that made it. One file, since thousands of small ones cost more than the parsing. */
export class MarkdownCache {
  readonly #buildId = release().buildId;
  readonly #stored = new Map<string, Buffer>();
  readonly #used = new Set<Buffer>();
  readonly #added: Buffer[] = [];
  #storedBytes = 0;
  #isSound = false;

  constructor(private readonly root: string) {
    const path = join(root, PRIVATE_FOLDER, FILE);
    try {
      if (lstatSync(path).isFile()) this.#load(readFileSync(path));
    } catch {
      // A cache that cannot be read is an empty one.
    }
  }

  keyOf({ text, settings }: MarkdownJob): string {
    return createHash('sha1')
      .update(this.#buildId + JSON.stringify(settings))
      .update(text)
      .digest('binary');
  }

  get(key: string): string | undefined {
    const record = this.#stored.get(key);
    if (!record) return undefined;
    this.#used.add(record);
    return record.toString('utf8', HTML_AT);
  }

  set(key: string, html: string): void {
    const record = Buffer.allocUnsafe(HTML_AT + Buffer.byteLength(html));
    record.writeUInt32LE(record.write(html, HTML_AT), LENGTH_AT);
    record.write(key, KEY_AT, 'binary');
    record.writeUInt32LE(crc32(record.subarray(LENGTH_AT)));
    this.#added.push(record);
  }

  /** Appends what is new, and starts afresh once half of the file is of no more use. */
  save(): void {
    if (this.#added.length === 0 && (this.#isSound || this.#used.size === 0)) return;
    const usedBytes = [...this.#used].reduce((sum, record) => sum + record.length, 0);
    try {
      const path = join(makePrivateFolder(this.root), FILE);
      if (this.#isSound && usedBytes * 2 > this.#storedBytes)
        appendFileSync(path, Buffer.concat(this.#added));
      else replaceFile(path, [...this.#used, ...this.#added]);
    } catch {
      // A project on a read-only disk builds all the same.
    }
  }

  #load(bytes: Buffer): void {
    let at = 0;
    while (at + HTML_AT <= bytes.length) {
      const record = bytes.subarray(at, at + HTML_AT + bytes.readUInt32LE(at + LENGTH_AT));
      if (crc32(record.subarray(LENGTH_AT)) !== record.readUInt32LE()) break;
      this.#stored.set(record.toString('binary', KEY_AT, HTML_AT), record);
      at += record.length;
    }
    this.#storedBytes = at;
    this.#isSound = at === bytes.length;
  }
}

function replaceFile(path: string, records: Buffer[]): void {
  const temporary = `${path}.${randomUUID()}`;
  const descriptor = openSync(temporary, 'wx');
  try {
    writevSync(descriptor, records);
  } finally {
    closeSync(descriptor);
  }
  rmSync(path, { force: true, recursive: true });
  renameSync(temporary, path);
}
