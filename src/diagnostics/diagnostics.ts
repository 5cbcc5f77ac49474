import { formatProblem, MissingAssetError, problemsOf, TalcError, type Problem } from './problem.js';

/** Gathers problems, so that an author hears of all of them at once and of each only once. */
export class Diagnostics {
  readonly errors: Problem[] = [];
  readonly warnings: Problem[] = [];
  #seen?: Set<string>;
  #lacksAsset = false;

  error(problem: Problem): void {
    this.#add(this.errors, problem);
  }

  warn(problem: Problem): void {
    this.#add(this.warnings, problem);
  }

  missingAsset(problem: Problem): void {
    this.#lacksAsset = true;
    this.error(problem);
  }

  /** Records an author's error and rethrows any other. */
  record(error: unknown): void {
    const problems = problemsOf(error);
    if (!problems) throw error;
    for (const problem of problems) this.error(problem);
  }

  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.record(error);
      return undefined;
    }
  }

  async attemptAsync<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      this.record(error);
      return undefined;
    }
  }

  throwErrors(): void {
    if (this.errors.length === 0) return;
    throw this.#lacksAsset ? new MissingAssetError(this.errors) : new TalcError(this.errors);
  }

  #add(list: Problem[], problem: Problem): void {
    const text = formatProblem(problem);
    if ((this.#seen ??= new Set()).has(text)) return;
    this.#seen.add(text);
    list.push(problem);
  }
}
