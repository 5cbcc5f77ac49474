import { posix } from 'node:path';
import type { Config } from '../config/config.js';
import { excludedBy } from '../config/excluded-by.js';
import type { PostSource } from '../content/post.js';
import { below, isUnder } from '../fs/paths.js';
import type { ProjectFiles } from '../fs/project-files.js';

/** A folder's files, less the config's `exclude`, Talc's own files, and whatever `skip` names. */
export function listSiteFiles(
  config: Config,
  files: ProjectFiles,
  folder: string,
  skip: (path: string) => boolean = () => false,
): string[] {
  const isExcluded = excludedBy(config.exclude);
  const own = [
    config.file,
    config.built,
    config.drafts,
    config.updating,
    config.theme,
    config.shortcodes,
  ].filter((path) => path !== undefined && path !== '.' && !isUnder(path, folder)) as string[];
  const isLeftOut = (path: string): boolean =>
    own.some((each) => isUnder(each, path)) || isExcluded(path) || skip(path);
  // `--out` can put a site anywhere, and the next build must not take that for sources.
  const isBuilt = (path: string): boolean =>
    !posix.extname(path) && files.size(`${path}/.talc-manifest`) !== undefined;
  return files.list(folder, (path) => isLeftOut(path) || isBuilt(path)).filter((path) => !isLeftOut(path));
}

export function isHidden(path: string): boolean {
  return /(^|\/)\./.test(path);
}

export function sourceAt(config: Config, path: string, folder?: string): PostSource {
  const name = isUnder(config.published, path)
    ? below(config.published, path)
    : posix.relative(`/${config.published}`, `/${path}`);
  return { path, metadataPath: path, name, folder };
}

/** Where a post is in the project once it is live. A draft and a staged update follow the rules of that place. */
export function livePath(config: Config, { name }: PostSource): string {
  return posix.join(config.published, name);
}

/** A path in the built site: without a leading slash, empty parts or a way out of the site. */
export function sitePath(...parts: string[]): string {
  return posix.join('/', ...parts).slice(1);
}

/** As `posix.dirname`, but empty for a file at the top. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0));
}

/** The files of a post's own folder, each at the same place below a folder of the site. */
export function bundledFiles(
  config: Config,
  files: ProjectFiles,
  { folder }: PostSource,
  target: string,
  isContent: (path: string) => boolean,
): Map<string, string> {
  if (folder === undefined) return new Map();
  const isExcluded = excludedBy(config.exclude);
  const paths = files
    .list(folder, isExcluded)
    .filter((path) => !isExcluded(path) && !isContent(path) && !isHidden(below(folder, path)));
  return new Map(paths.map((path) => [sitePath(target, below(folder, path)), path]));
}

/** Decodes each run of `%xx`, and leaves a lone `%` as it is. */
export function decodeUrl(url: string): string {
  return url.replace(/(%[\da-f]{2})+/gi, (escapes) =>
    Buffer.from(escapes.replaceAll('%', ''), 'hex').toString(),
  );
}
