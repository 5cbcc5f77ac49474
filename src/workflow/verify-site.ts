import { TalcError } from '../diagnostics/problem.js';
import type { Reporter } from '../diagnostics/reporter.js';
import { release } from '../fs/release.js';
import { Cache } from '../build/cache/cache.js';
import { rehearse } from '../build/outputs.js';
import { planSite } from '../build/plan-site.js';
import type { Output, Site } from '../build/site.js';
import { addressOfPage, comingRevisions, fullAddress } from './addresses.js';
import type { Changes, ExpectedPost } from './changes.js';
import type { RepoSnapshot } from './snapshot/snapshot.js';

export interface VerifyOptions {
  reporter: Reporter;
  /** Where the cache goes. That of the project would not do: its posts are highlighted, and a build prunes it. */
  gitDirectory?: string;
  dryRun?: boolean;
}

/**
 * Throws unless the site that the changes lead to builds, has their posts, and gives none that is new to its
 * address another's page. Adds each post's address to the outcome, and its warnings to the others.
 */
export async function verifySite(
  snapshot: RepoSnapshot,
  changes: Changes,
  { reporter, gitDirectory, dryRun }: VerifyOptions,
): Promise<void> {
  if (!changes.check) return;
  const { config, store } = snapshot;
  reporter.progress('Checking that the site builds');
  // Highlighting cannot fail, and it is much of a build's time.
  const quick = { ...config, markdown: { ...config.markdown, highlight: false } };
  const formerNames = new Map(
    changes.check.posts.flatMap(({ renamed }) => (renamed ? [[renamed.to, renamed.from]] : [])),
  );
  const cache =
    gitDirectory === undefined || dryRun
      ? Cache.inMemory()
      : Cache.open(gitDirectory, { buildId: release().buildId, warn: (problem) => reporter.warn(problem) });
  const files = await store.filesOf(changes.check.version);
  const site = await planSite(quick, files, {
    cache,
    skipsSearchIndex: true,
    revisionsOf: await comingRevisions(snapshot, formerNames),
  });
  void cache.save();
  const hasOwnTemplates = config.theme === undefined || files.list(config.theme).length > 0;
  const outputs = hasOwnTemplates ? site.outputs.values() : sampleOutputs(site, changes.check.posts);
  await rehearse(site, outputs).finally(() => cache.close());

  for (const expected of changes.check.posts) {
    const page = pageOf(site, expected);
    const summary = changes.outcome.posts.find(({ path }) => path === expected.path);
    if (summary) summary.address = fullAddress(config, addressOfPage(page));
    changes.warnings.push(
      ...[...site.diagnostics.warnings, ...site.brokenLinks].filter(({ file }) => file === expected.path),
    );
  }
}

/** The pages of these posts, and one of each other kind. The built-in theme fails on no other post's account. */
function sampleOutputs({ outputs }: Site, posts: ExpectedPost[]): Iterable<Output> {
  const paths = new Set(posts.map(({ path }) => path));
  const kindOf = ({ kind, source }: Output): string =>
    kind === 'post' && !paths.has(source) ? kind : source;
  return new Map([...outputs.values()].map((output) => [kindOf(output), output])).values();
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
