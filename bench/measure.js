import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const GNU_TIME = '/usr/bin/time';

export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/** The whole process's wall time, and its peak memory where GNU time is there to tell. */
export function measure([command, ...args], cwd) {
  const withMemory = process.platform === 'linux' && existsSync(GNU_TIME);
  // Extra certificates slow every start of Node, and have nothing to do with a build.
  const options = { cwd, env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined }, maxBuffer: Infinity };
  const start = performance.now();
  const result = withMemory
    ? spawnSync(GNU_TIME, ['-f', '%M', command, ...args], options)
    : spawnSync(command, args, options);
  const seconds = (performance.now() - start) / 1000;
  if (result.status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${result.stderr}`);
  const megabytes = withMemory ? Number(String(result.stderr).trim().split('\n').at(-1)) / 1024 : NaN;
  return { seconds, megabytes, stdout: String(result.stdout), stderr: String(result.stderr) };
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'talc-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
