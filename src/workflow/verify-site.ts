import { TalcError } from '../diagnostics/problem.js';
import type { Reporter } from '../diagnostics/reporter.js';
import { rehearse } from '../build/outputs.js';
import { planSite } from '../build/plan-site.js';
import type { Site } from '../build/site.js';
import { addressOfPage, comingRevisions, fullAddress } from './addresses.js';
import type { Changes, ExpectedPost } from './changes.js';
import type { RepoSnapshot } from './snapshot/snapshot.js';

/**
 * Throws unless the site that the changes lead to builds, has their posts, and gives none that is new to its
 * address another's page. Adds each post's address to the outcome, and its warnings to the others.
 */
export async function verifySite(
  snapshot: RepoSnapshot,
  changes: Changes,
  reporter: Reporter,
): Promise<void> {
  if (!changes.check) return;
  const { config, store } = snapshot;
  reporter.progress('Checking that the site builds');
  // Highlighting cannot fail, and it is much of a build's time.
  const quick = { ...config, markdown: { ...config.markdown, highlight: false } };
  const formerNames = new Map(
    changes.check.posts.flatMap(({ renamed }) => (renamed ? [[renamed.to, renamed.from]] : [])),
  );
  const site = await planSite(quick, await store.filesOf(changes.check.version), {
    skipsSearchIndex: true,
    revisionsOf: await comingRevisions(snapshot, formerNames),
  });
  await rehearse(site);

  for (const expected of changes.check.posts) {
    const page = pageOf(site, expected);
    const summary = changes.outcome.posts.find(({ path }) => path === expected.path);
    if (summary) summary.address = fullAddress(config, addressOfPage(page));
    changes.warnings.push(
      ...[...site.diagnostics.warnings, ...site.brokenLinks].filter(({ file }) => file === expected.path),
    );
  }
}

function pageOf(site: Site, { path, isNewAddress }: ExpectedPost): string {
  const page = site.posts.find(({ post }) => post.path === path);
  if (!page) {
    throw new TalcError({
      file: path,
      line: 1,
      message: 'would not be built',
      remedy: 'Give it a title, and take out any "draft: true".',
    });
  }
  const rival = site.pages.find(
    ({ source, kind, wanted }) =>
      source !== path && kind !== 'generated' && wanted?.toLowerCase() === page.wanted.toLowerCase(),
  );
  if (!rival || !isNewAddress) return page.path;
  throw new TalcError({
    file: path,
    message: `would take ${page.wanted}, the address of ${rival.source}`,
    remedy: 'Nothing was changed. Give it a slug of its own.',
  });
}
