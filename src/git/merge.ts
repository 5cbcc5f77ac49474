import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode, encode } from '../fs/encoding.js';
import { withLineFeeds } from '../fs/read-text.js';
import { lineAt } from '../diagnostics/problem.js';
import { gitFailure, type Git } from './git.js';
import { readObjects, writeBlob } from './objects.js';
import { inScratchFolder } from './scratch.js';
import { changedPaths, sameEntry, type Tree } from './trees.js';

export type Merged = { bytes: Buffer } | { conflictLine: number };

/** Merges two edits of a text, in the encoding and line ends of `ours`. `prefer` settles conflicts. */
export function mergeText(
  git: Git,
  file: string,
  [ancestor, ours, theirs]: Buffer[],
  prefer?: 'ours' | 'theirs',
): Promise<Merged> {
  return inScratchFolder(async (folder) => {
    const sides = [ours, ancestor, theirs].map((bytes = Buffer.alloc(0)) => decode(bytes, file));
    const paths = sides.map(({ text }, index) => {
      writeFileSync(join(folder, String(index)), withLineFeeds(text));
      return join(folder, String(index));
    });
    const args = ['merge-file', '--stdout', ...(prefer ? [`--${prefer}`] : []), ...paths];
    const result = await git.attempt(args);
    if (result.code < 0 || result.code > 127) throw gitFailure(args, result);
    const text = result.stdout.toString();
    if (result.code > 0) return { conflictLine: lineAt(text, text.search(/^<{7} /m)) };
    const [style = decode(Buffer.alloc(0), file)] = sides;
    // When the other side changed nothing, not even mixed line ends are evened out.
    if (ours && text === withLineFeeds(style.text)) return { bytes: ours };
    return {
      bytes: encode(
        { ...style, text: text.replaceAll('\n', /\r\n?|\n/.exec(style.text)?.[0] ?? '\n') },
        file,
      ),
    };
  });
}

/** A three-way merge in memory. The tree is of use only when there are no conflicts. */
export async function mergeTrees(
  git: Git,
  ancestor: Tree,
  ours: Tree,
  theirs: Tree,
): Promise<{ tree: Tree; conflicts: string[] }> {
  const tree = new Map(ours);
  const conflicts: string[] = [];
  for (const path of changedPaths(ancestor, theirs)) {
    const [was, our, their] = [ancestor.get(path), ours.get(path), theirs.get(path)];
    if (sameEntry(our, their)) continue;
    if (sameEntry(was, our)) {
      if (their) tree.set(path, their);
      else tree.delete(path);
      continue;
    }
    const ids = was && our && their ? [was.id, our.id, their.id] : [];
    const objects = await readObjects(git, ids);
    const sides = ids.flatMap((id) => objects.get(id)?.bytes ?? []);
    const isText =
      sides.length === 3 && (/\.(md|markdown)$/i.test(path) || sides.every((bytes) => !bytes.includes(0)));
    const merged = isText ? await mergeText(git, path, sides) : undefined;
    if (our && merged && 'bytes' in merged)
      tree.set(path, { mode: our.mode, id: await writeBlob(git, path, merged.bytes) });
    else conflicts.push(path);
  }
  return { tree, conflicts };
}
