import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { TalcError } from '../diagnostics/problem.js';
import type { Host } from './context.js';

const TICKET = /^talc-(\d+)\.lock$/;
const MAX_TRIES = 600;

/**
 * Runs one command at a time. Each puts down a ticket and goes on only if it sees no other living one, so a
 * killed command blocks nobody, and no two can both take over from it.
 */
export async function withLock<T>(folder: string, host: Host, work: () => Promise<T>): Promise<T> {
  mkdirSync(folder, { recursive: true });
  const own = join(folder, `talc-${host.pid}.lock`);
  try {
    for (let tries = 1; ; tries++) {
      writeFileSync(own, '');
      const rival = readdirSync(folder).find((name) => {
        const pid = Number(TICKET.exec(name)?.[1] ?? host.pid);
        if (pid !== host.pid && !host.isRunning(pid)) rmSync(join(folder, name), { force: true });
        else return pid !== host.pid;
      });
      if (!rival) return await work();
      rmSync(own);
      if (tries === MAX_TRIES) {
        throw new TalcError({
          message: 'another Talc command is still running here',
          remedy: `Wait for it. If there is none, delete ${join(folder, rival)}`,
        });
      }
      await setTimeout(20 + Math.random() * 60);
    }
  } finally {
    rmSync(own, { force: true });
  }
}
