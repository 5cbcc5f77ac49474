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
}

/** A moment as it is written into a post. */
export function stampOf({ config, host }: Context, instant = host.now()): string {
  return stamp(atInstant(instant, config.timeZone ?? host.timeZone), config.timeZone);
}
