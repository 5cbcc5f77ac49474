import { posix } from 'node:path';
import type { Config } from '../../config/config.js';
import { isUnder, moveBetween } from '../../fs/paths.js';
import { withOverlay, type ProjectFiles } from '../../fs/project-files.js';
import type { Post, PostSource } from '../../content/post.js';
import { setMetadata, type MetadataChanges } from '../../content/set-metadata.js';
import { cleanSlug, stemOf } from '../../content/slugs.js';
import { TalcError } from '../../diagnostics/problem.js';
import { findEmbeddedFile } from '../../build/find-file.js';
import { rewriteReferences } from '../../build/rewrite-references.js';
import { encodeLike, textOfBytes } from '../merge/merge-text.js';
import type { Edits } from '../store/version.js';
import { shellTitle, shellWord } from './find-post.js';
import { allFilesOf, mentions, postFiles, usedByAny } from './post-files.js';
import { folderOf, folderStateOf, postsIn, readLeniently, textFilesOf, titleOf } from './read-posts.js';

/** The files that go where a post goes, and those of them that no other post in its folder needs. */
export async function travellingFiles(
  config: Config,
  files: ProjectFiles,
  post: Post,
): Promise<{ all: string[]; exclusive: string[] }> {
  const state = folderStateOf(config, post.path) ?? 'draft';
  const { own, beside } = await postFiles(config, files, post);
  const all = [...own, ...beside.filter((path) => folderStateOf(config, path) === state)];
  const assets = all.filter((path) => !textFilesOf(post).includes(path));
  const others =
    assets.length > 0 ? postsIn(config, files, [state]).filter(({ path }) => path !== post.path) : [];
  const needed = await usedByAny(config, files, others, assets);
  return { all, exclusive: all.filter((path) => !needed.has(path)) };
}

/**
 * Moves a post, with the files beside it. A file whose place another has taken gets a new name, and so do the
 * links to it, unless `mayReplace` allows it that place.
 */
export async function movePost(
  config: Config,
  files: ProjectFiles,
  post: Post,
  target: PostSource,
  mayReplace: (path: string) => boolean = () => false,
): Promise<Edits> {
  const edits: Edits = new Map();
  if (target.path === post.path) return edits;
  const [from, to] = [post, target].map(({ path }) =>
    folderOf(config, folderStateOf(config, path) ?? 'draft'),
  );
  const destinationOf = (path: string): string => {
    if (path === post.path) return target.path;
    if (path === post.metadataPath) return target.metadataPath;
    if (post.folder && target.folder && isUnder(post.folder, path))
      return moveBetween(post.folder, target.folder, path);
    return moveBetween(from ?? '', to ?? '', path);
  };
  const { all, exclusive } = await travellingFiles(config, files, post);
  const newNames = new Map<string, string>();
  for (const path of all) {
    const bytes = files.read(path);
    let destination = destinationOf(path);
    if (!bytes || destination === path) continue;
    if (files.read(destination)?.equals(bytes) === false && !mayReplace(destination)) {
      if (textFilesOf(post).includes(path)) throw nameTaken(post, destination);
      const name = freeName(post, destination, (each) => files.size(each) !== undefined || edits.has(each));
      newNames.set(path, name);
      destination = posix.join(posix.dirname(destination), name);
    }
    edits.set(destination, bytes);
    if (exclusive.includes(path)) edits.set(path, null);
  }
  if (newNames.size > 0) edits.set(target.path, await relinked(config, files, post, newNames));
  return edits;
}

/** Gives some of the files that a post uses a name that `isTaken` allows, and changes its links to match. */
export async function renameFiles(
  config: Config,
  files: ProjectFiles,
  post: Post,
  paths: string[],
  isTaken: (path: string) => boolean,
): Promise<Edits> {
  const edits: Edits = new Map();
  const newNames = new Map(paths.map((path) => [path, freeName(post, path, isTaken)]));
  for (const [path, name] of newNames)
    edits.set(path, null).set(posix.join(posix.dirname(path), name), files.read(path) ?? null);
  return paths.length === 0 ? edits : edits.set(post.path, await relinked(config, files, post, newNames));
}

function freeName(post: Post, path: string, isTaken: (path: string) => boolean): string {
  const { dir, name, ext } = posix.parse(path);
  for (let number = 1; ; number++) {
    const candidate = `${cleanSlug(stemOf(post)) || 'post'}-${name}${number > 1 ? `-${number}` : ''}${ext}`;
    if (!isTaken(posix.join(dir, candidate))) return candidate;
  }
}

/** A post's text with links to the new names of some files, each in the folder that it is in. */
async function relinked(
  config: Config,
  files: ProjectFiles,
  post: Post,
  newNames: Map<string, string>,
): Promise<Buffer> {
  const renames = new Map<string, string>();
  const moved: Edits = new Map();
  for (const [path, name] of newNames) {
    const tails = path.split('/').map((_, index, parts) => parts.slice(index).join('/'));
    const ways = [
      posix.relative(posix.dirname(post.path), path),
      ...tails,
      ...tails.map((tail) => `/${tail}`),
    ];
    for (const way of ways.filter((each) => findEmbeddedFile({ config, files }, post, each) === path))
      renames.set(way, posix.join(posix.dirname(way), name));
    moved.set(posix.join(posix.dirname(path), name), files.read(path) ?? null);
  }
  const before = files.read(post.path) ?? Buffer.alloc(0);
  const bytes = encodeLike(before, rewriteReferences(textOfBytes(before, post.path), renames), post.path);

  // A name in an include, or in Publisher's metadata, cannot be rewritten, and would show another post's file.
  const after = withOverlay(files, moved.set(post.path, bytes));
  const relinkedPost = { ...readLeniently(config, after, post), folder: undefined };
  const stuck = (await allFilesOf(config, after, relinkedPost)).find((path) => newNames.has(path));
  const unnamed = [...newNames.keys()].find((path) => !mentions(post, path));
  const file = stuck ?? unnamed;
  if (file === undefined) return bytes;
  throw new TalcError({
    file,
    message: 'would replace a different file of that name',
    remedy: 'Rename it, and any link to it.',
  });
}

function nameTaken(post: Post, destination: string): TalcError {
  return new TalcError({
    file: post.path,
    message: `would replace a different ${destination}`,
    remedy: `Give it another name first: talc rename ${shellWord(post.path)} ${shellTitle(`${titleOf(post)} 2`)}`,
  });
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
  return edits.set(path, setMetadata(bytes, path, changes, files.encoding));
}
