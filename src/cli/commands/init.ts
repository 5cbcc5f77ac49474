import { relative, resolve } from 'node:path';
import { loadConfig } from '../../config/load-config.js';
import { count } from '../../diagnostics/reporter.js';
import { eject } from '../../workflow/init/eject.js';
import { init } from '../../workflow/init/init.js';
import type { Exit, Session } from '../session.js';

export interface InitFlags {
  action?: string;
  upgrade?: boolean;
  git: boolean;
}

export async function runInit(
  { cwd, terminal, host }: Session,
  directory: string | undefined,
  flags: InitFlags,
): Exit {
  const result = await init({ ...flags, directory: resolve(cwd, directory ?? '.') }, host, terminal);
  const { written, isAdopted, hasRemote, adoption } = result;
  const way = relative(cwd, resolve(cwd, directory ?? '.'));
  terminal.result({ ...result, adoption: adoption?.report }, [
    written.length > 0
      ? `${isAdopted ? 'Kept your site, and added' : 'Started a blog with'} ${written.join(', ')}`
      : 'This site has all it needs.',
    ...(adoption ? ['', ...adoption.lines] : []),
    '',
    'Write:',
    ...(way ? [`  cd ${/^[\w./\\-]+$/.test(way) ? way : JSON.stringify(way)}`] : []),
    '  talc new "Hello"',
    '  talc serve --open',
    '  talc publish',
    '',
    'Go live:',
    ...(isAdopted ? ['  Commit any of your files that git does not have yet.'] : []),
    hasRemote ? '  talc connect' : '  talc connect --public    (or --private)',
  ]);
}

export async function runUpgrade(
  { cwd, terminal, host }: Session,
  directory: string | undefined,
  flags: InitFlags,
): Exit {
  const { upgrade } = await import('../../workflow/init/upgrade.js');
  const result = await upgrade({ ...flags, directory: resolve(cwd, directory ?? '.') }, host, terminal);
  const { written, isCommitted, kept } = result;
  const lines = kept.flatMap(({ path, diff }) => [
    `You edited ${path}, so it stays as it is. Talc would change it like this:`,
    diff,
  ]);
  if (written.length > 0) lines.push(`Upgraded ${written.join(', ')}`);
  if (isCommitted) lines.push('That is one commit. Push it with: talc sync');
  else if (written.length === 0)
    lines.push(kept.length > 0 ? 'All else is up to date.' : 'All is up to date.');
  terminal.result(result, lines);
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
