import { posix } from 'node:path';
import * as core from '@actions/core';
import { formatProblem, type Problem } from '../diagnostics/problem.js';
import type { Reporter } from '../diagnostics/reporter.js';

/** The runner obeys `::` at the start of a line and `##[` anywhere in one, so neither may come from a post. */
function inert(text: string): string {
  return text
    .replace(/[^\P{Cc}\n\t]/gu, ' ')
    .replace(/^(\s*):(?=:)/gm, '$1: ')
    .replace(/#(?=#\[)/g, '# ');
}

export class JobLog implements Reporter {
  /** The way from the workspace to the project, since annotations count from there. */
  folder = '.';
  readonly #told = new Set<string>();
  readonly #warnings = new Set<string>();

  constructor(private readonly secrets: string[] = []) {}

  /** The warnings about the site, which `strict` fails on. */
  get warningCount(): number {
    return this.#warnings.size;
  }

  info(message: string): void {
    core.info(this.#clean(message));
  }

  debug(message: string): void {
    core.debug(this.#clean(message));
  }

  progress(): void {}

  warn(problem: Problem): void {
    this.#warnings.add(formatProblem(problem));
    this.annotate('warning', problem);
  }

  annotate(level: 'error' | 'warning' | 'notice', problem: Problem): void {
    const file = problem.file && this.#clean(posix.join(this.folder, problem.file));
    const text = this.#clean(formatProblem({ ...problem, file }));
    if (this.#told.has(level + text)) return;
    this.#told.add(level + text);
    core[level](text, { file, startLine: problem.line });
  }

  #clean(text: string): string {
    return inert(
      this.secrets
        .filter((secret) => secret.length > 7)
        .reduce((rest, secret) => rest.replaceAll(secret, '***'), text),
    );
  }
}
