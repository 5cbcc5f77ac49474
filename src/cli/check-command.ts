import type { Command } from 'commander';
import type { CheckFlags } from './commands/check.js';
import { example, NO_CACHE, type Run } from './define.js';
import { UsageError } from './session.js';

export function addCheckCommand(program: Command, run: Run): void {
  example(program.command('check'), 'check --strict', 'check --against ../old/sitemap.xml --fix')
    .description('find broken links, missing files and other slips')
    .option('--strict', 'fail on warnings too')
    .option('--drafts', 'include drafts and staged updates')
    .option(
      '--against <old>',
      'list the addresses that are lost from an old sitemap (file or URL) or built folder',
    )
    .option('--fix', 'with --against, add the aliases that are certain')
    .option(...NO_CACHE)
    .action((flags: CheckFlags) =>
      run(async (session) => {
        if (flags.against !== undefined)
          return (await import('./commands/check-against.js')).runCheckAgainst(session, flags.against, flags);
        if (flags.fix) throw new UsageError('--fix needs --against <old sitemap or built folder>');
        return (await import('./commands/check.js')).runCheck(session, flags);
      }),
    );
}
