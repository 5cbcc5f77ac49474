import type { ProjectFiles } from '../fs/project-files.js';
import { TalcError } from '../diagnostics/problem.js';
import { rehearse } from '../build/outputs.js';
import { planSite } from '../build/plan-site.js';
import type { Context } from './context.js';

/** Throws unless the site builds, has these posts, and gives none that is new to its address another's page. */
export async function verifySite(
  { config, host, reporter }: Context,
  files: ProjectFiles,
  posts: { path: string; isNewAddress: boolean }[],
): Promise<void> {
  reporter.progress('Checking that the site builds');
  // The dates that git would give are not known before the commit, and any date shows whether it builds.
  const now = {
    commit: '',
    author: '',
    subject: '',
    date: { instant: host.now(), offset: 0 },
    path: config.published,
  };
  // Neither of these can fail, and they are most of a build's time.
  const quick = { ...config, search: false, markdown: { ...config.markdown, highlight: false } };
  const site = await planSite(quick, files, {
    revisionsOf: config.git.dates ? () => [now] : undefined,
  });
  await rehearse(site);

  for (const { path, isNewAddress } of posts) {
    const page = site.posts.find(({ post }) => post.path === path);
    if (!page)
      throw new TalcError({
        file: path,
        line: 1,
        message: 'would not be built',
        remedy: 'Give it a title, and take out any "draft: true".',
      });
    const rival = site.pages.find(
      (other) =>
        other.source !== path &&
        other.kind !== 'generated' &&
        other.wanted?.toLowerCase() === page.wanted.toLowerCase(),
    );
    if (rival && isNewAddress) {
      throw new TalcError({
        file: path,
        message: `would take ${page.wanted}, the address of ${rival.source}`,
        remedy: 'Nothing was changed. Give it a slug of its own.',
      });
    }
    for (const problem of [...site.diagnostics.warnings, ...site.brokenLinks])
      if (problem.file === path) reporter.warn(problem);
  }
}
