import { setTimeout } from 'node:timers/promises';
import { TalcError, type Problem } from '../diagnostics/problem.js';
import type { GitResult } from './git.js';

export type RemoteFault = 'race' | 'transient' | 'shallow' | 'protected' | 'denied' | 'other';

export class RemoteError extends TalcError {
  constructor(
    readonly fault: RemoteFault,
    problem: Problem,
  ) {
    super(problem);
  }
}

const FAULTS: [RemoteFault, RegExp, string][] = [
  [
    'denied',
    /refusing to allow .* workflow/i,
    "A workflow's token cannot change .github/workflows. Push that change yourself.",
  ],
  [
    'protected',
    /GH006|GH013|protected branch|rule violations/i,
    'The branch is protected. Open a pull request, or use a token that may bypass the rule.',
  ],
  ['shallow', /shallow update not allowed/, 'Fetch the whole history first: git fetch --unshallow'],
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

export function explainRemoteFailure(action: string, { stdout, stderr }: GitResult): RemoteError {
  const output = `${stderr}\n${stdout.toString()}`;
  const [fault = 'other', , remedy = "Check the remote's address and your connection."] =
    FAULTS.find(([, pattern]) => pattern.test(output)) ?? [];
  const lines = output
    .split('\n')
    .filter(
      (line) =>
        /^(remote: +\S|fatal: |error: (?!failed to push)|!\t)/.test(line) &&
        !line.includes('atomic push failed'),
    );
  const reason = lines
    .slice(0, 4)
    .map((line) =>
      line
        .replace(/^!\t\w*:/, '')
        .replace(/\s+/g, ' ')
        .trim(),
    )
    .join('; ');
  return new RemoteError(fault, {
    message: `could not ${action}: ${reason.replace(/\/\/[^/@\s]+@/g, '//') || 'no answer'}`,
    remedy,
  });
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
