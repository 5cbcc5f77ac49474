import { Option, type Command } from 'commander';
import type { ConnectFlags } from './commands/connect.js';
import type { DeployFlags } from './commands/deploy.js';
import type { InitFlags } from './commands/init.js';
import { example, NO_CACHE, type Run } from './define.js';

export function addStartCommands(program: Command, run: Run): void {
  example(program.command('init [dir]'), 'init my-blog', 'init --upgrade', 'init --action my-name/talc@main')
    .description('start a blog, or add what an existing one lacks')
    .option('--action <owner/repo@ref>', 'get the Action from there, and keep no copy of it')
    .option('--upgrade', 'refresh the copy of the Action and the workflows that Talc wrote')
    .option('--no-git', 'only write the files')
    .action((directory: string | undefined, flags: InitFlags) =>
      run(async (session) => {
        const { runInit, runUpgrade } = await import('./commands/init.js');
        return (flags.upgrade ? runUpgrade : runInit)(session, directory, flags);
      }),
    );
  example(program.command('connect [owner/name]'), 'connect --public', 'connect my-team/blog --private')
    .description('put the blog on GitHub Pages, and print its address')
    .addOption(new Option('--public', 'anyone may read the repository').conflicts('private'))
    .option('--private', 'only those you invite may read it; the site is public')
    .option('--force', 'replace a site that Pages serves from a branch')
    .action((name: string | undefined, flags: ConnectFlags) =>
      run(async (session) => (await import('./commands/connect.js')).runConnect(session, name, flags)),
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
