import { Argument, Option, type Command } from 'commander';
import type { WritingFlags } from './commands/write.js';
import { example, type Run } from './define.js';
import { UsageError } from './session.js';
import type { Request } from '../workflow/run-command.js';

const load = () => import('./commands/write.js');

type Name = string | undefined;

export function addWritingCommands(program: Command, run: Run): void {
  const reading = (usage: string, description: string, ...examples: string[]): Command =>
    example(program.command(usage), ...examples)
      .description(description)
      .option('--no-git', 'use the folders alone')
      .option('--no-fetch', 'do not look at the remote first');
  const writing = (usage: string, description: string, ...examples: string[]): Command =>
    reading(usage, description, ...examples)
      .option('--push', 'push the result')
      .option('--no-push', 'do not, whatever git.push says')
      .option('--dry-run', 'print the plan, and change nothing');
  const write = (flags: WritingFlags, request: () => Request): Promise<void> =>
    run(async (session) => (await load()).runWrite(session, request(), flags));
  const simple = (command: 'save' | 'edit' | 'unpublish' | 'discard') => (name: Name, flags: WritingFlags) =>
    write(flags, () => ({ command, name }));
  const all = ['--all', 'take along changes to templates, config and code'] as const;
  const edit = ['-e, --edit', 'open it in $EDITOR'] as const;

  writing(
    'new [title...]',
    'start a draft on a branch of its own',
    'new "Hello, world" --tags life,tea --edit',
    'new --from ~/Downloads/Notes.md',
    'new -- "--force, explained"',
  )
    .alias('n')
    .showHelpAfterError('(put -- before a title that begins with a hyphen)')
    .option('--tags <list>', 'comma-separated tags')
    .option('--from <file>', 'start from a Markdown file, and bring its images')
    .option(...edit)
    .action((words: string[], flags: WritingFlags & { tags?: string; from?: string }) =>
      write(flags, () => {
        if (words.length === 0 && !flags.from) throw new UsageError('give a title, or --from <file>');
        return { command: 'new', title: words.join(' ') || undefined, tags: flags.tags, from: flags.from };
      }),
    );
  writing('save [post]', 'commit a draft and the files it uses', 'save', 'save hello-world --push').action(
    simple('save'),
  );
  writing('edit [post]', "switch to a post's branch", 'edit hello-world')
    .option(...edit)
    .action(simple('edit'));
  reading('list', 'list every post, on every branch', 'list --json')
    .alias('ls')
    .action((flags: WritingFlags) => run(async (session) => (await load()).runList(session, flags)));
  writing(
    'publish [post...]',
    'put drafts live, in one commit',
    'publish',
    'publish hello-world "Second thoughts" --push',
    'publish --due',
  )
    .alias('p')
    .option('--due', 'every scheduled draft whose time has come')
    .option(...all)
    .action((names: string[], flags: WritingFlags & { due?: boolean; all?: boolean }) =>
      write(flags, () => {
        if (flags.due && names.length > 0) throw new UsageError('--due takes no post');
        return { command: flags.due ? 'publish-due' : 'publish', names, all: flags.all };
      }),
    );
  writing(
    'update',
    'stage a change to a live post, and put it live when it is ready',
    'update start hello-world',
    'update finish',
  )
    .alias('u')
    .addArgument(new Argument('<step>').choices(['start', 'finish', 'abort']))
    .argument('[post]')
    .addOption(new Option('--prefer <side>', 'whose lines win in a conflict').choices(['update', 'live']))
    .option(...all)
    .option(...edit)
    .action(
      (
        step: 'start' | 'finish' | 'abort',
        name: Name,
        flags: WritingFlags & { all?: boolean; prefer?: 'update' | 'live' },
      ) =>
        write(flags, () =>
          step === 'finish'
            ? { command: 'update-finish', name, all: flags.all, prefer: flags.prefer }
            : { command: `update-${step}`, name },
        ),
    );
  writing(
    'schedule <post> [when...]',
    'set the time at which a draft is due',
    'schedule hello-world "2031-03-09 08:00"',
    'schedule "tomorrow 9:00"',
  ).action((first: string, rest: string[], flags: WritingFlags) =>
    write(flags, () =>
      rest.length > 0
        ? { command: 'schedule', name: first, when: rest.join(' ') }
        : { command: 'schedule', when: first },
    ),
  );
  writing('unpublish <post>', 'turn a live post back into a draft', 'unpublish hello-world').action(
    simple('unpublish'),
  );
  writing('discard [post]', 'drop a draft, and keep a way back', 'discard hello-world').action(
    simple('discard'),
  );
  reading('history [post]', "list a post's revisions", 'history hello-world').action(
    (name: Name, flags: WritingFlags) =>
      run(async (session) => (await load()).runHistory(session, name, flags)),
  );
}
