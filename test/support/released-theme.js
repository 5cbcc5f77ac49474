import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { makeProject, read } from './project.js';

/** The files that `talc eject` wrote in version 0.1.0, as `{ 'theme/name': text }`. */
export function releasedTheme() {
  const cwd = makeProject();
  const git = (args, input) => execFileSync('git', args, { cwd, input, encoding: 'utf8' });
  git(['init', '--quiet']);
  const fixture = fileURLToPath(new URL('../fixtures/released/repository.fast-export', import.meta.url));
  git(['fast-import', '--quiet'], read(fixture));
  const paths = git(['ls-tree', '-r', '--name-only', 'main', 'theme']).trim().split('\n');
  return Object.fromEntries(paths.map((path) => [path, git(['show', `main:${path}`])]));
}
