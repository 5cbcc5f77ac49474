import { setTimeout } from 'node:timers/promises';
import type { getOctokit } from '@actions/github';
import { messageOf, TalcError } from '../diagnostics/problem.js';
import type { GitHubAddress } from './address.js';

export interface Reply<T> {
  /** 0 when no answer came. */
  status: number;
  data: Partial<T>;
  message: string;
  /** A failure that may pass. */
  isTransient: boolean;
  /** Milliseconds. */
  retryAfter?: number;
}

export interface ApiOptions {
  /** Milliseconds for one request. */
  timeout?: number;
  attempts?: number;
}

interface Failure {
  response?: {
    status: number;
    data?: { message?: string; errors?: (string | { message?: string })[] };
    headers: Record<string, string | undefined>;
  };
}

export const ATTEMPTS = 5;
export const TRY_LATER = 'GitHub may be in trouble: see githubstatus.com, and try again later.';
const TIMEOUT = 30_000;
const LONGEST_WAIT = 60_000;
const ACCOUNT_ROUTE = /^\w+ \/(user|orgs)\b/;

/** The one gateway to GitHub's REST API, for one repository. An error status is a reply like any other. */
export class GitHubApi {
  readonly #token: string;
  #client?: Promise<ReturnType<typeof getOctokit>>;

  constructor(
    readonly address: GitHubAddress,
    token: string,
    private readonly options: ApiOptions = {},
  ) {
    this.#token = token;
  }

  /** A route counts from the repository, as in `GET /pages`, unless it starts with `/user` or `/orgs`. */
  async once<T>(route: string, parameters: Record<string, unknown> = {}): Promise<Reply<T>> {
    const client = await (this.#client ??= this.#makeClient());
    const [owner, repo] = this.address.repository.split('/');
    const isAccountRoute = ACCOUNT_ROUTE.test(route);
    try {
      const { status, data } = (await client.request(
        isAccountRoute ? route : route.replace(' ', ' /repos/{owner}/{repo}').replace(/\/$/, ''),
        {
          ...(!isAccountRoute && { owner, repo }),
          ...parameters,
          request: { signal: AbortSignal.timeout(this.options.timeout ?? TIMEOUT) },
        },
      )) as { status: number; data?: Partial<T> };
      return { status, data: data ?? {}, message: '', isTransient: false };
    } catch (error) {
      const reply = toReply<T>(error);
      return { ...reply, message: reply.message.replaceAll(this.#token, '***').slice(0, 500) };
    }
  }

  /** As `once`, but tries again, ever more slowly, after a failure that may pass. */
  async call<T>(route: string, parameters?: Record<string, unknown>): Promise<Reply<T>> {
    for (let attempt = 1; ; attempt++) {
      const reply = await this.once<T>(route, parameters);
      if (!reply.isTransient || attempt === (this.options.attempts ?? ATTEMPTS)) return reply;
      await backOff(reply, attempt);
    }
  }

  // Loaded here, so that a command which finds no token never pays for the library.
  async #makeClient(): Promise<ReturnType<typeof getOctokit>> {
    const silent = (): void => {};
    return (await import('@actions/github')).getOctokit(this.#token, {
      baseUrl: this.address.apiUrl,
      log: { debug: silent, info: silent, warn: silent, error: silent },
    });
  }
}

function toReply<T>(error: unknown): Reply<T> {
  const { status = 0, data, headers = {} } = (error as Failure).response ?? {};
  const details = Array.isArray(data?.errors) ? data.errors : [];
  const message = [
    data?.message ?? messageOf(error),
    ...details.flatMap((each) => (typeof each === 'string' ? each : (each.message ?? []))),
  ].join(': ');
  const isTransient =
    status === 0 || status === 429 || status >= 500 || (status === 403 && /rate limit/i.test(message));
  const retryAfter = Number(headers['retry-after']) * 1000 || undefined;
  return { status, data: {}, message, isTransient, retryAfter };
}

/** Waits as long as a failed reply asks, or else longer with each attempt. */
export function backOff(
  { retryAfter }: Reply<unknown>,
  attempt: number,
  signal?: AbortSignal,
): Promise<void> {
  return pause(Math.min(retryAfter ?? 250 * 2 ** attempt, LONGEST_WAIT), signal);
}

/** Ends early, and without an error, when the signal fires. */
export async function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  try {
    await setTimeout(milliseconds, undefined, { signal });
  } catch (error) {
    if (!signal?.aborted) throw error;
  }
}

export function describeReply({ status, message }: Reply<unknown>): string {
  return status === 0 ? message : `${status} ${message}`;
}

/** A call that failed. */
export class GitHubError extends TalcError {
  /** `remedy` is for a refusal: an outage and a bad token have remedies of their own. */
  constructor(
    action: string,
    readonly reply: Reply<unknown>,
    remedy: string,
  ) {
    const general: Record<number, string> = {
      0: 'Check your connection, and try again.',
      401: 'Check the token: in a workflow, the token input; elsewhere, GH_TOKEN or gh auth login.',
    };
    super({
      message: `could not ${action}: ${describeReply(reply)}`,
      remedy: general[reply.status] ?? (reply.isTransient ? TRY_LATER : remedy),
    });
  }
}

/** The data of a reply that succeeded. Throws for any other. */
export function dataOf<T>(reply: Reply<T>, action: string, remedy: string): T {
  if (reply.status < 200 || reply.status >= 300) throw new GitHubError(action, reply, remedy);
  return reply.data as T;
}
