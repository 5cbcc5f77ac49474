import { explainRemoteFailure } from './remote-error.js';

const FAILED = "error: failed to push some refs to 'https://example.org/writer/blog'";

function refusal(verdict, ...lines) {
  const stderr = [...lines.map((line) => `remote: ${line}        `), FAILED].join('\n');
  return {
    stderr,
    stdout: `To https://example.org/writer/blog\n!\tabc123:refs/heads/main\t${verdict}\nDone\n`,
  };
}

const ruleset = (...rules) =>
  refusal(
    '[remote rejected] (push declined due to repository rule violations)',
    'error: GH013: Repository rule violations found for refs/heads/main.',
    '',
    ...rules,
  );
const LINEAR = '- This branch must not contain merge commits.';
const REVIEW = '- Changes must be made through a pull request.';
const SECRET = [
  '- GITHUB PUSH PROTECTION',
  '  ————————',
  '- Push cannot contain secrets',
  '',
  'locations:',
  '- commit: abc123',
  'path: drafts/keys.md:7',
];

test.each([
  ['a ruleset', ruleset(REVIEW), 'protected', 'through a pull request'],
  [
    'classic protection',
    refusal(
      '[remote rejected] (protected branch hook declined)',
      'error: GH006: Protected branch update failed',
    ),
    'protected',
    'GH006',
  ],
  ['signed commits', ruleset('- Commits must have verified signatures.'), 'protected', 'verified signatures'],
  ['linear history', ruleset(LINEAR), 'linear-history', 'must not contain merge commits'],
  ['linear history and review', ruleset(LINEAR, REVIEW), 'protected', 'must not contain merge commits'],
  ['a secret', ruleset(...SECRET), 'secret', 'path: drafts/keys.md:7'],
  ['a secret on a protected branch', ruleset(REVIEW, ...SECRET), 'secret', 'drafts/keys.md:7'],
  [
    'a large file',
    refusal(
      '[remote rejected] (pre-receive hook declined)',
      'error: File a.mov is 120.00 MB',
      'error: GH001: Large files detected.',
    ),
    'content',
    'a.mov',
  ],
  [
    "a server's hook",
    refusal('[remote rejected] (pre-receive hook declined)', 'Not on Fridays'),
    'hook',
    'Not on Fridays',
  ],
  ['a pre-push hook', { stdout: 'spelling: recieve\n', stderr: FAILED }, 'hook', 'spelling: recieve'],
  [
    'a pre-push hook that sounds like a server',
    { stdout: '', stderr: `main is a protected branch\n${FAILED}` },
    'hook',
    'protected branch',
  ],
  [
    'a pre-push hook whose own git call died',
    { stdout: '', stderr: `fatal: bad revision\n${FAILED}` },
    'hook',
    'bad revision',
  ],
  ['a silent pre-push hook', { stdout: '', stderr: FAILED }, 'hook', 'the pre-push hook failed'],
  ['a lost race', refusal('[rejected] (fetch first)'), 'race', 'fetch first'],
  [
    'a token without the workflow scope',
    refusal(
      '[remote rejected] (refusing to allow an OAuth App to create or update workflow `a.yml` without `workflow` scope)',
    ),
    'denied',
    'gh auth refresh',
  ],
  [
    'an outage',
    {
      stdout: '',
      stderr: `error: RPC failed; HTTP 502\nfatal: the remote end hung up unexpectedly\n${FAILED}`,
    },
    'transient',
    'HTTP 502',
  ],
  [
    'no network',
    { stdout: '', stderr: "fatal: unable to access 'https://example.org/': Could not resolve host" },
    'other',
    'your connection',
  ],
])('%s is told apart, with its reason', (_, result, fault, words) => {
  const error = explainRemoteFailure('push', result);
  expect(error.fault).toBe(fault);
  expect(error.message).toContain(words);
});

test('credentials in an address are left out', () => {
  const stderr = "fatal: unable to access 'https://me:hunter2@example.org/blog': refused";
  expect(explainRemoteFailure('fetch', { stdout: '', stderr }).message).toContain(
    "'https://example.org/blog'",
  );
});

test('a long output keeps its start and its end', () => {
  const stderr = [...Array.from({ length: 500 }, (_, index) => `line ${index}`), FAILED].join('\n');
  const lines = explainRemoteFailure('push', { stdout: '', stderr }).reason.split('\n');
  expect(lines).toHaveLength(31);
  expect(lines[0]).toBe('line 0');
  expect(lines.at(-1)).toBe('line 499');
});
