import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  isPlainFile,
  isPlainFolder,
  makePrivateFolder,
  PRIVATE_FOLDER,
  putInPlace,
  temporaryName,
} from '../../fs/private-folder.js';
import { decodeRecord, encodeRecord } from './records.js';

const LARGE = 'large';

/** The cached values that have a file each, such as resized photos. */
export class LargeFiles {
  readonly #inUse = new Set<string>();

  constructor(private readonly root: string) {}

  keep(kind: string, key: string): void {
    this.#inUse.add(fileName(kind, key));
  }

  read(kind: string, key: string): Buffer | undefined {
    this.keep(kind, key);
    const folder = this.#folder();
    const path = folder && join(folder, fileName(kind, key));
    return path && isPlainFile(path) ? decodeRecord(readFileSync(path), key) : undefined;
  }

  write(kind: string, key: string, bytes: Buffer): void {
    this.keep(kind, key);
    mkdirSync(join(makePrivateFolder(this.root), LARGE), { recursive: true });
    if (this.#folder() === undefined) throw new Error(`${LARGE} is not a plain folder`);
    const temporary = temporaryName(this.root, join(LARGE, fileName(kind, key)));
    writeFileSync(temporary, Buffer.concat(encodeRecord(key, bytes)));
    putInPlace(temporary);
  }

  /** Deletes the files that were neither used nor kept. */
  prune(): void {
    const folder = this.#folder();
    if (folder === undefined) return;
    for (const name of readdirSync(folder))
      if (!this.#inUse.has(name)) rmSync(join(folder, name), { force: true, recursive: true });
  }

  #folder(): string | undefined {
    const folder = join(this.root, PRIVATE_FOLDER, LARGE);
    return isPlainFolder(join(this.root, PRIVATE_FOLDER)) && isPlainFolder(folder) ? folder : undefined;
  }
}

function fileName(kind: string, key: string): string {
  // Hexadecimal, since a file system may ignore case.
  return `${kind}-${Buffer.from(key).toString('hex').slice(0, 200)}`;
}
