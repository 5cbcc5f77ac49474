import { dataOf, type GitHubApi } from './api.js';

export interface Protection {
  /** A rule refuses a direct push. Whether this token may bypass it, GitHub does not tell. */
  refusesPushes: boolean;
  requiresLinearHistory: boolean;
}

interface BranchData {
  protection?: { enabled?: boolean };
}

const RULES_AGAINST_PUSHES = [
  'pull_request',
  'required_status_checks',
  'required_deployments',
  'merge_queue',
  'update',
];
const REMEDY = 'The token needs read access to the repository.';

/** What rulesets and branch protection ask of a branch, as far as a token that is no admin's can see. */
export async function readProtection(api: GitHubApi, branch: string): Promise<Protection> {
  const [rules, details] = await Promise.all([
    api.call<{ type: string }[]>('GET /rules/branches/{branch}', { branch, per_page: 100 }),
    api.call<BranchData>('GET /branches/{branch}', { branch }),
  ]);
  const action = `read the protection of ${branch}`;
  // A private repository on the free plan has no rulesets, and an older server does not know them.
  const hasNoRulesets = !rules.isTransient && [403, 404].includes(rules.status);
  const types = hasNoRulesets ? [] : dataOf(rules, action, REMEDY).map(({ type }) => type);
  // The rules of classic protection are shown to admins only, so any is taken to refuse pushes.
  const hasClassicProtection = dataOf(details, action, REMEDY).protection?.enabled ?? false;
  return {
    refusesPushes: hasClassicProtection || types.some((type) => RULES_AGAINST_PUSHES.includes(type)),
    requiresLinearHistory: types.includes('required_linear_history'),
  };
}
