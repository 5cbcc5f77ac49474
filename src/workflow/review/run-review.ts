import type { GitHub } from '../../github/find-github.js';
import { readProtection } from '../../github/protection.js';
import {
  createPullRequest,
  listPullRequests,
  newPullRequestUrl,
  updatePullRequest,
  type PullRequest,
} from '../../github/pull-requests.js';
import { Diagnostics } from '../../diagnostics/diagnostics.js';
import { TalcError, type Problem } from '../../diagnostics/problem.js';
import { Changes } from '../changes.js';
import { baseToChange } from '../commands/open-post.js';
import { findDue } from '../commands/publish-due.js';
import { stampOf, withPush, type Context } from '../context.js';
import { decideAndVerify } from '../decide.js';
import type { Planned } from '../plan/plan.js';
import { shellWord } from '../posts/find-post.js';
import type { Request } from '../request.js';
import { exclusively, runDecision } from '../run-decision.js';
import { repositoryOf } from '../snapshot/read-snapshot.js';
import type { RepoSnapshot } from '../snapshot/snapshot.js';
import { proposalBranch, propose, type Proposal, type Pulls } from './propose.js';
import { pullRequestBody } from './pull-request-body.js';

export interface Review {
  /** Undefined when the remote is not on GitHub. */
  github?: GitHub;
  /** The pull request is opened with a workflow's token. */
  isFromWorkflow?: boolean;
  /** What the server said when it refused the push that this stands in for. */
  refusal?: string;
}

export interface Reviewed extends Planned {
  /** The pull requests that are open, or with no token the pages that open them. */
  pullRequests: string[];
}

/** Runs a command whose change to the base branch goes through a pull request. Each due draft gets one of its own. */
export async function runReview(plain: Context, request: Request, review: Review): Promise<Reviewed> {
  if (!(await repositoryOf(plain)))
    throw new TalcError({
      message: 'a pull request needs git',
      remedy: 'Run it in a repository, without --no-git.',
    });
  const context = withPush(plain, true);
  const result = await exclusively(context, async () => {
    if (request.command !== 'publish-due') return reviewOne(context, request, review);
    let due: string[] = [];
    const all = await runDecision(context, {
      key: 'find due',
      decide(snapshot) {
        const failures = new Diagnostics();
        due = findDue(snapshot, failures).map(({ post }) => post.path);
        const changes = new Changes(snapshot);
        if (due.length === 0) changes.outcome.failures.push(...failures.errors);
        return Promise.resolve(
          due.length === 0 && failures.errors.length === 0 ? changes.say('Nothing is due') : changes,
        );
      },
    });
    let total: Reviewed = { ...all, pullRequests: [] };
    for (const path of due)
      total = joinResults(total, await reviewOne(context, { ...request, names: [path] }, review));
    return total;
  });
  for (const warning of result.plan.warnings) context.reporter.warn(warning);
  return result;
}

async function reviewOne(context: Context, request: Request, review: Review): Promise<Reviewed> {
  let proposal: Proposal | undefined;
  const planned = await runDecision(context, {
    key: `propose ${JSON.stringify(request)}`,
    async decide(snapshot, verifying) {
      const decided =
        request.command === 'sync'
          ? new Changes(snapshot)
              .setBase(baseToChange(snapshot))
              .say(`${snapshot.base.name} has nothing that origin lacks`)
          : await decideAndVerify(
              snapshot,
              request.command === 'publish' ? { ...request, keepsSchedule: true } : request,
              verifying,
            );
      // Renaming a draft, for one, is nothing that a base branch has to approve.
      if (!decided.branches.has(snapshot.base.name)) return decided;
      const proposed = await propose(snapshot, decided, await readPulls(snapshot, decided, review));
      proposal = proposed.proposal;
      return proposed.changes;
    },
  });
  if (!proposal) return { ...planned, pullRequests: [] };

  const notice = await scheduleNotice(context, proposal, planned, review);
  if (notice) planned.plan.warnings.push(notice);
  if (context.dryRun) {
    if (proposal.pull?.state !== 'closed')
      planned.plan.steps.push(`${proposal.pull ? 'use the' : 'open a'} pull request from ${proposal.head}`);
    return { ...planned, pullRequests: [] };
  }
  const { message, url } = await openPullRequest(proposal, pullRequestBody(proposal, review, notice), review);
  planned.outcome.messages.push(message);
  return { ...planned, pullRequests: url ? [url] : [] };
}

async function readPulls(snapshot: RepoSnapshot, decided: Changes, { github }: Review): Promise<Pulls> {
  const api = github?.api;
  const from = (head: string | undefined): Promise<PullRequest[]> =>
    api && head ? listPullRequests(api, { head, base: snapshot.base.name }) : Promise.resolve([]);
  const source = decided.sources.find(({ name }) => snapshot.refs.remote.has(name));
  const [own, proposed] = await Promise.all([from(source?.name), from(proposalBranch(snapshot, decided))]);
  return { own, proposed };
}

async function openPullRequest(
  proposal: Proposal,
  body: string,
  { github }: Review,
): Promise<{ message: string; url?: string }> {
  const { head, base, title, digest, pull } = proposal;
  if (pull?.state === 'closed')
    return {
      message: `${title}: its pull request was closed, and stays so until the post changes: ${pull.url}`,
    };
  if (!github) return { message: `${title} waits on the branch ${head}. Merge that into ${base}.` };
  if (!github.api) {
    const url = newPullRequestUrl(github.address, proposal);
    return { message: `${title} waits on the branch ${head}. Open its pull request here: ${url}`, url };
  }
  // The description of a pull request that a person opened is theirs.
  const digestMark = /(?<=<!-- talc:proposes )\w+/;
  if (pull && digestMark.test(pull.body) && !pull.body.includes(digest))
    await updatePullRequest(github.api, pull.number, { body: pull.body.replace(digestMark, digest) });
  const { url } = pull ?? (await createPullRequest(github.api, { head, base, title, body }));
  return { message: `${title} waits in a pull request: ${url}`, url };
}

/** At its time a scheduled draft needs a push by the cron, which a protected branch refuses. */
async function scheduleNotice(
  context: Context,
  { base, publishAt }: Proposal,
  { outcome }: Planned,
  { github, refusal }: Review,
): Promise<Problem | undefined> {
  if (publishAt === undefined) return undefined;
  const time = stampOf(context, publishAt);
  const slug = shellWord(outcome.posts.find((post) => post.publishAt !== undefined)?.slug ?? '');
  const remedy = `To have the merge put it live instead, first run: talc unschedule ${slug}`;
  const isProtected =
    refusal !== undefined || (github?.api && (await readProtection(github.api, base)).refusesPushes);
  if (isProtected === false)
    return { message: `the merge only approves the post: the cron publishes it at ${time}`, remedy };
  const lead = isProtected
    ? `${base} is protected, which forbids the cron to publish the post at ${time}`
    : `the cron is to publish the post at ${time}, but may not if ${base} is protected`;
  return {
    message: `${lead}: unless its token may bypass the rule, it opens a second pull request then`,
    remedy,
  };
}

function joinResults(a: Reviewed, b: Reviewed): Reviewed {
  const isNew = (problem: Problem): boolean =>
    !a.outcome.failures.some((each) => JSON.stringify(each) === JSON.stringify(problem));
  return {
    plan: {
      ...b.plan,
      steps: [...a.plan.steps, ...b.plan.steps],
      pushes: [...a.plan.pushes, ...b.plan.pushes],
      warnings: [...a.plan.warnings, ...b.plan.warnings],
    },
    outcome: {
      messages: [...a.outcome.messages, ...b.outcome.messages],
      posts: [...a.outcome.posts, ...b.outcome.posts],
      published: [],
      failures: [...a.outcome.failures, ...b.outcome.failures.filter(isNew)],
    },
    pullRequests: [...a.pullRequests, ...b.pullRequests],
  };
}
