import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import type { Config } from '../../config/config.js';
import { loadConfig } from '../../config/load-config.js';
import { toPosix } from '../../fs/paths.js';
import type { Context } from '../../workflow/context.js';
import type { Session } from '../session.js';

export interface ContextFlags {
  git: boolean;
  fetch: boolean;
  push?: boolean;
  dryRun?: boolean;
  stripLocation?: boolean;
}

export async function contextFor({ cwd, terminal, host }: Session, flags: ContextFlags): Promise<Context> {
  const config = await loadConfig(cwd, terminal);
  const git = {
    ...config.git,
    workflow: flags.git ? config.git.workflow : 'off',
    push: flags.push ?? config.git.push,
  } as const;
  const { dryRun, fetch, stripLocation } = flags;
  return { config: { ...config, git }, host, reporter: terminal, dryRun, fetch, stripLocation };
}

/** A path counts from where the user stands; any other name is left as it is. */
export function inProject(name: string, cwd: string, { root }: Config): string {
  const path = resolve(cwd, name);
  const isPath = /[\\/]|\.\w+$/.test(name) && /\w/.test(name) && existsSync(path);
  // Only the folder is resolved, since a post may itself be a link.
  return isPath ? toPosix(relative(root, join(realpathSync.native(dirname(path)), basename(path)))) : name;
}
