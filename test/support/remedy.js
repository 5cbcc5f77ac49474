// Runs a remedy as a writer would: pasted into a shell, with the bundle as `talc`.
import { CLI, NODE, start } from './run.js';

/** The first command that is printed after a message, and that matches. */
export function printedAfter(output, message, pattern = /./) {
  const at = output.indexOf(message);
  if (at === -1) throw new Error(`"${message}" is not said in:\n${output}`);
  const commands = [...output.slice(at).matchAll(/: ((?:talc|git) .*)$/gm)].map(([, command]) => command);
  const command = commands.find((each) => pattern.test(each));
  if (!command) throw new Error(`No command that matches ${pattern} follows "${message}" in:\n${output}`);
  return command;
}

export async function paste(cwd, line, env) {
  const script = `talc() { "$TALC_NODE" "$TALC_CLI" "$@"; }\n${line}`;
  const result = await start('sh', ['-c', script], { cwd, env: { TALC_NODE: NODE, TALC_CLI: CLI, ...env } })
    .done;
  return { ...result, output: result.stdout + result.stderr };
}

/** As `paste`, but a failure fails the test. */
export async function pasteOk(cwd, line, env) {
  const { code, output } = await paste(cwd, line, env);
  if (code !== 0) throw new Error(`${line} exited ${code}\n${output}`);
  return output;
}

/** All that a line prints, whether or not it fails. */
export async function said(root, line, env) {
  return (await paste(root, line, env)).output;
}

/** For a command in the middle of a sentence. */
export function named(output, pattern) {
  const [command] = pattern.exec(output) ?? [];
  if (!command) throw new Error(`${pattern} is not named in:\n${output}`);
  return command;
}
