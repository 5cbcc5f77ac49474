import type { Problem } from '../../diagnostics/problem.js';
import type { Proposal } from './propose.js';

const FROM_WORKFLOW = [
  "A workflow's token opened this pull request, so its checks wait until someone with write access approves their run.",
  'If signed commits are required, only its author may squash it: use another button, or open it from a laptop with `--pr`.',
].join(' ');

export function pullRequestBody(
  { base, digest }: Proposal,
  { isFromWorkflow, refusal }: { isFromWorkflow?: boolean; refusal?: string },
  scheduleNotice: Problem | undefined,
): string {
  const effect = scheduleNotice
    ? `Note: ${scheduleNotice.message}.`
    : 'Merging this puts the change live, with any of the three buttons. Commits that reviewers add here stay.';
  const quoted = refusal?.replace(/^/gm, '    ');
  const paragraphs = [
    effect,
    quoted && `${base} refused a direct push:\n\n${quoted}`,
    isFromWorkflow && FROM_WORKFLOW,
    `<!-- talc:proposes ${digest} -->`,
  ];
  return paragraphs.filter(Boolean).join('\n\n');
}
