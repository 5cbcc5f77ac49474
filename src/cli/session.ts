import type { Host } from '../workflow/context.js';
import type { Terminal } from './terminal.js';

/** What every command is given. */
export interface Session {
  cwd: string;
  terminal: Terminal;
  host: Host;
}

/** The exit code; nothing means 0. */
export type Exit = Promise<number | void>;

/** Wrong use that only the command itself can see. It exits with 2. */
export class UsageError extends Error {}
