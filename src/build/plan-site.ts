import type { Config } from '../config/config.js';
import type { ProjectFiles } from '../fs/project-files.js';
import { assembleSite } from './assemble-site.js';
import { assignRoutes } from './assign-routes.js';
import { listOutputs } from './list-outputs.js';
import { listPosts, loadPosts, reportSkipped, type LoadOptions } from './load-posts.js';
import { openProject, startBuild, type BuildSettings } from './open-project.js';
import { expandTexts, includedFiles } from './render/expand-text.js';
import { renderBodies } from './render/render-bodies.js';
import type { Site } from './site.js';
import { warmCache } from './warm-cache/warm-cache.js';

export interface PlanOptions extends LoadOptions, BuildSettings {}

/** The stages from files to outputs. An author's mistakes gather in the site's diagnostics; nothing is written. */
export async function planSite(
  config: Config,
  files: ProjectFiles,
  options: PlanOptions = {},
): Promise<Site> {
  const build = await startBuild(openProject(config, files), options);
  try {
    const sources = listPosts(build, options);
    await warmCache(build, sources);
    const { posts, skipped } = loadPosts(build, sources, options);
    const routes = assignRoutes(build, posts);
    const texts = await expandTexts(build, routes);
    reportSkipped(build, skipped, includedFiles(texts));
    const rendered = await renderBodies(build, routes, texts);
    const site = await assembleSite(build, rendered);
    return { ...site, routes, outputs: await listOutputs(site) };
  } finally {
    if (!options.workers) build.workers.stopIdle();
  }
}
