import { posix } from 'node:path';
import type { Config } from '../../config/config.js';
import { isUnder, moveBetween } from '../../fs/paths.js';
import type { PostSource } from '../../content/post.js';
import { folderStateOf, textFilesOf } from './read-posts.js';

/**
 * An update keeps a copy of the live text that it began from, its "original", in this hidden folder. Being a file,
 * it survives a squash, a rebase and a shallow clone.
 */
export function originalsFolder(config: Config): string {
  return posix.join(config.updating, '.original');
}

/** Where the original of a staged file is kept. */
export function originalPathOf(config: Config, stagedPath: string): string {
  return moveBetween(config.updating, originalsFolder(config), stagedPath);
}

/** Where the originals of a post's text and metadata are kept. Only a staged post has any. */
export function originalsOf(config: Config, post: PostSource): string[] {
  return folderStateOf(config, post.path) === 'updating'
    ? textFilesOf(post).map((path) => originalPathOf(config, path))
    : [];
}

export function isOriginalPath(config: Config, path: string): boolean {
  return isUnder(originalsFolder(config), path);
}
