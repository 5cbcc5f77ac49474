import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toPosix } from '../fs/paths.js';
import type { Git } from './git.js';
import { inScratchFolder } from './scratch.js';

export interface GitObject {
  id: string;
  type: string;
  bytes: Buffer;
}

/** Any number of objects in one call, by id or as `commit:path`. A missing one is not in the result. */
export async function readObjects(git: Git, wanted: Iterable<string>): Promise<Map<string, GitObject>> {
  const names = [...new Set(wanted)];
  const objects = new Map<string, GitObject>();
  if (names.length === 0) return objects;
  const output = await git.bytes(['cat-file', '--batch', '--buffer'], { input: `${names.join('\n')}\n` });
  let at = 0;
  for (const name of names) {
    const end = output.indexOf('\n', at);
    const [, id = '', type, size] = /^([\da-f]+) (\w+) (\d+)$/.exec(output.toString('utf8', at, end)) ?? [];
    at = end + 1;
    if (!type) continue;
    objects.set(name, { id, type, bytes: output.subarray(at, at + Number(size)) });
    at += Number(size) + 1;
  }
  return objects;
}

/** Stores bytes as git would store a file of that path: through its line-end and LFS filters. */
export function writeBlob(git: Git, path: string, bytes: Buffer): Promise<string> {
  // simple-git never closes an empty standard input.
  if (bytes.length === 0) return git.run(['hash-object', '-w', '--no-filters', '/dev/null']);
  return git.run(['hash-object', '-w', '--stdin', `--path=${path}`], { input: bytes });
}

/** Stores files byte for byte, whatever the repository's attributes say. */
export async function writeRawBlobs(git: Git, files: string[]): Promise<string[]> {
  if (files.length === 0) return [];
  const input = files.map((file) => `${quotePath(toPosix(file))}\n`).join('');
  return (await git.run(['hash-object', '-w', '--no-filters', '--stdin-paths'], { input })).split('\n');
}

export function quotePath(path: string): string {
  return `"${path.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
}

/** What goes to a path of the repository: bytes, or the name of a file that holds them. */
export type NewBlob = { path: string; content: Buffer | string };

/** As `writeBlob`, with one git call for all the files that no filter would change. */
export async function writeBlobs(git: Git, blobs: NewBlob[]): Promise<string[]> {
  const filtered = blobs.length > 2 ? await filteredPaths(git, blobs) : undefined;
  const isRaw = ({ path, content }: NewBlob): boolean =>
    filtered?.has(path) === false && (typeof content === 'string' || !content.includes('\r\n'));
  const raw = blobs.filter(isRaw);
  const rawIds = await inScratchFolder((folder) => {
    const files = raw.map(({ content }, index) => {
      if (typeof content === 'string') return content;
      writeFileSync(join(folder, String(index)), content);
      return join(folder, String(index));
    });
    return writeRawBlobs(git, files);
  });
  const ids = new Map(raw.map((blob, index) => [blob, rawIds[index]]));
  for (const blob of blobs.filter((each) => !ids.has(each))) {
    const { path, content } = blob;
    ids.set(blob, await writeBlob(git, path, typeof content === 'string' ? readFileSync(content) : content));
  }
  return blobs.map((blob) => ids.get(blob) ?? '');
}

async function filteredPaths(git: Git, blobs: NewBlob[]): Promise<Set<string>> {
  const output = await git.run(['check-attr', '-z', '--stdin', 'filter', 'working-tree-encoding', 'ident'], {
    input: blobs.map(({ path }) => `${path}\0`).join(''),
  });
  const rows = [...output.matchAll(/([^\0]*)\0[^\0]*\0([^\0]*)\0/g)];
  return new Set(rows.flatMap(([, path = '', value]) => (value === 'unspecified' ? [] : [path])));
}
