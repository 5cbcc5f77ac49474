import { isAbsolute, posix, relative, sep } from 'node:path';

export function toPosix(path: string): string {
  return sep === '/' ? path : path.replaceAll(sep, '/');
}

/** Whether a native path is the directory itself or lies below it. */
export function isWithin(directory: string, path: string): boolean {
  const way = relative(directory, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Whether a normalised project path is the folder itself or lies below it. */
export function isUnder(folder: string, path: string): boolean {
  return folder === '.' || path === folder || (path.startsWith(folder) && path[folder.length] === '/');
}

/** The part of a project path that lies below a folder. */
export function below(folder: string, path: string): string {
  return folder === '.' ? path : path.slice(folder.length + 1);
}

/** The same place in another folder. */
export function moveBetween(from: string, to: string, path: string): string {
  return posix.join(to, below(from, path));
}

/** Joins to a normalised relative path; undefined if that leaves its root or enters `.git`. */
export function joinInside(...parts: string[]): string | undefined {
  const path = posix.join(...parts.map((part) => part.replaceAll('\\', '/')));
  return /^(\.\.(\/|$)|\/|[a-z]:)|\0|(^|\/)\.git(\/|$)/i.test(path) ? undefined : path;
}

/** Files that editors and file managers leave behind. */
export function isJunkFile(path: string): boolean {
  return /(^|\/)(\.DS_Store|Thumbs\.db|desktop\.ini|\._[^/]*|\.#[^/]*|#[^/]*#|~\$[^/]*|[^/]*~|\.[^/]*\.sw[a-p])$/i.test(
    path,
  );
}

/** The folders that hold a path, from the top down. */
export function foldersAbove(path: string): string[] {
  const folders: string[] = [];
  for (let end = path.indexOf('/', 1); end !== -1; end = path.indexOf('/', end + 1))
    folders.push(path.slice(0, end));
  return folders;
}

/** A path as macOS and Windows compare it. */
export function foldPath(path: string): string {
  return path.normalize().toLowerCase();
}

/** Orders by code unit, which no locale can change. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
