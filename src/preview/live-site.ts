import { setTimeout } from 'node:timers/promises';
import type { Config } from '../config/config.js';
import { loadConfig } from '../config/load-config.js';
import { isMarkdown } from '../content/find-sources.js';
import { formatProblem, messageOf, problemsOf, type Problem } from '../diagnostics/problem.js';
import { siteRoot } from '../build/address.js';
import { loadSite, type SiteOptions } from '../build/build-site.js';
import { Memo } from '../build/cache/memo.js';
import type { Site } from '../build/site.js';

/** Long enough for an editor to finish one save, which is often several writes. */
const SETTLE = 12;

export type Snapshot = { version: number } & ({ site: Site } | { problems: Problem[] });

export function problemsFrom(error: unknown): Problem[] {
  return problemsOf(error) ?? [{ message: messageOf(error) }];
}

/** The site as the files are now. It is planned in memory, and a page is rendered when it is asked for. */
export class LiveSite {
  #current: Promise<Snapshot>;
  #isWaiting = false;
  #isConfigStale = false;
  #memo: Memo;
  #version = 0;
  #told = new Set<string>();

  constructor(
    public config: Config,
    private readonly origin: string,
    private readonly options: SiteOptions,
    private readonly onUpdate: (snapshot: Snapshot) => void,
  ) {
    this.#memo = new Memo(config.root);
    this.#current = this.#plan();
  }

  /** Waits for any change that has been noticed. */
  snapshot(): Promise<Snapshot> {
    return this.#current;
  }

  noteChange(path: string): void {
    // The config may load any code or data file of the project.
    this.#isConfigStale ||= !isMarkdown(path) && /^$|\.([cm]?[jt]s|json|ya?ml|toml)$/.test(path);
    if (this.#isWaiting) return;
    this.#isWaiting = true;
    this.#current = Promise.all([this.#current, setTimeout(SETTLE)]).then(() => {
      this.#isWaiting = false;
      return this.#plan();
    });
  }

  async #plan(): Promise<Snapshot> {
    const version = ++this.#version;
    let snapshot: Snapshot;
    let warnings: Problem[] = [];
    try {
      if (this.#isConfigStale) await this.#reloadConfig();
      const { config } = this;
      const url = this.origin + new URL(siteRoot(config) ?? this.origin).pathname;
      // After the first plan the memo holds all that the cache would, and reading that again only takes time.
      const options = {
        ...this.options,
        drafts: true,
        memo: this.#memo,
        cache: this.options.cache && this.#memo.isEmpty,
      };
      const site = await loadSite({ ...config, site: { ...config.site, url } }, options);
      warnings = [...site.diagnostics.warnings, ...site.collisions, ...site.brokenLinks];
      site.diagnostics.throwErrors();
      snapshot = { version, site };
    } catch (error) {
      snapshot = { version, problems: problemsFrom(error) };
    }
    const problems = [...warnings, ...('problems' in snapshot ? snapshot.problems : [])];
    for (const problem of problems)
      if (!this.#told.has(formatProblem(problem))) this.options.reporter.warn(problem);
    this.#told = new Set(problems.map(formatProblem));
    this.onUpdate(snapshot);
    return snapshot;
  }

  async #reloadConfig(): Promise<void> {
    this.#isConfigStale = false;
    try {
      this.config = await loadConfig(this.config.root, this.options.reporter);
      this.#memo = new Memo(this.config.root);
    } catch (error) {
      this.#isConfigStale = true;
      throw error;
    }
  }
}
