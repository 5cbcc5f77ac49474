import { resolve } from 'node:path';
import { CommanderError } from 'commander';
import { currentHost } from '../host.js';
import { tuneEngine } from '../threads/tune-engine.js';
import { makeProgram } from './program.js';
import { UsageError } from './session.js';
import { Terminal, type OutputOptions } from './terminal.js';

const USAGE = 2;

export async function main(): Promise<void> {
  // As when the output is piped into head.
  process.stdout.on('error', () => {});
  const program = makeProgram(async (run) => {
    const options = program.opts<OutputOptions & { cwd?: string }>();
    const terminal = new Terminal(options);
    try {
      process.exitCode =
        (await run({ cwd: resolve(options.cwd ?? '.'), terminal, host: currentHost(terminal) })) ?? 0;
    } catch (error) {
      if (error instanceof UsageError) program.error(`error: ${error.message}`);
      terminal.fail(error);
      process.exitCode = 1;
    }
  });
  program.hook('preAction', (_, command) => {
    // A preview runs for hours, which is what V8's own settings are for.
    if (command.name() !== 'serve') tuneEngine(process);
  });
  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : USAGE;
  }
  // Left to itself, Node would first wait for its compiler threads, and for whatever a config left running.
  process.stderr.write('', () => process.stdout.write('', () => process.exit()));
}
