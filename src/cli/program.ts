import { Command, InvalidArgumentError } from 'commander';
import { release } from '../fs/release.js';
import type { BuildFlags } from './commands/build.js';
import type { RenderFlags } from './commands/render.js';
import type { ServeFlags } from './commands/serve.js';
import { example, NO_CACHE, type Run } from './define.js';
import { addCheckCommand } from './check-command.js';
import { addDeployCommand, addStartCommands } from './github-commands.js';
import { addImportCommand } from './import-command.js';
import { addWritingCommands } from './writing-commands.js';

// Each command's code is loaded only when it runs.
const load = {
  build: () => import('./commands/build.js'),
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
  example(program, 'init my-blog', 'new "Hello, world"', 'serve --open', 'publish', 'connect --public');

  addStartCommands(program.commandsGroup('Start:'), run);
  addImportCommand(program, run);
  addWritingCommands(program.commandsGroup('Write:'), run);
  addSiteCommands(program.commandsGroup('Build:'), run);
  return program;
}

function addSiteCommands(program: Command, run: Run): void {
  example(program.command('serve'), 'serve --open', 'serve --all --port 8080')
    .description('preview the site with its drafts, and reload on every change')
    .option('-p, --port <number>', 'the first port to try', toPort, 4000)
    .option('--open', 'open it in the browser')
    .option('--all', 'show the drafts and updates of every branch')
    .option('--no-fetch', 'with --all, do not look at the remote first')
    .option(...NO_CACHE)
    .action((flags: ServeFlags) => run(async (session) => (await load.serve()).runServe(session, flags)));
  example(program.command('build').alias('b'), 'build', 'build --drafts --out preview --open')
    .description('write the site to the built directory')
    .option('--drafts', 'include drafts and staged updates')
    .option('--all', 'with --drafts, those of every branch')
    .option('--no-fetch', 'with --all, do not look at the remote first')
    .option('--out <dir>', 'write here instead')
    .option('--open', 'open it in the browser')
    .option(...NO_CACHE)
    .action((flags: BuildFlags) => run(async (session) => (await load.build()).runBuild(session, flags)));
  addCheckCommand(program, run);
  addDeployCommand(program, run);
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
