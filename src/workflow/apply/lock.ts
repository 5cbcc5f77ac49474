import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Repository } from '../../git/repository.js';
import { TalcError } from '../../diagnostics/problem.js';
import type { Context, Host } from '../context.js';

const TICKET = /^talc-(\d+)\.lock$/;
const MAX_TRIES = 600;

/** The last command of this process in the queue for each folder. They all have the same ticket. */
const queues = new Map<string, Promise<unknown>>();

/** Runs one command at a time, in this process and among processes. */
export function withLock<T>(folder: string, host: Host, work: () => Promise<T>): Promise<T> {
  const start = (): Promise<T> => withTicket(folder, host, work);
  const result = queues.get(folder)?.then(start, start) ?? start();
  queues.set(folder, result);
  return result;
}

export function lockFolder({ config }: Context, repository: Repository | undefined): string {
  return (
    repository?.commonDirectory ??
    join(tmpdir(), `talc-locks-${createHash('sha1').update(config.root).digest('hex').slice(0, 16)}`)
  );
}

/**
 * Each process puts down a ticket and goes on only if it sees no other living one, so a
 * killed command blocks nobody, and no two can both take over from it.
 */
async function withTicket<T>(folder: string, host: Host, work: () => Promise<T>): Promise<T> {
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
