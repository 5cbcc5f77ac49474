import { Argument, Option, type Command } from 'commander';
import { keepHeapSmall } from '../threads/tune-engine.js';
import type { Request } from '../workflow/request.js';
import type { WritingFlags } from './commands/write.js';
import { example, type Run } from './define.js';
import { UsageError } from './session.js';

const load = {
  write() {
    keepHeapSmall();
    return import('./commands/write.js');
  },
  inspect: () => import('./commands/inspect.js'),
};

type Name = string | undefined;
type Flags<T = unknown> = WritingFlags & T;
type Write = (flags: WritingFlags, request: () => Request) => Promise<void>;

const ALL = ['--all', 'take along changes to templates, config and code'] as const;
const EDIT = ['-e, --edit', 'open it in $EDITOR'] as const;
const PR = ['--pr', 'open a pull request, whose merge puts it live'] as const;
const STRIP = ['--strip-location', 'take the GPS position out of its photos'] as const;
const DRY_RUN = ['--dry-run', 'print the plan, and change nothing'] as const;

export function addWritingCommands(program: Command, run: Run): void {
  const write: Write = (flags, request) =>
    run(async (session) => (await load.write()).runWrite(session, request(), flags));
  addDraftCommands(program, write);
  addPublishCommands(program, write);
  addSyncCommands(program, run, write);
  addInspectCommands(program, run);
}

function reading(program: Command, usage: string, description: string, ...examples: string[]): Command {
  return example(program.command(usage), ...examples)
    .description(description)
    .option('--no-git', 'use the folders alone')
    .option('--no-fetch', 'do not look at the remote first');
}

function writing(program: Command, usage: string, description: string, ...examples: string[]): Command {
  return reading(program, usage, description, ...examples)
    .option('--push', 'push the result')
    .option('--no-push', 'do not, whatever git.push says')
    .option(...DRY_RUN);
}

function prefer(...sides: string[]): Option {
  return new Option('--prefer <side>', 'whose lines win in a conflict').choices(sides);
}

function addDraftCommands(program: Command, write: Write): void {
  const simple = (command: 'edit' | 'unschedule' | 'discard') => (name: Name, flags: Flags) =>
    write(flags, () => ({ command, name }));
  writing(
    program,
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
    .option(...EDIT)
    .option(...STRIP)
    .action((words: string[], flags: Flags<{ tags?: string; from?: string }>) =>
      write(flags, () => {
        if (words.length === 0 && !flags.from) throw new UsageError('give a title, or --from <file>');
        return { command: 'new', title: words.join(' ') || undefined, tags: flags.tags, from: flags.from };
      }),
    );
  writing(program, 'save [post]', 'commit a draft and the files it uses', 'save', 'save hello-world --push')
    .option(...STRIP)
    .action((name: Name, flags: Flags) =>
      write(flags, () => ({ command: 'save', name, stripLocation: flags.stripLocation })),
    );
  writing(program, 'edit [post]', "switch to a post's branch", 'edit hello-world')
    .option(...EDIT)
    .action(simple('edit'));
  writing(
    program,
    'rename <post> [title...]',
    'give a post a new title, slug, file and branch',
    'rename hello-world "Hello again"',
    'rename "Hello again"',
  )
    .option(...PR)
    .action((first: string, rest: string[], flags: Flags) =>
      write(flags, () =>
        rest.length > 0
          ? { command: 'rename', name: first, title: rest.join(' ') }
          : { command: 'rename', title: first },
      ),
    );
  writing(
    program,
    'schedule <post> [when...]',
    'set the time at which a draft is due',
    'schedule hello-world "2031-03-09 08:00"',
    'schedule tomorrow 9:00',
  ).action((first: string, rest: string[], flags: Flags) =>
    write(flags, () =>
      rest.length > 0
        ? { command: 'schedule', name: first, when: rest.join(' ') }
        : { command: 'schedule', when: first },
    ),
  );
  writing(
    program,
    'unschedule [post]',
    "take back a draft's schedule",
    'unschedule hello-world --push',
  ).action(simple('unschedule'));
  writing(program, 'discard [post]', 'drop a draft, and keep a way back', 'discard hello-world').action(
    simple('discard'),
  );
  writing(
    program,
    'restore <post>',
    'bring back a discarded draft or an aborted update',
    'restore hello-world',
  )
    .option(...EDIT)
    .action((name: string, flags: Flags) => write(flags, () => ({ command: 'restore', name })));
}

function addPublishCommands(program: Command, write: Write): void {
  writing(
    program,
    'publish [post...]',
    'put drafts, or edits to live posts, live in one commit',
    'publish',
    'publish hello-world "Second thoughts" --push',
    'publish hello-world --pr',
    'publish --due',
  )
    .alias('p')
    .option('--due', 'every scheduled draft whose time has come')
    .option(...ALL)
    .addOption(prefer('draft', 'live'))
    .option(...PR)
    .option(...STRIP)
    .action((names: string[], flags: Flags<{ due?: boolean; all?: boolean; prefer?: 'draft' | 'live' }>) =>
      write(flags, () => {
        if (flags.due && names.length > 0) throw new UsageError('--due takes no post');
        const { all, prefer, stripLocation } = flags;
        return { command: flags.due ? 'publish-due' : 'publish', names, all, prefer, stripLocation };
      }),
    );
  writing(
    program,
    'update',
    'stage a change to a live post, and put it live when it is ready',
    'update start hello-world',
    'update finish',
  )
    .alias('u')
    .addArgument(new Argument('<step>').choices(['start', 'finish', 'abort']))
    .argument('[post]')
    .addOption(prefer('update', 'live'))
    .option(...ALL)
    .option(...EDIT)
    .option(...PR)
    .option(...STRIP)
    .action(
      (
        step: 'start' | 'finish' | 'abort',
        name: Name,
        flags: Flags<{ all?: boolean; prefer?: 'update' | 'live' }>,
      ) =>
        write(flags, () => {
          const { all, prefer, stripLocation, pr } = flags;
          if (step === 'finish') return { command: 'update-finish', name, all, prefer, stripLocation };
          if (pr) throw new UsageError('--pr goes with update finish');
          return { command: `update-${step}`, name };
        }),
    );
  writing(program, 'unpublish <post>', 'turn a live post back into a draft', 'unpublish hello-world')
    .option(...PR)
    .action((name: string, flags: Flags) => write(flags, () => ({ command: 'unpublish', name })));
}

function addSyncCommands(program: Command, run: Run, write: Write): void {
  example(program.command('sync [post...]'), 'sync', 'sync hello-world', 'sync --prefer local')
    .description('save, fetch, merge and push; a new draft goes only when named')
    .addOption(prefer('local', 'origin'))
    .option('--pr', "open a pull request for the base branch's unpushed commits")
    .option(...STRIP)
    .option(...DRY_RUN)
    .action((names: string[], flags: Flags<{ prefer?: 'local' | 'origin' }>) =>
      write({ ...flags, git: true, fetch: true }, () => ({ command: 'sync', names, prefer: flags.prefer })),
    );
  // What someone who knows git tries first.
  for (const name of ['push', 'pull', 'fetch']) {
    program
      .command(name, { hidden: true })
      .allowUnknownOption()
      .allowExcessArguments()
      .action(() =>
        run(() =>
          Promise.reject(
            new UsageError(`there is no command "${name}". To save, fetch, merge and push, run: talc sync`),
          ),
        ),
      );
  }
}

function addInspectCommands(program: Command, run: Run): void {
  reading(
    program,
    'status',
    'show where you are, what needs doing, and what origin will publish',
    'status',
  ).action((flags: Flags) => run(async (session) => (await load.inspect()).runStatus(session, flags)));
  reading(program, 'list', 'list every post, on every branch', 'list --json')
    .alias('ls')
    .action((flags: Flags) => run(async (session) => (await load.inspect()).runList(session, flags)));
  reading(
    program,
    'diff [post]',
    'compare an update with the live post, or a draft with its last save',
    'diff hello-world',
  ).action((name: Name, flags: Flags) =>
    run(async (session) => (await load.inspect()).runDiff(session, name, flags)),
  );
  reading(program, 'history [post]', "list a post's revisions", 'history hello-world').action(
    (name: Name, flags: Flags) =>
      run(async (session) => (await load.inspect()).runHistory(session, name, flags)),
  );
}
