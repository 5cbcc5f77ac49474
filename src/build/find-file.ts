import { posix } from 'node:path';
import { isUnder, joinInside } from '../fs/paths.js';
import type { Post } from '../content/post.js';
import type { Project } from './site.js';

export const IMAGE = /\.(avif|gif|jpe?g|png|svg|webp)$/i;
export const MEDIA =
  /\.(avif|gif|jpe?g|png|svg|webp|bmp|ico|heic|tiff?|mp[34]|m4[av]|mov|og[gv]|wav|webm|pdf)$/i;

type Where = Pick<Project, 'config' | 'files'>;

function firstFile({ config, files }: Where, candidates: (string | undefined)[]): string | undefined {
  // A link never publishes a hidden file, such as .env, or a piece of the last build.
  const mayCopy = (path: string): boolean => !/(^|\/)\./.test(path) && !isUnder(config.built, path);
  return candidates
    .flatMap((path) => (path === undefined ? [] : [path, path.normalize('NFC'), path.normalize('NFD')]))
    .find((path) => mayCopy(path) && files.size(path) !== undefined);
}

/** The project file that a decoded URL path in a post names. */
export function findLinkedFile(where: Where, post: Pick<Post, 'path'>, path: string): string | undefined {
  const { config } = where;
  const beside = path.startsWith('/') ? undefined : joinInside(posix.dirname(post.path), path);
  const fromTop = [config.static, config.assets, config.published].map(
    (folder) => folder && joinInside(folder, path),
  );
  return firstFile(where, [beside, ...(path.includes('../') ? [] : fromTop)]);
}

/** Obsidian names a file by its name alone, wherever it is. */
export function findEmbeddedFile(where: Where, post: Pick<Post, 'path'>, name: string): string | undefined {
  const { config, files } = where;
  const folders = [posix.dirname(post.path), config.published, config.assets, config.static ?? '.'].filter(
    (folder) => folder !== '.',
  );
  return (
    findLinkedFile(where, post, name) ??
    firstFile(
      where,
      folders.flatMap((folder) => files.list(folder).filter((path) => path.endsWith(`/${name}`))),
    )
  );
}

/** `cover.png` and its kin, in a post's own folder. */
export function findCoverFile(where: Where, { folder }: Post): string | undefined {
  return (
    folder &&
    firstFile(
      where,
      ['jpeg', 'jpg', 'png', 'gif', 'webp'].map((extension) => `${folder}/cover.${extension}`),
    )
  );
}

/** The cover that a post's metadata names, as a URL. */
export function namedCover({ metadata }: Post): string | undefined {
  const cover = metadata.imageCover ?? metadata.cover;
  const url = typeof cover === 'object' && !Array.isArray(cover) ? cover.image : cover;
  return typeof url === 'string' && url !== '' ? url : undefined;
}
