import { relative, resolve } from 'node:path';
import { loadConfig } from '../../config/load-config.js';
import { count } from '../../diagnostics/reporter.js';
import { eject } from '../../workflow/init/eject.js';
import { init } from '../../workflow/init/init.js';
import type { Exit, Session } from '../session.js';

export interface InitFlags {
  action?: string;
  git: boolean;
}

export async function runInit(
  { cwd, terminal, host }: Session,
  directory: string | undefined,
  flags: InitFlags,
): Exit {
  const result = await init({ ...flags, directory: resolve(cwd, directory ?? '.') }, host, terminal);
  const { written, isAdopted, hasRemote, branch = 'main' } = result;
  const way = relative(cwd, resolve(cwd, directory ?? '.'));
  terminal.result(result, [
    written.length > 0
      ? `${isAdopted ? 'Kept your site, and added' : 'Started a blog with'} ${written.join(', ')}`
      : 'This site has all it needs.',
    '',
    'Write:',
    ...(way ? [`  cd ${/^[\w./\\-]+$/.test(way) ? way : JSON.stringify(way)}`] : []),
    '  talc new "Hello"',
    '  talc serve --open',
    '  talc publish',
    '',
    'Go live:',
    ...(isAdopted ? ['  Commit any of your files that git does not have yet.'] : []),
    ...(hasRemote
      ? []
      : ['  Create an empty repository on GitHub, then: git remote add origin <its address>']),
    '  In its Settings → Pages, set Source to "GitHub Actions".',
    `  git push -u origin ${branch}`,
  ]);
}

export async function runEject({ cwd, terminal }: Session): Exit {
  const config = await loadConfig(cwd, terminal);
  const result = eject(config);
  const kept = result.kept.length > 0 ? `, and kept your ${count(result.kept.length, 'file')}` : '';
  terminal.result(result, [
    `Copied ${count(result.written.length, 'file')} into ${config.theme}/${kept}.`,
    'Change any of them. Delete one, and the built-in file is used again.',
  ]);
}
