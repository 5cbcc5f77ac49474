import type { GitHubApi } from '../../github/api.js';
import { describeSource, readPagesSite, type PagesSite } from '../../github/pages.js';
import { TalcError, type Problem } from '../../diagnostics/problem.js';
import { REMEDIES } from './remedies.js';

type Source = NonNullable<PagesSite['source']>;

/** The inputs with which Talc would write to a source. None can for the top of the base branch: the posts are there. */
function inputsFor({ branch, path }: Source, base: string): string | undefined {
  if (branch === base) return path === '/' ? undefined : `"deploy: commit", with built: 'docs' in the config`;
  return `"deploy: branch" and "branch: ${branch}"${path === '/' ? '' : ' and "destination: docs"'}`;
}

/** The address of the repository's Pages site. Throws the remedy unless a workflow can deploy to it. */
export async function readPagesUrl(api: GitHubApi, base: string): Promise<string> {
  const site = await readPagesSite(api);
  if (!site)
    throw new TalcError({
      message: 'GitHub Pages is not turned on for this repository',
      remedy: REMEDIES.source,
    });
  if (!site.source) return site.url;
  const inputs = inputsFor(site.source, base);
  const remedy = REMEDIES.source.replace('talc connect', 'talc connect --force');
  throw new TalcError({
    message: `GitHub Pages serves ${describeSource(site.source)}, not what a workflow deploys`,
    remedy: inputs
      ? `${remedy}\nOr keep that source: give Talc ${inputs}, and ${REMEDIES.dropEnvironment}.`
      : remedy,
  });
}

/** What to say when a deploy by git went to a place that Pages does not serve. */
export function findUnservedTarget(site: PagesSite, branch: string): Problem | undefined {
  if (site.source?.branch === branch) return undefined;
  const served = site.source ? describeSource(site.source) : 'what a workflow deploys';
  return {
    message: `GitHub Pages serves ${served}, not the branch ${branch}, so this deploy is not live there`,
    remedy: `In Settings → Pages, choose the branch ${branch}, and ${REMEDIES.dropEnvironment}.`,
  };
}
