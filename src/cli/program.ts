import { Command, InvalidArgumentError, Option } from 'commander';
import { release } from '../fs/release.js';
import type { BuildFlags } from './commands/build.js';
import type { CheckFlags } from './commands/check.js';
import type { DeployFlags } from './commands/deploy.js';
import type { InitFlags } from './commands/init.js';
import type { RenderFlags } from './commands/render.js';
import type { ServeFlags } from './commands/serve.js';
import { example, type Run } from './define.js';
import { addWritingCommands } from './writing-commands.js';

// Each command's code is loaded only when it runs.
const load = {
  build: () => import('./commands/build.js'),
  check: () => import('./commands/check.js'),
  deploy: () => import('./commands/deploy.js'),
  init: () => import('./commands/init.js'),
  render: () => import('./commands/render.js'),
  serve: () => import('./commands/serve.js'),
};

export function makeProgram(run: Run): Command {
  const program = new Command('talc')
    .description('Run a Markdown blog out of a git repository.')
    .version(release().version, '-v, --version')
    .option('-C, --cwd <dir>', 'run as if started in this directory')
    .option('--json', 'print the result as JSON')
    .option('-q, --quiet', 'print errors only')
    .option('--debug', 'print git calls and stack traces')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('(--help shows how to use it)')
    .exitOverride();
  example(program, 'init my-blog', 'new "Hello, world"', 'serve --open', 'publish --push');

  program.commandsGroup('Start:');
  example(program.command('init [dir]'), 'init my-blog', 'init --action my-name/talc@main')
    .description('start a blog, or add what an existing one lacks')
    .option('--action <owner/repo@ref>', 'where the workflow gets Talc from')
    .option('--no-git', 'only write the files')
    .action((directory: string | undefined, flags: InitFlags) =>
      run(async (session) => (await load.init()).runInit(session, directory, flags)),
    );
  example(program.command('eject'), 'eject')
    .description('copy the built-in theme into the project, to change it')
    .action(() => run(async (session) => (await load.init()).runEject(session)));

  addWritingCommands(program.commandsGroup('Write:'), run);
  addSiteCommands(program.commandsGroup('Build:'), run);
  return program;
}

function addSiteCommands(program: Command, run: Run): void {
  const noCache = ['--no-cache', 'neither read nor write .talc/'] as const;
  example(program.command('serve'), 'serve --open', 'serve --port 8080')
    .description('preview the site with its drafts, and reload on every change')
    .option('-p, --port <number>', 'the first port to try', toPort, 4000)
    .option('--open', 'open it in the browser')
    .option(...noCache)
    .action((flags: ServeFlags) => run(async (session) => (await load.serve()).runServe(session, flags)));
  example(program.command('build').alias('b'), 'build', 'build --drafts --out preview --open')
    .description('write the site to the built directory')
    .option('--drafts', 'include drafts and staged updates')
    .option('--out <dir>', 'write here instead')
    .option('--open', 'open it in the browser')
    .option(...noCache)
    .action((flags: BuildFlags) => run(async (session) => (await load.build()).runBuild(session, flags)));
  example(program.command('check'), 'check --strict')
    .description('find broken links, missing files and other slips')
    .option('--strict', 'fail on warnings too')
    .option('--drafts', 'include drafts and staged updates')
    .option(...noCache)
    .action((flags: CheckFlags) => run(async (session) => (await load.check()).runCheck(session, flags)));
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
    .option(...noCache)
    .action((flags: DeployFlags) => run(async (session) => (await load.deploy()).runDeploy(session, flags)));
  example(program.command('render'), 'render -s note.md', 'render -s pie.md -t recipe.html -d pie.html')
    .description('render one file, with no site needed')
    .option('-c, --config <file>', 'the config, if it is not the nearest talc.config.js')
    .option('-s, --source <file>', 'the text')
    .option('-t, --template <file>', 'the template')
    .option('-d, --destination <file>', 'write here instead of printing')
    .option('--print', 'print even with a destination, and write nothing')
    .action((flags: RenderFlags) => run(async (session) => (await load.render()).runRender(session, flags)));
}

function toPort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('A port is a number from 0 to 65535.');
}
