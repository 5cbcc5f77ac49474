import { closeSync, lstatSync, openSync, readFileSync, writev } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Config } from '../../config/config.js';
import { digest, DIGEST_LENGTH } from '../../fs/digest.js';
import { fileStamp } from '../../fs/file-stamp.js';
import { PRIVATE_FOLDER, putInPlace, temporaryName } from '../../fs/private-folder.js';
import { TalcError } from '../../diagnostics/problem.js';
import { StoredHtml, type Traits } from '../content/stored-html.js';

const FILE = 'html.cache';
const KEY_LENGTH = 2 * DIGEST_LENGTH;
// A record is the HTML's length, its key, its digest, and the HTML.
const [KEY_AT, DIGEST_AT, HTML_AT] = [4, 4 + KEY_LENGTH, 4 + KEY_LENGTH + DIGEST_LENGTH];

/** What a build noted of the pack. While the pack's stamp is the same, the next need not open it. */
export interface PackNotes {
  stamp: string;
  held: [key: string, traits: Traits][];
  /** How many records the file has, in use or not. */
  records: number;
}

/** HTML by the hash of all that made it. One file, since thousands of small ones cost more than the parsing. */
export class HtmlPack {
  readonly #path: string;
  readonly #notes?: PackNotes;
  readonly #held: Map<string, Traits>;
  readonly #used = new Map<string, StoredHtml>();
  readonly #added: StoredHtml[] = [];
  #contents?: { html: Map<string, Buffer>; isSound: boolean };

  private constructor(
    private readonly root: string,
    notes?: PackNotes,
  ) {
    this.#path = join(root, PRIVATE_FOLDER, FILE);
    this.#notes = notes?.stamp && notes.stamp === this.#stamp() ? notes : undefined;
    this.#held = new Map(this.#notes?.held);
  }

  /** Undefined for a site with remark plugins: they are code that may read anything, which no key could cover. */
  static open({ root, markdown }: Config, notes?: PackNotes): HtmlPack | undefined {
    return markdown.plugins.length === 0 ? new HtmlPack(root, notes) : undefined;
  }

  get(key: string): StoredHtml | undefined {
    const traits = this.#held.get(key);
    const bytes = this.#notes ? undefined : this.#read().html.get(key);
    const html = traits
      ? new StoredHtml(key, () => this.#require(key), traits)
      : bytes && StoredHtml.of(bytes, key);
    if (html) this.#used.set(key, html);
    return html;
  }

  add(html: StoredHtml): void {
    if (!this.#used.has(html.id)) this.#added.push(html);
    this.#used.set(html.id, html);
  }

  /** Appends what is new, and starts afresh once half of the file is of no more use. Gives notes on the result. */
  async save(): Promise<PackNotes | undefined> {
    if (this.#used.size === 0) return undefined;
    const before = this.#notes?.records ?? (this.#read().isSound ? this.#read().html.size : Infinity);
    const isWorthKeeping =
      before + this.#added.length <= 2 * this.#used.size &&
      (!this.#notes || this.#notes.stamp === this.#stamp());
    const [inode] = this.#stamp().split(':');
    let stamp = '';
    try {
      const path = isWorthKeeping ? this.#path : temporaryName(this.root, FILE);
      await appendRecords(path, isWorthKeeping ? this.#added : [...this.#used.values()]);
      if (!isWorthKeeping) putInPlace(path);
      stamp = this.#stamp();
    } catch {
      // A project on a read-only disk builds all the same.
    }
    const held = Array.from(this.#used.values(), ({ id, traits }): [string, Traits] => [id, traits]);
    // Another build may have replaced the file meanwhile, and its stamp must not vouch for these keys.
    if (isWorthKeeping && !stamp.startsWith(`${inode}:`)) stamp = '';
    return { stamp, held, records: isWorthKeeping ? before + this.#added.length : this.#used.size };
  }

  #stamp(): string {
    try {
      const stats = lstatSync(this.#path);
      return stats.isFile() && lstatSync(join(this.root, PRIVATE_FOLDER)).isDirectory()
        ? fileStamp(stats)
        : '';
    } catch {
      return '';
    }
  }

  #require(key: string): Buffer {
    const bytes = this.#read().html.get(key);
    if (bytes) return bytes;
    throw new TalcError({
      message: 'the cache changed during the build',
      remedy: 'Build again, one build at a time.',
    });
  }

  /** Takes every record up to the first damaged one. */
  #read(): { html: Map<string, Buffer>; isSound: boolean } {
    if (this.#contents) return this.#contents;
    const bytes = this.#stamp() ? readOrEmpty(this.#path) : Buffer.alloc(0);
    const html = new Map<string, Buffer>();
    let at = 0;
    while (at + HTML_AT <= bytes.length) {
      const record = bytes.subarray(at + HTML_AT, at + HTML_AT + bytes.readUInt32LE(at));
      if (digest(record) !== bytes.toString('latin1', at + DIGEST_AT, at + HTML_AT)) break;
      html.set(bytes.toString('latin1', at + KEY_AT, at + DIGEST_AT), record);
      at += HTML_AT + record.length;
    }
    return (this.#contents = { html, isSound: at > 0 && at === bytes.length });
  }
}

function readOrEmpty(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch {
    return Buffer.alloc(0);
  }
}

async function appendRecords(path: string, records: StoredHtml[]): Promise<void> {
  if (records.length === 0) return;
  const pieces = records.flatMap(({ id, record: bytes }) => {
    const header = Buffer.from(`    ${id}${digest(bytes)}`, 'latin1');
    header.writeUInt32LE(bytes.length);
    return [header, bytes];
  });
  const descriptor = openSync(path, 'a');
  try {
    const { bytesWritten } = (await promisify(writev)(descriptor, pieces)) as unknown as {
      bytesWritten: number;
    };
    if (bytesWritten < pieces.reduce((sum, { length }) => sum + length, 0))
      throw new Error('The disk is full');
  } finally {
    closeSync(descriptor);
  }
}
