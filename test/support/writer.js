// A writer at a terminal. The command line runs from its source, in this process, which spares a start of
// Node for each command. Repositories and files are real.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { UsageError } from '../../src/cli/session.js';
import { addWritingCommands } from '../../src/cli/writing-commands.js';
import { formatProblem, problemsOf } from '../../src/diagnostics/problem.js';
import { currentHost } from '../../src/host.js';
import { blog } from './blog.js';
import { clone, git, makeOrigin } from './git.js';
import { read, writeFiles } from './project.js';
import { cleanEnvironment } from './run.js';

/** The words of a line, as a shell splits it. */
function wordsOf(line) {
  return (line.match(/(?:'[^']*'|"[^"]*"|\S)+/g) ?? []).map((word) =>
    word.replace(/'([^']*)'|"([^"]*)"/g, '$1$2'),
  );
}

/** Runs a command, given as a line or as its words. An error that is no author's is thrown. */
export async function talc(cwd, command, env) {
  const result = { code: 0, stdout: '', stderr: '' };
  const print = (level, problem) =>
    (result.stderr += `${formatProblem({ ...problem, message: level + problem.message })}\n`);
  const terminal = {
    info: (message) => (result.stderr += `${message}\n`),
    warn: (problem) => print('warning: ', problem),
    problem: (_, problem) => print('', problem),
    progress() {},
    debug() {},
    result: (data, lines) => Object.assign(result, { data, stdout: `${lines.join('\n')}\n` }),
  };
  const host = { ...currentHost(terminal), git: { env: cleanEnvironment(env) } };
  const program = new Command('talc').exitOverride();
  addWritingCommands(program, async (work) => {
    try {
      result.code = (await work({ cwd, terminal, host })) ?? 0;
    } catch (error) {
      const problems = error instanceof UsageError ? [{ message: error.message }] : problemsOf(error);
      if (!problems) throw error;
      for (const problem of problems) print('', problem);
      result.code = error instanceof UsageError ? 2 : 1;
    }
  });
  await program.parseAsync(Array.isArray(command) ? command : wordsOf(command), { from: 'user' });
  return { ...result, output: result.stdout + result.stderr };
}

/** As `talc`, but a failure fails the test. */
export async function talcOk(cwd, command, env) {
  const result = await talc(cwd, command, env);
  if (result.code !== 0) throw new Error(`talc ${command} exited ${result.code}\n${result.output}`);
  return result;
}

/** Runs commands in turn, and gives the last one's result. */
export async function run(root, ...commands) {
  let last;
  for (const command of commands) last = await talcOk(root, command);
  return last;
}

/** The output of a command that has to fail. */
export async function refusal(root, command) {
  const { code, output } = await talc(root, command);
  if (code !== 1) throw new Error(`talc ${command} exited ${code}\n${output}`);
  return output;
}

/** The first command that a message names and that matches, as it is printed. */
export function remedyIn(output, pattern = /./) {
  const command = [...output.matchAll(/: talc (.*)$/gm)]
    .map(([, line]) => line)
    .find((line) => pattern.test(line));
  if (!command) throw new Error(`No command that matches ${pattern} is named in:\n${output}`);
  return command;
}

export async function list(root) {
  return (await talcOk(root, 'list')).data;
}

export async function states(root) {
  return (await list(root)).map(({ slug, state, branch }) => `${slug} ${state} ${branch}`);
}

export function type(root, path, text) {
  appendFileSync(join(root, path), `${text}\n`);
}

export function rewrite(root, path, from, to) {
  writeFiles(root, { [path]: read(root, path).replace(from, to) });
}

export function currentBranch(root) {
  return git(root, 'branch', '--show-current');
}

/** An origin with the small blog, and a clone of it. */
export function laptop(files, settings) {
  const origin = makeOrigin(blog(files, settings));
  return { origin, root: clone(origin) };
}

/** A clone whose draft `stew` is pushed, and due. */
export async function withDueDraft(settings) {
  const scene = laptop({}, settings);
  await run(scene.root, 'new Stew');
  type(scene.root, 'drafts/stew.md', 'Brown the onions.');
  await run(scene.root, 'schedule 2020-01-01 09:00 --push');
  return scene;
}

/** What the cron's run does, from a checkout of depth 1. */
export function cron(origin) {
  return talcOk(clone(origin, { depth: 1 }), 'publish --due --push');
}

/** Commits a change to one file straight to origin, as GitHub's editor does. */
export function editOnWeb(origin, branch, path, from, to) {
  const root = clone(origin);
  git(root, 'switch', '--quiet', branch);
  rewrite(root, path, from, to);
  git(root, 'commit', '--quiet', '--all', '--message', `Update ${path}`);
  git(root, 'push', '--quiet');
}

export function filesOn(repository, branch, folder) {
  return git(repository, 'ls-tree', '-r', '--name-only', branch, folder).split('\n').filter(Boolean);
}

export function goOffline(root) {
  const url = git(root, 'remote', 'get-url', 'origin');
  git(root, 'remote', 'set-url', 'origin', join(root, 'nowhere'));
  return () => git(root, 'remote', 'set-url', 'origin', url);
}
