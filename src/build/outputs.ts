import { TalcError } from '../diagnostics/problem.js';
import type { Site } from './site.js';

/** Every path of a site, sorted. */
export function outputPaths({ pages, copies }: Site): string[] {
  return [...pages.keys(), ...copies.keys()].sort();
}

/** What goes into one file of a site; undefined when the site has no such file. */
export function outputOf({ pages, copies, files }: Site, path: string): string | Buffer | undefined {
  const source = copies.get(path);
  return source === undefined ? pages.get(path)?.render() : files.read(source);
}

export function refuseFileAsFolder(site: Site, paths: string[]): void {
  const folders = new Set(paths.filter((path) => path.includes('/')).flatMap(foldersAbove));
  const clash = paths.find((path) => folders.has(path));
  if (clash === undefined) return;
  const file = site.pages.get(clash)?.source ?? site.copies.get(clash);
  throw new TalcError({
    file,
    message: `${clash} would be both a file and a folder of the site`,
    remedy: 'Rename one of them.',
  });
}

/** From the top down. */
export function foldersAbove(path: string): string[] {
  const folder = path.slice(0, Math.max(0, path.lastIndexOf('/')));
  return folder === '' ? [] : [...foldersAbove(folder), folder];
}

/** Renders every page and keeps nothing: throws what a build would. */
export function rehearse(site: Site): void {
  site.diagnostics.throwErrors();
  refuseFileAsFolder(site, outputPaths(site));
  for (const page of site.pages.values()) site.diagnostics.attempt(() => page.render());
  site.diagnostics.throwErrors();
}
