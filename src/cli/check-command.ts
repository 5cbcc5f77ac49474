import type { Command } from 'commander';
import type { CheckFlags } from './commands/check.js';
import { example, NO_CACHE, type Run } from './define.js';

export function addCheckCommand(program: Command, run: Run): void {
  example(program.command('check'), 'check --strict')
    .description('find broken links, missing files and other slips')
    .option('--strict', 'fail on warnings too')
    .option('--drafts', 'include drafts and staged updates')
    .option(...NO_CACHE)
    .action((flags: CheckFlags) =>
      run(async (session) => (await import('./commands/check.js')).runCheck(session, flags)),
    );
}
