import { compareText } from '../../fs/paths.js';
import { Diagnostics } from '../../diagnostics/diagnostics.js';
import type { Problem } from '../../diagnostics/problem.js';
import { rehearse } from '../outputs.js';
import type { Site } from '../site.js';
import { LinkChecker } from './check-links.js';
import { checkProse } from './check-prose.js';

export interface Report {
  errors: Problem[];
  warnings: Problem[];
}

/** All that a build would say, and what only a reader would find. It uses no network and writes nothing. */
export function checkSite(site: Site): Report {
  const diagnostics = new Diagnostics();
  for (const problem of [...site.collisions, ...site.diagnostics.warnings]) diagnostics.warn(problem);
  for (const problem of site.brokenLinks) diagnostics.error(problem);
  for (const article of site.articles) checkProse(article, diagnostics);
  diagnostics.attempt(() => rehearse(site));
  // Links can be followed as long as the pages render, as they do when only an asset is missing.
  new Diagnostics().attempt(() => {
    const links = new LinkChecker(site, diagnostics);
    links.checkPosts();
    if (site.diagnostics.errors.length === 0) links.checkTemplates();
  });
  const byPlace = (a: Problem, b: Problem): number =>
    compareText(a.file ?? '', b.file ?? '') || (a.line ?? 0) - (b.line ?? 0);
  return { errors: diagnostics.errors.sort(byPlace), warnings: diagnostics.warnings.sort(byPlace) };
}
