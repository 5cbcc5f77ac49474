import { appendFileSync, existsSync, mkdirSync, readFileSync, realpathSync } from 'node:fs';
import { join, relative } from 'node:path';
import { isWithin, toPosix } from '../fs/paths.js';
import { locateRepository } from '../git/repository.js';
import type { Context } from '../workflow/context.js';

/**
 * Keeps files that lie in the repository out of the next `git add -A`, and gives those that it newly excluded.
 * `.git/info/exclude` is local, so not even their names are pushed.
 */
export async function excludeFromGit({ config, host }: Context, paths: string[]): Promise<string[]> {
  const repository = await locateRepository(config.root, host.git);
  if (!repository) return [];
  const top = realpathSync.native(repository.git.directory);
  const folder = join(repository.commonDirectory, 'info');
  const file = join(folder, 'exclude');
  const old = existsSync(file) ? readFileSync(file, 'utf8') : '';
  const known = new Set(old.split(/\r?\n/));
  const patternOf = (name: string): string =>
    `/${name.replace(/[\\*?[\] ]/g, '\\$&').replace(/[\r\n]/g, '?')}`;
  const names = paths
    .map((path) => realpathSync.native(path))
    .filter((path) => isWithin(top, path) && !isWithin(path, realpathSync.native(config.root)))
    .map((path) => toPosix(relative(top, path)))
    .filter((name) => !known.has(patternOf(name)));
  if (names.length === 0) return [];
  mkdirSync(folder, { recursive: true });
  appendFileSync(file, `${/[^\n]$/.test(old) ? '\n' : ''}${names.map(patternOf).join('\n')}\n`);
  return names;
}
