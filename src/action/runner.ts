import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { defaultServer } from '../github/address.js';

/** What the runner says about this job. */
export interface Runner {
  eventName: string;
  /** The full ref that the event is about. */
  ref?: string;
  defaultBranch?: string;
  /** For a push, the commit that the branch was at. */
  before?: string;
  /** The push deleted a branch. GitHub reports that under the default branch, which did not move. */
  isDeletion: boolean;
  pullRequest?: { head: string; base: string; headCommit?: string; baseCommit?: string };
  repository: string;
  serverUrl: string;
  apiUrl: string;
  workspace: string;
  temporaryFolder?: string;
  runId: string;
  attempt: number;
  actor?: { name: string; email: string };
  hasIdToken: boolean;
}

interface Payload {
  before?: string;
  deleted?: boolean;
  repository?: { default_branch?: string };
  pull_request?: Partial<Record<'head' | 'base', { ref?: string; sha?: string }>>;
}

export function readRunner(env: NodeJS.ProcessEnv): Runner {
  const {
    GITHUB_EVENT_PATH: path,
    GITHUB_EVENT_NAME: eventName = '',
    GITHUB_ACTOR: name,
    GITHUB_ACTOR_ID: id,
  } = env;
  const payload = (path && existsSync(path) ? JSON.parse(readFileSync(path, 'utf8') || '{}') : {}) as Payload;
  const { head, base } = payload.pull_request ?? {};
  const headName = head?.ref ?? env.GITHUB_HEAD_REF;
  const baseName = base?.ref ?? env.GITHUB_BASE_REF;
  return {
    eventName,
    ref: env.GITHUB_REF,
    // A cron run has no payload to speak of, but it always runs on the default branch.
    defaultBranch:
      payload.repository?.default_branch ?? (eventName === 'schedule' ? env.GITHUB_REF_NAME : undefined),
    isDeletion: payload.deleted === true,
    before: /^(?!0+$)[\da-f]+$/.test(payload.before ?? '') ? payload.before : undefined,
    pullRequest:
      headName && baseName
        ? { head: headName, base: baseName, headCommit: head?.sha, baseCommit: base?.sha }
        : undefined,
    repository: env.GITHUB_REPOSITORY ?? '',
    ...defaultServer(env),
    workspace: resolve(env.GITHUB_WORKSPACE ?? '.'),
    temporaryFolder: env.RUNNER_TEMP && existsSync(env.RUNNER_TEMP) ? env.RUNNER_TEMP : undefined,
    runId: env.GITHUB_RUN_ID ?? '',
    attempt: Number(env.GITHUB_RUN_ATTEMPT ?? 1),
    actor: name ? { name, email: `${id ? `${id}+` : ''}${name}@users.noreply.github.com` } : undefined,
    hasIdToken: Boolean(env.ACTIONS_ID_TOKEN_REQUEST_URL && env.ACTIONS_ID_TOKEN_REQUEST_TOKEN),
  };
}
