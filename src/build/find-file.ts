import { posix } from 'node:path';
import { excludedBy } from '../config/excluded-by.js';
import { isUnder, joinInside } from '../fs/paths.js';
import type { Post } from '../content/post.js';
import { isMarkdown } from '../content/find-sources.js';
import { decodePath, isHtml, localUrl, splitUrl, withoutBase } from './address.js';
import type { Project } from './site.js';

export const IMAGE = /\.(avif|gif|jpe?g|png|svg|webp)$/i;
export const MEDIA =
  /\.(avif|gif|jpe?g|png|svg|webp|bmp|ico|heic|tiff?|mp[34]|m4[av]|mov|og[gv]|wav|webm|pdf)$/i;

type Where = Pick<Project, 'config' | 'files'>;

function firstFile({ config, files }: Where, candidates: (string | undefined)[]): string | undefined {
  // A link never publishes a hidden file, such as .env, or a piece of the last build.
  const isExcluded = excludedBy(config.exclude);
  const mayCopy = (path: string): boolean =>
    !/(^|\/)\./.test(path) && !isUnder(config.built, path) && !isExcluded(path);
  const spellings = candidates.flatMap((path) =>
    path === undefined ? [] : [path, path.normalize('NFC'), path.normalize('NFD')],
  );
  return [...new Set(spellings)].find((path) => mayCopy(path) && files.size(path) !== undefined);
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

/** A link as it stands in a post. */
export interface WrittenLink {
  url: string;
  tag: string;
  line?: number;
}

/**
 * The project file that a link in a post names. The build and the writing commands both ask this, so the files
 * that travel with a post are those that its page shows. `root` is the site's address, if that is known.
 */
export function fileOfLink(
  where: Where,
  post: Pick<Post, 'path'>,
  { url, tag }: WrittenLink,
  root?: string,
): string | undefined {
  const local = localUrl(url, root);
  const path = decodePath(splitUrl(local ?? '')[0]);
  const isPage = tag === 'a' && (isHtml(path) || isMarkdown(path));
  if (isPage || !/\.\w+$/.test(path)) return undefined;
  const belowBase = withoutBase(path, root);
  return (
    findLinkedFile(where, post, path) ??
    (belowBase === path ? undefined : findLinkedFile(where, post, belowBase))
  );
}

/** Obsidian names a file by its name alone, wherever it is. */
export function findEmbeddedFile(where: Where, post: Pick<Post, 'path'>, name: string): string | undefined {
  const { config, files } = where;
  // The top of the project is searched only when it is the vault.
  const folders = [posix.dirname(post.path), config.published, config.assets, config.static ?? '.'].filter(
    (folder) => folder !== '.' || config.published === '.',
  );
  const isSkipped = (path: string): boolean => path === config.built || /(^|\/)\./.test(path);
  return (
    findLinkedFile(where, post, name) ??
    firstFile(
      where,
      folders.flatMap((folder) => files.list(folder, isSkipped).filter((path) => path.endsWith(`/${name}`))),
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
  const cover = metadata.imageCover || metadata.cover || metadata.image || metadata.featured_image;
  const first = Array.isArray(cover) ? cover[0] : cover;
  const url =
    typeof first === 'object' && !Array.isArray(first)
      ? (first.image ?? first.path ?? first.src ?? first.url)
      : first;
  return typeof url === 'string' && url !== '' ? url : undefined;
}
