import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { digest } from '../fs/digest.js';
import { makePrivateFolder, PRIVATE_FOLDER } from '../fs/private-folder.js';
import { asRecord, parseEmbeddedJson, type JsonRecord } from './source/json.js';

/**
 * `.talc/import/`: the downloads so far, and a digest of each post that still lacks files. A later run completes
 * such a post if it is unedited. Without the folder, it is left as it is.
 */
export class ImportCache {
  readonly #folder: string;
  readonly #record: string;
  readonly #incomplete: JsonRecord;

  constructor(private readonly root: string) {
    this.#folder = join(root, PRIVATE_FOLDER, 'import');
    this.#record = join(this.#folder, 'incomplete.json');
    this.#incomplete = asRecord(
      existsSync(this.#record) && parseEmbeddedJson(readFileSync(this.#record, 'utf8')),
    );
  }

  makeMediaFolder(): string {
    makePrivateFolder(this.root);
    return join(this.#folder, 'media');
  }

  isUneditedAndIncomplete(path: string, text: Buffer | undefined): boolean {
    return text !== undefined && this.#incomplete[path] === digest(text);
  }

  note(path: string, text: Buffer, isIncomplete: boolean): void {
    if (isIncomplete) this.#incomplete[path] = digest(text);
    else delete this.#incomplete[path];
  }

  /** For after the commit. The downloads stay only while a later run may need them. */
  save(): void {
    if (Object.keys(this.#incomplete).length === 0)
      return rmSync(this.#folder, { recursive: true, force: true });
    mkdirSync(this.#folder, { recursive: true });
    writeFileSync(this.#record, JSON.stringify(this.#incomplete));
  }
}
