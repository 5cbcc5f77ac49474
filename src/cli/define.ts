import type { Command } from 'commander';
import type { Exit, Session } from './session.js';

export type Run = (command: (session: Session) => Exit) => Promise<void>;

export function example(command: Command, ...lines: string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${lines.map((line) => `  talc ${line}`).join('\n')}`);
}

export const NO_CACHE = ['--no-cache', 'neither read nor write .talc/'] as const;
