import { describeReply } from '../github/api.js';
import { TalcError } from '../diagnostics/problem.js';
import type { Proposal } from '../workflow/propose.js';
import { apiOf } from './github.js';
import type { Job } from './job.js';

interface PullRequest {
  html_url: string;
}

const BODY =
  'Branch protection refused this commit. Merge it to put the change live; the draft stays until then.';

/** The address of the pull request for a proposal: the open one, if there is one. */
export async function openPullRequest(job: Job, { head, base, title }: Proposal): Promise<string> {
  const api = apiOf(job);
  const { repository, serverUrl } = job.runner;
  const findOpen = async (): Promise<string | undefined> =>
    (
      await api.call<PullRequest[]>('GET /pulls', {
        head: `${repository.split('/')[0]}:${head}`,
        base,
        state: 'open',
      })
    ).data[0]?.html_url;

  const open = await findOpen();
  if (open) return open;
  const reply = await api.call<PullRequest>('POST /pulls', { title, head, base, body: BODY });
  const url =
    reply.data.html_url ?? (reply.message.includes('already exists') ? await findOpen() : undefined);
  if (url) return url;

  const setting = /not permitted to create or approve/i.test(reply.message)
    ? 'In Settings → Actions → General, turn on "Allow GitHub Actions to create and approve pull requests".'
    : reply.status === 403
      ? 'Add "pull-requests: write" under permissions in the workflow.'
      : 'Run the job again.';
  throw new TalcError({
    message: `${base} is protected, and no pull request could be opened: ${describeReply(reply)}`,
    remedy: `${setting}\nOr open it yourself: ${serverUrl}/${repository}/compare/${encodeURI(`${base}...${head}`)}`,
  });
}
