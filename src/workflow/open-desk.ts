import { join } from 'node:path';
import { tmpdir } from 'node:os';
import { createHash } from 'node:crypto';
import { locateRepository, type Repository } from '../git/repository.js';
import type { Context } from './context.js';
import type { Desk } from './desk/desk.js';
import { FolderDesk } from './desk/folder-desk.js';
import { GitDesk } from './desk/git-desk.js';
import { Workspace } from './desk/workspace.js';

/** Undefined outside a repository, and when git is turned off. */
export function repositoryOf({ config, host }: Context): Promise<Repository | undefined> {
  return config.git.workflow === 'off' ? Promise.resolve(undefined) : locateRepository(config.root, host.git);
}

export async function openDesk(
  context: Context,
  repository: Repository | undefined,
  seen?: Map<string, string | undefined>,
): Promise<Desk> {
  return repository ? GitDesk.open(await Workspace.open(context, repository), seen) : new FolderDesk(context);
}

export function lockFolder({ config }: Context, repository: Repository | undefined): string {
  return (
    repository?.commonDirectory ??
    join(tmpdir(), `talc-locks-${createHash('sha1').update(config.root).digest('hex').slice(0, 16)}`)
  );
}
