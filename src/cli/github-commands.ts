import { Option, type Command } from 'commander';
import type { DeployFlags } from './commands/deploy.js';
import type { InitFlags } from './commands/init.js';
import { example, NO_CACHE, type Run } from './define.js';

export function addStartCommands(program: Command, run: Run): void {
  example(program.command('init [dir]'), 'init my-blog', 'init --action my-name/talc@main')
    .description('start a blog, or add what an existing one lacks')
    .option('--action <owner/repo@ref>', 'where the workflow gets Talc from')
    .option('--no-git', 'only write the files')
    .action((directory: string | undefined, flags: InitFlags) =>
      run(async (session) => (await import('./commands/init.js')).runInit(session, directory, flags)),
    );
  example(program.command('eject'), 'eject')
    .description('copy the built-in theme into the project, to change it')
    .action(() => run(async (session) => (await import('./commands/init.js')).runEject(session)));
}

export function addDeployCommand(program: Command, run: Run): void {
  example(
    program.command('deploy'),
    'deploy --to branch --cname blog.example.org',
    'deploy --to commit --dry-run',
  )
    .description('build the site, commit it and push it')
    .addOption(
      new Option('--to <target>', 'a branch of its own, or a commit on this one')
        .choices(['branch', 'commit', 'pages'])
        .default('branch'),
    )
    .option('--branch <name>', 'the branch of the site', 'gh-pages')
    .option('--cname <domain>', 'write a CNAME file')
    .option('--destination <dir>', 'a folder of that branch')
    .option('--keep-files', 'keep files that this build lacks')
    .option('--single-commit', 'keep no history on that branch')
    .option('--repository <owner/name|url>', 'push to another repository')
    .option('--commit-message <text>', "the commit's message")
    .option('--committer-name <name>', 'who commits')
    .option('--committer-email <address>', "the committer's address")
    .option('--dry-run', 'build, and say what would be deployed')
    .option(...NO_CACHE)
    .action((flags: DeployFlags) =>
      run(async (session) => (await import('./commands/deploy.js')).runDeploy(session, flags)),
    );
}
