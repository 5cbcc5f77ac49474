import { setTimeout } from 'node:timers/promises';
import { TalcError, type Problem } from '../diagnostics/problem.js';
import type { GitResult } from './git.js';

/**
 * `protected` is the only refusal that a pull request gets past. `linear-history` wants the same change without a
 * merge commit. `secret` and `content` refuse the files on any branch.
 */
export type RemoteFault =
  | 'race'
  | 'transient'
  | 'shallow'
  | 'protected'
  | 'linear-history'
  | 'secret'
  | 'content'
  | 'hook'
  | 'denied'
  | 'other';

export class RemoteError extends TalcError {
  constructor(
    readonly fault: RemoteFault,
    problem: Problem,
    /** What git, the server or a hook said, a line each. */
    readonly reason = '',
  ) {
    super(problem);
  }
}

const PROTECTED = 'The branch is protected. Open a pull request, or use a token that may bypass the rule.';
const HOOK = 'A hook refused the push. Put right what it names, and push again.';
const MAX_REASON_LINES = 30;

/** The first that matches counts. GitHub reports secrets and every kind of rule under one code, GH013. */
const FAULTS: [RemoteFault, RegExp, string][] = [
  [
    'denied',
    /refusing to allow (an OAuth App|a Personal Access Token) .* workflow/i,
    'The token may not push workflow files. Give it the workflow scope: gh auth refresh --scopes workflow',
  ],
  [
    'denied',
    /refusing to allow .* workflow/i,
    "A workflow's token cannot change .github/workflows. Push that change yourself.",
  ],
  [
    'secret',
    /push cannot contain secrets|GITHUB PUSH PROTECTION|GH009/i,
    'GitHub found a secret. Revoke it and take it out of the commits named above, or allow it at the link if it is none.',
  ],
  [
    'content',
    /GH001|GH008|file (path|extension)s? (is|are) restricted|file (size|path length) .*(exceed|must|limit)/i,
    'No branch may hold that file. Take it out of the commits, or store a large one with Git LFS.',
  ],
  ['protected', /through a pull request|required status check/i, PROTECTED],
  [
    'linear-history',
    /must not contain merge commits/i,
    'The branch takes no merge commits. Set git.squash to true in the config.',
  ],
  ['protected', /GH006|GH013|protected branch|rule violations/i, PROTECTED],
  ['hook', /hook declined/, HOOK],
  ['shallow', /shallow update not allowed/, 'Fetch the whole history first: git fetch --unshallow'],
  [
    'denied',
    /permission denied \(publickey/i,
    'The server does not know your SSH key. Add the key to your account, or use an https address.',
  ],
  [
    'denied',
    /error: 403|access to repository not granted|permission .*denied/i,
    'The credentials may not write here. In a workflow, add "contents: write" under permissions.',
  ],
  [
    'denied',
    /could not read (Username|Password)|authentication failed|error: 401/i,
    'Give git valid credentials for the remote. In a workflow, check the token input.',
  ],
  [
    'race',
    /fetch first|non-fast-forward|stale info|cannot lock ref|failed to update ref|transaction failed|incorrect old value|reference already exists/,
    'Others keep pushing to it. Run the command again.',
  ],
  [
    'transient',
    /error: (5\d\d|429)|HTTP (5\d\d|429)|early EOF|connection reset|hung up unexpectedly/i,
    'The remote is in trouble. Try again later.',
  ],
];

/** git's own frame around what a server or a hook said. */
const FRAME = /^(To |Done$|hint:|error: failed to push|[ *=+-]\t)|atomic push fail/;

function reasonOf(output: string): string {
  const lines = output
    .split(/[\r\n]+/)
    .filter((line) => !FRAME.test(line))
    .map((line) =>
      line
        .replace(/^(remote:|!\t\w*:)/, '')
        .replace(/\/\/[^/@\s]+@/g, '//')
        .replace(/[—─]{2,}|\s+/g, ' ')
        .trim(),
    )
    .filter((line) => /[\p{L}\p{N}]/u.test(line));
  const said = [...new Set(lines)];
  if (said.length <= MAX_REASON_LINES) return said.join('\n');
  // A server starts with its verdict, and a hook that runs tests ends with it.
  return [...said.slice(0, MAX_REASON_LINES - 10), '…', ...said.slice(-10)].join('\n');
}

export function explainRemoteFailure(action: string, { stdout, stderr }: GitResult): RemoteError {
  const output = `${stderr}\n${stdout.toString()}`;
  // When the local pre-push hook fails, git gives up with no verdict on any ref. Its words may look like anything.
  const isLocalHook =
    /^error: failed to push/m.test(stderr) &&
    !/^(!\t|Done$|fatal: the remote end|error: RPC|error: src)/m.test(output);
  const [fault = 'other', , remedy = "Check the remote's address and your connection."] = isLocalHook
    ? (['hook', undefined, HOOK] as const)
    : (FAULTS.find(([, pattern]) => pattern.test(output)) ?? []);
  const reason = reasonOf(output) || (isLocalHook ? 'the pre-push hook failed' : 'no answer');
  const message = `could not ${action}: ${reason.replaceAll('\n', '\n  ')}`;
  return new RemoteError(fault, { message, remedy }, reason);
}

const ATTEMPTS = 8;

/** Does the work again, from a fresh look at the remote, after a lost race or a passing fault. */
export async function redoOnRace<T>(work: () => Promise<T>, deepen: () => Promise<void>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (error) {
      const fault = error instanceof RemoteError ? error.fault : 'other';
      if (attempt === ATTEMPTS || !['race', 'transient', 'shallow'].includes(fault)) throw error;
      if (fault === 'shallow') await deepen();
      // At random, so that racers do not meet again.
      await setTimeout((fault === 'transient' ? 500 : 200) * attempt * Math.random());
    }
  }
}
