import type { Config } from '../config/config.js';
import { isUnder, moveBetween } from '../fs/paths.js';
import type { ProjectFiles } from '../fs/project-files.js';
import type { Post } from '../content/post.js';
import { setMetadata, type MetadataChanges } from '../content/set-metadata.js';
import { TalcError } from '../diagnostics/problem.js';
import { filesOfPost } from '../build/files-of-post.js';
import { FOLDER_OF, stateOfPath } from '../build/load-posts.js';
import type { State } from '../build/site.js';
import { entriesIn } from './entry.js';

export type Edits = Map<string, Buffer | null>;

/** The files that go where a post goes, and those of them that no other post in its folder needs. */
export async function travellingFiles(
  config: Config,
  files: ProjectFiles,
  post: Post,
): Promise<{ all: string[]; exclusive: string[] }> {
  const state = stateOfPath(config, post.path) ?? 'draft';
  const { own, beside } = await filesOfPost({ config, files }, post);
  const near = beside.filter((path) => stateOfPath(config, path) === state);
  const needed = new Set<string>();
  for (const { post: other } of near.length > 0 || post.folder ? entriesIn(config, files, [state]) : []) {
    const mentions = (path: string): boolean =>
      [path, encodeURI(path)].some((each) =>
        other.prose.text.includes(each.slice(each.lastIndexOf('/') + 1)),
      );
    if (other.path === post.path) continue;
    needed.add(other.path);
    if (![...near, ...own].some(mentions)) continue;
    const used = await filesOfPost({ config, files }, other);
    for (const path of [...used.beside, ...used.shared]) needed.add(path);
  }
  const all = [...own, ...near];
  return { all, exclusive: all.filter((path) => path === post.path || !needed.has(path)) };
}

/** Moves a post, with the files beside it, to the folder of another state. No other file is ever replaced. */
export async function movePost(
  config: Config,
  files: ProjectFiles,
  post: Post,
  to: State,
  mayReplace: (path: string) => boolean = () => false,
): Promise<Edits> {
  const [source, target] = [config[FOLDER_OF[stateOfPath(config, post.path) ?? to]], config[FOLDER_OF[to]]];
  const edits: Edits = new Map();
  if (source === target) return edits;
  const { all, exclusive } = await travellingFiles(config, files, post);
  for (const path of all.filter((each) => isUnder(source, each))) {
    const [bytes, destination] = [files.read(path), moveBetween(source, target, path)];
    if (!bytes) continue;
    if (files.read(destination)?.equals(bytes) === false && !mayReplace(destination)) {
      throw new TalcError({
        file: path,
        message: `would replace a different ${destination}`,
        remedy: 'Rename it, and any link to it.',
      });
    }
    edits.set(destination, bytes);
    if (exclusive.includes(path)) edits.set(path, null);
  }
  return edits;
}

/** Changes the metadata in a file as the edits so far leave it. */
export function editMetadata(
  edits: Edits,
  files: ProjectFiles,
  path: string,
  changes: MetadataChanges,
): Edits {
  const bytes = edits.get(path) ?? files.read(path);
  if (!bytes)
    throw new TalcError({
      file: path,
      message: 'is no longer there',
      remedy: 'talc list shows where each post is.',
    });
  return edits.set(path, setMetadata(bytes, path, changes));
}
