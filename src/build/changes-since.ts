import { withOverlay, diskFiles } from '../fs/project-files.js';
import { fetchCommit } from '../git/remote.js';
import type { Repository } from '../git/repository.js';
import { changedPaths, readTree } from '../git/trees.js';
import type { Config } from '../config/config.js';
import { loadRevisions } from './load-revisions.js';
import type { Changes } from './output/write-outputs.js';
import { planSite } from './plan-site.js';
import type { Site } from './site.js';
import { overlayOfTree } from '../git/tree-overlay.js';

/** How a site's pages differ from those that an earlier commit's files give under today's config. */
export async function changesSince(
  repository: Repository,
  config: Config,
  site: Site,
  earlier: string,
  drafts = false,
): Promise<Changes> {
  const { git, head } = repository;
  const isAtHand = (await git.attempt(['cat-file', '-e', `${earlier}^{tree}`])).code === 0;
  const tree = await readTree(
    git,
    isAtHand ? earlier : await fetchCommit(repository, config.git.remote, earlier),
  );
  const overlay = await overlayOfTree(repository, tree, changedPaths(await readTree(git, head), tree));
  const revisionsOf = config.git.dates ? await loadRevisions(config, git.settings, earlier) : undefined;
  const files = withOverlay(diskFiles(config.root), overlay);
  const { cache, reporter } = site;
  const before = await planSite(config, files, { cache, reporter, revisionsOf, drafts });
  const changed: string[] = [];
  for (const [path, output] of site.outputs) {
    const earlierOutput = output.kind === 'asset' ? undefined : before.outputs.get(path);
    if (earlierOutput && !(await earlierOutput.read()).equals(await output.read())) changed.push(path);
  }
  return {
    added: [...site.outputs.keys()].filter((path) => !before.outputs.has(path)).sort(),
    changed: changed.sort(),
    removed: [...before.outputs.keys()].filter((path) => !site.outputs.has(path)).sort(),
  };
}
