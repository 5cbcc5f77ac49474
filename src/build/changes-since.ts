import { withOverlay, diskFiles } from '../fs/project-files.js';
import { fetchCommit } from '../git/remote.js';
import type { Repository } from '../git/repository.js';
import { changedPaths, readTree } from '../git/trees.js';
import type { Config } from '../config/config.js';
import { HtmlPack } from './cache/html-pack.js';
import { loadRevisions } from './load-revisions.js';
import type { Changes } from './output/write-site.js';
import { outputOf, outputPaths } from './outputs.js';
import { planSite } from './plan-site.js';
import type { Site } from './site.js';
import { overlayOfTree } from '../git/tree-overlay.js';

/** How a site's pages differ from those that an earlier commit's files give under today's config. */
export async function changesSince(
  repository: Repository,
  config: Config,
  site: Site,
  earlier: string,
): Promise<Changes> {
  const { git, head } = repository;
  const isAtHand = (await git.attempt(['cat-file', '-e', `${earlier}^{tree}`])).code === 0;
  const tree = await readTree(
    git,
    isAtHand ? earlier : await fetchCommit(repository, config.git.remote, earlier),
  );
  const overlay = await overlayOfTree(repository, tree, changedPaths(await readTree(git, head), tree));
  const revisionsOf = config.git.dates ? await loadRevisions(config, git.settings, earlier) : undefined;
  const pack = HtmlPack.open(config);
  const before = await planSite(config, withOverlay(diskFiles(config.root), overlay), {
    pack,
    revisionsOf,
  });
  return {
    added: outputPaths(site).filter((path) => !before.pages.has(path) && !before.copies.has(path)),
    changed: [...site.pages.keys()]
      .filter((path) => before.pages.has(path) && outputOf(before, path) !== outputOf(site, path))
      .sort(),
    removed: outputPaths(before).filter((path) => !site.pages.has(path) && !site.copies.has(path)),
  };
}
