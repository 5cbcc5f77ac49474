import { posix } from 'node:path';
import type { Config } from '../config/config.js';
import { below } from '../fs/paths.js';
import type { GitSettings } from '../git/git.js';
import { completeHistory } from '../git/remote.js';
import { locateRepository, type Repository } from '../git/repository.js';
import { readRevisions, type Revision } from '../git/revisions.js';
import { FOLDER_OF, stateOfPath } from './states.js';

/** Each post's revisions, newest first, by its name below the folders of the three states. */
export async function revisionsByName(
  repository: Repository,
  config: Config,
  tips: string[],
): Promise<Map<string, Revision[]>> {
  // A shallow clone is deepened first, so that it gives a full clone's dates.
  await completeHistory(repository, config.git.remote);
  const folders = Object.values(FOLDER_OF).map((key) => posix.join(repository.prefix, config[key]));
  return readRevisions(repository, tips, folders, (path) => {
    const state = stateOfPath(config, path);
    return state ? below(config[FOLDER_OF[state]], path) : path;
  });
}

/** For `git.dates`. A post has no revisions outside a repository. */
export async function loadRevisions(
  config: Config,
  settings: GitSettings,
  tip = 'HEAD',
): Promise<(name: string) => Revision[]> {
  const repository = await locateRepository(config.root, settings);
  const revisions = repository?.head ? await revisionsByName(repository, config, [tip]) : undefined;
  return (name) => revisions?.get(name) ?? [];
}
