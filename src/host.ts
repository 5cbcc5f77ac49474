import { isatty } from 'node:tty';
import type { Reporter } from './diagnostics/reporter.js';
import type { Host } from './workflow/context.js';

/** This process, for the three shells to pass in: nothing below them looks at it. */
export function currentHost(reporter: Reporter): Host {
  return {
    git: {
      env: process.env,
      mayPrompt: isatty(0) && isatty(2),
      debug: (message) => reporter.debug(message),
    },
    now: Date.now,
    get timeZone() {
      const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
      return timeZone && timeZone !== 'Etc/Unknown' ? timeZone : 'UTC';
    },
    pid: process.pid,
    isRunning(pid) {
      try {
        return process.kill(pid, 0);
      } catch (error) {
        return (error as NodeJS.ErrnoException).code === 'EPERM';
      }
    },
  };
}
