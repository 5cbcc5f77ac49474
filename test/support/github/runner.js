// One step on a runner: what actions/checkout leaves, and the Action's process.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'yaml';
import { BUNDLE } from '../bundle.js';
import { git } from '../git.js';
import { makeProject, read, readTree, writeFiles } from '../project.js';
import { NODE, REPOSITORY, start } from '../run.js';
import { OIDC_TOKEN, RUNTIME_TOKEN, SIGNATURE } from './artifacts.js';

export const ACTION = parse(read(REPOSITORY, 'action.yml'));
const basic = (token) => Buffer.from(`x-access-token:${token}`).toString('base64');

/**
 * What actions/checkout leaves: one ref at depth 1, no identity, and a token in its v4 or v6 layout if one is
 * named. `commit` is the event's, where the branch may have moved on.
 */
export function checkout(github, options = {}) {
  const {
    branch = 'main',
    ref = `refs/heads/${branch}`,
    commit = ref,
    layout,
    token = github.token,
  } = options;
  const root = makeProject();
  const name = ref.replace(/^refs\/(heads\/)?/, '');
  const isBranch = ref.startsWith('refs/heads/');
  const tracking = `refs/remotes/${isBranch ? 'origin/' : ''}${name}`;
  git(root, 'init', '--quiet');
  const credential = `[http "${github.serverUrl}/"]\nextraheader = AUTHORIZATION: basic ${basic(token)}\n`;
  const include = () => {
    const file = join(makeProject({ credentials: credential }), 'credentials');
    return `[includeIf "gitdir:${root}/.git"]\npath = ${file}\n`.replaceAll('\\', '/');
  };
  writeFiles(root, {
    '.git/config': [
      read(root, '.git/config'),
      `[remote "origin"]\nurl = ${github.serverUrl}/${github.name}\nfetch = +refs/heads/*:refs/remotes/origin/*\n`,
      layout === 'v6' ? include() : layout === 'v4' ? credential : '',
    ].join(''),
  });
  git(
    root,
    'fetch',
    '--quiet',
    '--depth=1',
    '--no-auto-gc',
    pathToFileURL(github.origin).href,
    `${commit}:${tracking}`,
  );
  git(root, 'checkout', '--quiet', ...(isBranch ? ['-B', name] : ['--detach']), tracking);
  return root;
}

/** What `lfs: true` adds to a checkout: the files' content, and a hook that runs at every push. */
export async function checkOutLfs(workspace) {
  git(workspace, 'lfs', 'install', '--local');
  const { code, stderr } = await start('git', ['lfs', 'pull'], { cwd: workspace, env: { no_proxy: '*' } })
    .done;
  if (code !== 0) throw new Error(stderr);
}

/** Starts the bundle as the runner would. `folder` holds the action.yml. */
export function startAction(github, inputs = {}, options = {}) {
  const { event = 'push', workspace = checkout(github), payload, env, folder = join(BUNDLE, '..') } = options;
  const manifest = parse(read(folder, 'action.yml'));
  const eventData =
    event === 'schedule'
      ? { schedule: '23 * * * *' }
      : { repository: { default_branch: 'main' }, ...payload };
  const temporary = makeProject({ output: '', summary: '', event: JSON.stringify(eventData) });
  const values = Object.entries(manifest.inputs).map(([name, input]) => [
    `INPUT_${name.toUpperCase()}`,
    String({ token: github.token, ...inputs }[name] ?? input.default ?? ''),
  ]);
  const variables = {
    ...Object.fromEntries(values),
    GITHUB_ACTIONS: 'true',
    GITHUB_REPOSITORY: github.name,
    GITHUB_SERVER_URL: github.serverUrl,
    GITHUB_API_URL: github.apiUrl,
    GITHUB_EVENT_NAME: event,
    GITHUB_EVENT_PATH: join(temporary, 'event'),
    GITHUB_REF: 'refs/heads/main',
    GITHUB_REF_NAME: 'main',
    GITHUB_ACTOR: 'dispatcher',
    GITHUB_ACTOR_ID: '42',
    GITHUB_RUN_ID: '1',
    GITHUB_RUN_ATTEMPT: '1',
    GITHUB_WORKSPACE: workspace,
    GITHUB_OUTPUT: join(temporary, 'output'),
    GITHUB_STEP_SUMMARY: join(temporary, 'summary'),
    RUNNER_TEMP: temporary,
    ACTIONS_RUNTIME_TOKEN: RUNTIME_TOKEN,
    ACTIONS_RESULTS_URL: github.apiUrl,
    no_proxy: '*',
    NO_PROXY: '*',
    ...(github.permissions.idToken && {
      ACTIONS_ID_TOKEN_REQUEST_URL: `${github.apiUrl}/oidc?api-version=2`,
      ACTIONS_ID_TOKEN_REQUEST_TOKEN: 'oidc-request',
    }),
    ...env,
  };
  const { child, done } = start(NODE, [join(folder, manifest.runs.main)], { cwd: workspace, env: variables });
  const token = variables.INPUT_TOKEN || github.token;
  return {
    child,
    done: done.then((result) => ({ ...inspect(result, temporary, manifest, token), workspace })),
  };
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
function inspect(result, temporary, manifest, token) {
  const written = read(temporary, 'output').replaceAll('\r\n', '\n');
  const outputs = Object.fromEntries(
    [...written.matchAll(/^(.*)<<(.*)\n([^]*?)\n\2$/gm)].map(([, name, , value]) => [name, value]),
  );
  if (Object.keys(outputs).length === 0)
    throw new Error(`The Action crashed\n${result.stdout}${result.stderr}`);
  expect(Object.keys(outputs).sort()).toEqual(Object.keys(manifest.outputs).sort());
  const files = result.stderr + JSON.stringify(readTree(temporary));
  expect((result.stdout + files).includes(token)).toBe(false);
  const shown = asLogged(result.stdout) + files;
  expect([basic(token), OIDC_TOKEN, SIGNATURE].filter((secret) => shown.includes(secret))).toEqual([]);
  const annotations = (level) =>
    [...result.stdout.matchAll(new RegExp(`^::${level}.*`, 'gm'))]
      .map(([line]) => line.replaceAll('%0A', '\n'))
      .join('\n');
  return {
    ...result,
    outputs,
    summary: read(temporary, 'summary'),
    errors: annotations('error'),
    warnings: annotations('warning'),
  };
}
