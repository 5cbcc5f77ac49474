import { formatProblem, messageOf, problemsOf, type Problem } from '../diagnostics/problem.js';
import type { Reporter } from '../diagnostics/reporter.js';

export interface OutputOptions {
  json?: boolean;
  quiet?: boolean;
  debug?: boolean;
}

const COLOURS = { error: 31, warning: 33 };

/** A title must not be able to drive the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

/** Results go to standard output, and all else to standard error. */
export class Terminal implements Reporter {
  readonly #warnings: Problem[] = [];
  #hasProgress = false;

  constructor(private readonly options: OutputOptions) {}

  info(message: string): void {
    if (!this.options.quiet && !this.options.json) this.#write(printable(message));
  }

  warn(problem: Problem): void {
    if (this.options.json) this.#warnings.push(problem);
    if (!this.options.quiet) this.problem('warning', problem);
  }

  progress(message: string): void {
    const { quiet, json, debug } = this.options;
    if (quiet || json || debug || !process.stderr.isTTY || process.env.TERM === 'dumb') return;
    process.stderr.write(`\r\x1b[K${printable(message)}…`);
    this.#hasProgress = true;
  }

  debug(message: string): void {
    if (this.options.debug) this.#write(printable(message));
  }

  problem(level: 'error' | 'warning', problem: Problem): void {
    const label = level === 'warning' ? 'warning: ' : problem.file === undefined ? 'error: ' : '';
    const [first, ...rest] = printable(formatProblem({ ...problem, message: label + problem.message })).split(
      '\n',
    );
    const isColoured = process.stderr.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
    this.#write([isColoured ? `\x1b[${COLOURS[level]}m${first}\x1b[0m` : first, ...rest].join('\n'));
  }

  /** A command's result: the data with `--json`, else the lines. `--quiet` hides lines that only confirm. */
  result(data: object, lines: string[], isAnswer = false): void {
    this.#clear();
    if (this.options.json)
      process.stdout.write(
        `${JSON.stringify(Array.isArray(data) ? data : { warnings: this.#warnings, ...data }, undefined, 2)}\n`,
      );
    else if (lines.length > 0 && (isAnswer || !this.options.quiet))
      process.stdout.write(`${printable(lines.join('\n'))}\n`);
  }

  /** A rendered file, byte for byte. */
  raw(html: string): void {
    if (this.options.json) this.result({ html }, []);
    else process.stdout.write(html);
  }

  fail(error: unknown): void {
    const isSystem = error instanceof Error && 'syscall' in error;
    const remedy = isSystem
      ? 'Check that path, its permissions and the free space.'
      : 'This is a fault in Talc. Run it with --debug, and please report what it prints.';
    const errors = problemsOf(error) ?? [{ message: messageOf(error), remedy }];
    for (const problem of errors)
      this.problem(
        'error',
        error instanceof ReferenceError && /^the asset/.test(problem.message)
          ? { ...problem, message: `ReferenceError: ${problem.message}` }
          : problem,
      );
    for (let cause = error; cause instanceof Error; cause = cause.cause) this.debug(cause.stack ?? '');
    this.result({ errors }, []);
  }

  #clear(): void {
    if (this.#hasProgress) process.stderr.write('\r\x1b[K');
    this.#hasProgress = false;
  }

  #write(line: string): void {
    this.#clear();
    process.stderr.write(`${line}\n`);
  }
}
