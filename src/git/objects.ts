import { toPosix } from '../fs/paths.js';
import type { Git } from './git.js';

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
  const quoted = files.map(
    (file) => `"${toPosix(file).replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"\n`,
  );
  return (
    await git.run(['hash-object', '-w', '--no-filters', '--stdin-paths'], { input: quoted.join('') })
  ).split('\n');
}
