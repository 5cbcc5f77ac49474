import type { Config } from '../config/config.js';
import type { GitSettings } from '../git/git.js';
import { atInstant, stamp } from '../content/time-zone.js';
import type { Reporter } from '../diagnostics/reporter.js';

/** What a shell knows of the machine. */
export interface Host {
  git: GitSettings;
  now(): number;
  timeZone: string;
  pid: number;
  isRunning(pid: number): boolean;
}

export interface Context {
  config: Config;
  host: Host;
  reporter: Reporter;
  dryRun?: boolean;
  /** False keeps off the network, unless the command pushes. */
  fetch?: boolean;
  /** A failed fetch is an error, as it is for a command that pushes. */
  mustFetch?: boolean;
  /** Take the GPS position out of each photo that a command commits. */
  stripLocation?: boolean;
}

export function withPush(context: Context, push: boolean): Context {
  return { ...context, config: { ...context.config, git: { ...context.config.git, push } } };
}

/** A moment as it is written into a post. */
export function stampOf({ config, host }: Context, instant = host.now()): string {
  return stampAt({ config, timeZone: config.timeZone ?? host.timeZone }, instant);
}

export function stampAt({ config, timeZone }: { config: Config; timeZone: string }, instant: number): string {
  return stamp(atInstant(instant, timeZone), config.timeZone);
}
