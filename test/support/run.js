import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BUNDLE } from './bundle.js';

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(BUNDLE, 'cli.js');

/** The Node that runs the bundles. `.ci/run` names Node 24, the runner's. */
export const NODE = process.env.TALC_TEST_NODE ?? process.execPath;

/** The machine's variables, less its git settings and anything a surrounding workflow set. */
export function cleanEnvironment(extra = {}) {
  const kept = Object.entries(process.env).filter(
    ([name]) =>
      !/^(GIT_|GH_|GITHUB_|ACTIONS_|RUNNER_|INPUT_|CI$|FORCE_COLOR$|EDITOR$|VISUAL$|EMAIL$)/.test(name) &&
      // Extra certificates triple the time that Node takes to start, and no test uses TLS.
      name !== 'NODE_EXTRA_CA_CERTS',
  );
  const config = fileURLToPath(new URL('gitconfig', import.meta.url));
  return { ...Object.fromEntries(kept), GIT_CONFIG_GLOBAL: config, GIT_CONFIG_NOSYSTEM: '1', ...extra };
}

/** Starts a program. `done` resolves to `{ code, signal, stdout, stderr }`. */
export function start(command, args, { cwd, env } = {}) {
  const child = spawn(command, args, { cwd, env: cleanEnvironment(env), stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
  }
  return {
    child,
    output,
    done: once(child, 'close').then(([code, signal]) => ({ code, signal, ...output })),
  };
}

/** Runs the bundled CLI. */
export function talc(cwd, args, env) {
  return start(NODE, [CLI, ...args], { cwd, env }).done;
}

/** Runs the bundled CLI and fails the test, with its output, unless it exits 0. */
export async function talcOk(cwd, args, env) {
  const result = await talc(cwd, args, env);
  if (result.code === 0) return result;
  throw new Error(`talc ${args.join(' ')} exited ${result.code}\n${result.stdout}${result.stderr}`);
}
