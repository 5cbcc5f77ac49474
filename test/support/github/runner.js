import { join } from 'node:path';
import { parse } from 'yaml';
import { BUNDLE } from '../bundle.js';
import { clone, git } from '../git.js';
import { makeProject, read, readTree, writeFiles } from '../project.js';
import { NODE, REPOSITORY, start } from '../run.js';
import { RUNTIME_TOKEN, SIGNATURE } from './artifacts.js';
import { OIDC_TOKEN } from './double.js';

export const ACTION = parse(read(REPOSITORY, 'action.yml'));
const basic = (token) => Buffer.from(`x-access-token:${token}`).toString('base64');

/** What actions/checkout leaves: one branch at depth 1, no identity, and a token in its v4 or v6 layout. */
export function checkout(github, { branch, layout, token = github.token } = {}) {
  const root = clone(github.origin, { depth: 1, identity: false });
  git(root, 'remote', 'set-head', 'origin', '--delete');
  git(root, 'config', 'remote.origin.fetch', '+refs/heads/*:refs/remotes/origin/*');
  if (branch) {
    git(root, 'fetch', '--depth=1', 'origin', branch);
    git(root, 'switch', branch);
  }
  git(root, 'remote', 'set-url', 'origin', `${github.serverUrl}/writer/blog`);
  const file = layout === 'v6' ? join(makeProject(), 'git-credentials.config') : join(root, '.git/config');
  if (layout)
    git(
      root,
      'config',
      '--file',
      file,
      `http.${github.serverUrl}/.extraheader`,
      `AUTHORIZATION: basic ${basic(token)}`,
    );
  if (layout === 'v6') git(root, 'config', `includeIf.gitdir:${root.replaceAll('\\', '/')}/.git.path`, file);
  return root;
}

/** Starts the bundle as the runner would. */
export function startAction(
  github,
  inputs = {},
  { event = 'push', workspace = checkout(github), payload, env } = {},
) {
  const temporary = makeProject({
    output: '',
    summary: '',
    event: JSON.stringify({ repository: { default_branch: 'main' }, ...payload }),
  });
  if (event === 'schedule') writeFiles(temporary, { event: '{ "schedule": "23 * * * *" }' });
  const values = Object.entries(ACTION.inputs).map(([name, input]) => [
    `INPUT_${name.toUpperCase()}`,
    String({ token: github.token, ...inputs }[name] ?? input.default ?? ''),
  ]);
  const variables = {
    ...Object.fromEntries(values),
    ...{
      GITHUB_ACTIONS: 'true',
      GITHUB_REPOSITORY: 'writer/blog',
      GITHUB_SERVER_URL: github.serverUrl,
      GITHUB_API_URL: github.apiUrl,
    },
    ...{
      GITHUB_EVENT_NAME: event,
      GITHUB_EVENT_PATH: join(temporary, 'event'),
      GITHUB_REF: 'refs/heads/main',
      GITHUB_REF_NAME: 'main',
    },
    ...{
      GITHUB_ACTOR: 'dispatcher',
      GITHUB_ACTOR_ID: '42',
      GITHUB_RUN_ID: '1',
      GITHUB_RUN_ATTEMPT: '1',
      GITHUB_WORKSPACE: workspace,
    },
    ...{
      GITHUB_OUTPUT: join(temporary, 'output'),
      GITHUB_STEP_SUMMARY: join(temporary, 'summary'),
      RUNNER_TEMP: temporary,
    },
    ...{
      ACTIONS_RUNTIME_TOKEN: RUNTIME_TOKEN,
      ACTIONS_RESULTS_URL: github.apiUrl,
      no_proxy: '*',
      NO_PROXY: '*',
    },
    ...(github.permissions.idToken && {
      ACTIONS_ID_TOKEN_REQUEST_URL: `${github.apiUrl}/oidc?api-version=2`,
      ACTIONS_ID_TOKEN_REQUEST_TOKEN: 'oidc-request',
    }),
    ...env,
  };
  const { child, done } = start(NODE, [join(BUNDLE, '..', ACTION.runs.main)], {
    cwd: workspace,
    env: variables,
  });
  return { child, done: done.then((result) => inspect(github, result, temporary, workspace)) };
}

export function runAction(github, inputs, options) {
  return startAction(github, inputs, options).done;
}

/** As `runAction`, but a failure fails the test. */
export async function runActionOk(github, inputs, options) {
  const result = await runAction(github, inputs, options);
  if (result.code !== 0)
    throw new Error(`The Action exited ${result.code}\n${result.stdout}${result.stderr}`);
  return result;
}

/** The runner hides a value from the line on which it is told to. */
function asLogged(stdout) {
  const masks = [];
  const lines = stdout.split(/\r?\n/).map((line) => {
    if (line.startsWith('::add-mask::')) masks.push(line.slice('::add-mask::'.length));
    return masks.reduce((rest, mask) => rest.replaceAll(mask, '***'), line);
  });
  return lines.join('\n');
}

/** Whatever a run does, it sets every output and shows no secret. */
function inspect(github, result, temporary, workspace) {
  const outputs = Object.fromEntries(
    [
      ...read(temporary, 'output')
        .replaceAll('\r\n', '\n')
        .matchAll(/^(.*)<<(.*)\n([^]*?)\n\2$/gm),
    ].map(([, name, , value]) => [name, value]),
  );
  expect(Object.keys(outputs).sort()).toEqual(Object.keys(ACTION.outputs).sort());
  const files = result.stderr + JSON.stringify(readTree(temporary));
  expect((result.stdout + files).includes(github.token)).toBe(false);
  const shown = asLogged(result.stdout) + files;
  expect([basic(github.token), OIDC_TOKEN, SIGNATURE].filter((secret) => shown.includes(secret))).toEqual([]);
  const annotations = (level) =>
    [...result.stdout.matchAll(new RegExp(`^::${level}.*`, 'gm'))]
      .map(([line]) => line.replaceAll('%0A', '\n'))
      .join('\n');
  return {
    ...result,
    outputs,
    workspace,
    summary: read(temporary, 'summary'),
    errors: annotations('error'),
    warnings: annotations('warning'),
  };
}
