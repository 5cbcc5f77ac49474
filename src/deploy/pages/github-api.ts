import { setTimeout } from 'node:timers/promises';
import { getOctokit } from '@actions/github';
import { messageOf } from '../../diagnostics/problem.js';

export interface GitHubAccess {
  token: string;
  apiUrl: string;
  /** `owner/name`. */
  repository: string;
}

export interface Reply<T> {
  /** 0 when no answer came. */
  status: number;
  data: Partial<T>;
  message: string;
  /** A failure that may pass. */
  isTransient: boolean;
  retryAfter?: number;
}

interface Failure {
  response?: {
    status: number;
    data?: { message?: string; errors?: { message?: string }[] };
    headers: Record<string, string | undefined>;
  };
}

const ATTEMPTS = 5;
const REQUEST_TIME = 30_000;
const LONGEST_WAIT = 60_000;

/** The REST API of one repository. An error status is a reply like any other. */
export class GitHubApi {
  readonly #octokit: ReturnType<typeof getOctokit>;

  constructor(readonly access: GitHubAccess) {
    const silent = (): void => {};
    this.#octokit = getOctokit(access.token, {
      baseUrl: access.apiUrl,
      log: { debug: silent, info: silent, warn: silent, error: silent },
    });
  }

  /** `route` is as in `GET /pages`, from the repository on. */
  async once<T>(route: string, parameters: Record<string, unknown> = {}): Promise<Reply<T>> {
    const [owner, repo] = this.access.repository.split('/');
    try {
      const request = { signal: AbortSignal.timeout(REQUEST_TIME) };
      const response = await this.#octokit.request(route.replace(' ', ' /repos/{owner}/{repo}'), {
        owner,
        repo,
        ...parameters,
        request,
      });
      return {
        status: response.status,
        data: (response.data ?? {}) as Partial<T>,
        message: '',
        isTransient: false,
      };
    } catch (error) {
      const { status = 0, data, headers = {} } = (error as Failure).response ?? {};
      const message = [
        data?.message ?? messageOf(error),
        ...(data?.errors ?? []).flatMap((each) => each.message ?? []),
      ]
        .join(': ')
        .slice(0, 500);
      const isTransient =
        status === 0 || status === 429 || status >= 500 || (status === 403 && /rate limit/i.test(message));
      return {
        status,
        data: {},
        message,
        isTransient,
        retryAfter: Number(headers['retry-after']) * 1000 || undefined,
      };
    }
  }

  /** As `once`, but tries again, ever more slowly, after a failure that may pass. */
  async call<T>(
    route: string,
    parameters?: Record<string, unknown>,
    signal?: AbortSignal,
  ): Promise<Reply<T>> {
    for (let attempt = 1; ; attempt++) {
      const reply = await this.once<T>(route, parameters);
      if (!reply.isTransient || attempt === ATTEMPTS || signal?.aborted) return reply;
      await pause(Math.min(reply.retryAfter ?? 250 * 2 ** attempt, LONGEST_WAIT), signal);
    }
  }
}

/** Ends early, and without an error, when the signal fires. */
export function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return setTimeout(milliseconds, undefined, { signal }).catch(() => {});
}

export function describeReply({ status, message }: Reply<unknown>): string {
  return status === 0 ? message : `${status} ${message}`;
}
