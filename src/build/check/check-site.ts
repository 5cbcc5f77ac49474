import { Diagnostics } from '../../diagnostics/diagnostics.js';
import type { Problem } from '../../diagnostics/problem.js';
import { compareText } from '../../fs/paths.js';
import { scanHtml } from '../../html/scan-html.js';
import { isHtml } from '../address.js';
import type { Site } from '../site.js';
import { checkLinks, type PageScan } from './check-links.js';
import { checkProse } from './check-prose.js';

export interface Report {
  errors: Problem[];
  warnings: Problem[];
}

/** All that a build would say, and what only a reader would find. It uses no network and writes nothing. */
export async function checkSite(site: Site, now = Date.now()): Promise<Report> {
  const diagnostics = new Diagnostics();
  for (const problem of [...site.collisions, ...site.diagnostics.warnings]) diagnostics.warn(problem);
  for (const problem of [...site.diagnostics.errors, ...site.brokenLinks]) diagnostics.error(problem);
  for (const post of site.posts) checkProse({ config: site.config, diagnostics }, post, now);
  checkLinks(site, await scanPages(site, diagnostics), diagnostics);
  return { errors: diagnostics.errors.sort(byPlace), warnings: diagnostics.warnings.sort(byPlace) };
}

/** Makes every page, which reports those that fail, and scans the HTML among them. */
async function scanPages({ outputs }: Site, diagnostics: Diagnostics): Promise<Map<string, PageScan>> {
  const scans = new Map<string, PageScan>();
  // In order, since a template's broken link is reported for the first page that has it.
  for (const output of [...outputs.values()].sort((a, b) => compareText(a.path, b.path))) {
    if (output.kind === 'asset' && !isHtml(output.path)) continue;
    const bytes = await diagnostics.attemptAsync(() => output.read());
    if (!bytes || !isHtml(output.path)) continue;
    const { links, ids } = scanHtml(bytes.toString());
    // Copied, since a slice of a string would keep the whole page in memory.
    scans.set(
      output.path,
      structuredClone({ urls: [...new Set(links.map(({ url }) => url))], ids: new Set(ids) }),
    );
  }
  return scans;
}

function byPlace(a: Problem, b: Problem): number {
  return compareText(a.file ?? '', b.file ?? '') || (a.line ?? 0) - (b.line ?? 0);
}
