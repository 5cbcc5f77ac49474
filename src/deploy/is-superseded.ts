import { isUnder } from '../fs/paths.js';
import { fetchTip } from '../git/remote.js';
import { isAncestor, type Repository } from '../git/repository.js';
import { changedPaths, readTree } from '../git/trees.js';
import { ACTION_FOLDER } from '../github/paths.js';
import type { Site } from '../build/site.js';

/**
 * Whether the source branch has gained something that may change the site. If so, deploying this build could
 * replace a newer one. `outputs` are the folders of that branch which a deploy itself writes.
 */
export async function isSuperseded(
  repository: Repository,
  { config, assets }: Site,
  branch: string,
  outputs: string[] = [],
): Promise<boolean> {
  const { git, head, prefix } = repository;
  const tip = await fetchTip(repository, config.git.remote, branch);
  if (!tip || (head && (await isAncestor(git, tip, head)))) return false;

  const copied = new Set(assets.values());
  const mayMatter = (path: string): boolean => {
    if ([config.drafts, config.updating, config.built, '.github'].some((folder) => isUnder(folder, path)))
      return false;
    const isTopLevelProse = /^[^/.]+(\.(md|txt))?$/i.test(path) && config.published !== '.';
    return copied.has(path) || !isTopLevelProse;
  };
  return changedPaths(await readTree(git, head), await readTree(git, tip))
    .filter((path) => !outputs.some((folder) => isUnder(folder, path)))
    .some(
      (path) =>
        isUnder(ACTION_FOLDER, path) || (path.startsWith(prefix) && mayMatter(path.slice(prefix.length))),
    );
}
