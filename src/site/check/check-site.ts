import { compareText } from '../../files/paths.js';
import { Findings } from '../../report/findings.js';
import type { Problem } from '../../report/problem.js';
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
  const findings = new Findings();
  for (const problem of [...site.collisions, ...site.findings.warnings]) findings.warn(problem);
  for (const problem of site.brokenLinks) findings.error(problem);
  for (const article of site.articles) checkProse(article, findings);
  findings.attempt(() => rehearse(site));
  // Links can be followed as long as the pages render, as they do when only an asset is missing.
  new Findings().attempt(() => {
    const links = new LinkChecker(site, findings);
    links.checkPosts();
    if (site.findings.errors.length === 0) links.checkTemplates();
  });
  const byPlace = (a: Problem, b: Problem): number =>
    compareText(a.file ?? '', b.file ?? '') || (a.line ?? 0) - (b.line ?? 0);
  return { errors: findings.errors.sort(byPlace), warnings: findings.warnings.sort(byPlace) };
}
