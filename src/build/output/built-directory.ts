import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Config } from '../../config/config.js';
import { isWithin } from '../../fs/paths.js';
import { TalcError } from '../../diagnostics/problem.js';

/** The real path, as far as it exists. */
export function realPath(path: string): string {
  return existsSync(path) || dirname(path) === path
    ? realpathSync.native(path)
    : join(realPath(dirname(path)), basename(path));
}

/** The folders of a project that hold what its author wrote. */
export function sourceFolders(config: Config): string[] {
  const { published, drafts, updating, assets, theme, pages } = config;
  const templateFolders = pages.templates.map(({ template }) =>
    dirname(join(pages.directories[0] ?? '.', template)),
  );
  const folders = [
    '.',
    published,
    drafts,
    updating,
    assets,
    config.static,
    theme,
    pages.partials,
    ...pages.directories,
    ...templateFolders,
  ];
  return folders.filter((folder) => folder !== undefined);
}

/** Where the site goes. Refuses a place where writing could harm the sources. */
export function builtDirectory(config: Config): string {
  const directory = realPath(resolve(config.root, config.built));
  const refuse = (fault: string): TalcError =>
    new TalcError({
      file: config.file,
      message: `the built directory "${config.built}" ${fault}`,
      remedy: 'Give the site a folder of its own, such as "built".',
    });
  const held = sourceFolders(config).find((folder) =>
    isWithin(directory, realPath(resolve(config.root, folder))),
  );
  if (held !== undefined)
    throw refuse(`is or holds the sources in ${held === '.' ? 'the project' : `${held}/`}`);
  if (/(^|[\\/])\.git([\\/]|$)/i.test(config.built) || isWithin(join(config.root, '.git'), directory))
    throw refuse("is inside git's own folder");
  if (statSync(directory, { throwIfNoEntry: false })?.isDirectory() === false) throw refuse('is a file');
  return directory;
}
