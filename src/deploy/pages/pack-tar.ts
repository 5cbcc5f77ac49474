import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { Header } from 'tar/header';
import { foldersAbove } from '../../fs/paths.js';
import type { BuiltFile } from '../built-tree.js';

const BLOCK = 512;
const MAGIC_AT = 257;
const CHECKSUM_AT = 148;

/**
 * The tar that GitHub's own action makes: GNU format, uncompressed, `./` first, an entry for each folder, no links.
 * Long names go in GNU's way too, since it is unconfirmed that Pages reads the pax headers that `tar.create` writes.
 */
export function packTar(files: BuiltFile[], target: string, mtime: Date): void {
  const descriptor = openSync(target, 'w');
  const write = (bytes: Buffer): void => {
    writeFileSync(descriptor, bytes);
    writeFileSync(descriptor, Buffer.alloc(-bytes.length & (BLOCK - 1)));
  };
  const add = (path: string, bytes?: Buffer): void => {
    const name = Buffer.from(`${path}\0`);
    if (name.length > 100) {
      write(header(Buffer.from('././@LongLink'), 'NextFileHasLongPath', name.length, mtime));
      write(name);
    }
    write(header(name, bytes ? 'File' : 'Directory', bytes?.length ?? 0, mtime));
    if (bytes) write(bytes);
  };
  try {
    add('./');
    for (const folder of new Set(files.flatMap(({ path }) => foldersAbove(path)))) add(`./${folder}/`);
    for (const { path, location } of files) add(`./${path}`, readFileSync(location));
    write(Buffer.alloc(2 * BLOCK));
  } finally {
    closeSync(descriptor);
  }
}

function header(
  name: Buffer,
  type: 'File' | 'Directory' | 'NextFileHasLongPath',
  size: number,
  mtime: Date,
): Buffer {
  const block = Buffer.alloc(BLOCK);
  new Header({
    path: '.',
    type,
    size,
    mode: type === 'Directory' ? 0o755 : 0o644,
    uid: 0,
    gid: 0,
    mtime,
  }).encode(block);
  name.copy(block, 0, 0, 100);
  block.write('ustar  \0', MAGIC_AT);
  const sum = block.fill(' ', CHECKSUM_AT, CHECKSUM_AT + 8).reduce((total, byte) => total + byte, 0);
  block.write(`${sum.toString(8).padStart(6, '0')}\0`, CHECKSUM_AT);
  return block;
}
