import { TalcError } from '../../diagnostics/problem.js';
import { describeReply, type GitHubApi } from '../../github/api.js';
import { REMEDIES } from './remedies.js';

/** The address of the repository's Pages site. Throws the remedy unless a workflow can deploy to it. */
export async function readPagesUrl(api: GitHubApi): Promise<string> {
  const reply = await api.call<{ html_url: string; build_type: string | null; source: { branch: string } }>(
    'GET /pages',
  );
  const { html_url: url, build_type: buildType, source } = reply.data;
  if (reply.status === 404)
    throw new TalcError({
      message: 'GitHub Pages is not turned on for this repository',
      remedy: REMEDIES.source,
    });
  if (!url) {
    const remedy = reply.isTransient
      ? REMEDIES.later
      : reply.status === 401
        ? REMEDIES.token
        : REMEDIES.pagesPermission;
    throw new TalcError({ message: `could not read the Pages settings: ${describeReply(reply)}`, remedy });
  }
  if (buildType === 'legacy') {
    const remedy = `${REMEDIES.source}\nOr keep that setting, and give Talc "deploy: branch".`;
    throw new TalcError({
      message: `GitHub Pages is set to deploy from the branch ${source?.branch ?? ''}`.trim(),
      remedy,
    });
  }
  return url;
}
