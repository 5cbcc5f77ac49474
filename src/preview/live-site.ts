import { setTimeout } from 'node:timers/promises';
import { inspect } from 'node:util';
import type { Config } from '../config/config.js';
import { loadConfig } from '../config/load-config.js';
import { isMarkdown } from '../content/find-sources.js';
import { formatProblem, messageOf, problemsOf, type Problem } from '../diagnostics/problem.js';
import type { ProjectFiles } from '../fs/project-files.js';
import { basePath, siteRoot } from '../build/address.js';
import { openCache, planFromDisk, type SiteOptions } from '../build/build-site.js';
import type { Cache } from '../build/cache/cache.js';
import { MEDIA } from '../build/find-file.js';
import { replanSite } from '../build/replan/replan-site.js';
import { stateOfPath } from '../build/states.js';
import type { Site } from '../build/site.js';
import { WatchedFiles } from './watched-files.js';

/** Long enough for an editor to finish one save, which is often several writes. */
const SAVE_TIME = 12;

export type Snapshot = { version: number } & ({ site: Site } | { problems: Problem[] });

/** The posts of other branches, for a preview of more than the checkout. */
export interface Branches {
  /** Holds the refs, whose moves change the site too. */
  gitDirectory?: string;
  read(checkedOut: Config): Promise<{ config: Config; files: ProjectFiles }>;
}

export interface PreviewOptions extends SiteOptions {
  branches?: Branches;
}

export function problemsFrom(error: unknown): Problem[] {
  return problemsOf(error) ?? [{ message: messageOf(error) }];
}

/** The site as the files are now. It is planned in memory, and a page is rendered when it is asked for. */
export class LiveSite {
  #current: Promise<Snapshot>;
  #isWaiting = false;
  #isConfigStale = false;
  #cache: Cache;
  readonly #files: WatchedFiles;
  /** The site that was planned last, unless that failed, and the files that have changed since. */
  #last?: Site;
  #changed = new Set<string>();
  #version = 0;
  #told = new Set<string>();

  constructor(
    public config: Config,
    private readonly origin: string,
    private readonly options: PreviewOptions,
    private readonly onUpdate: (snapshot: Snapshot) => void,
  ) {
    this.#cache = openCache(config, options);
    this.#files = new WatchedFiles(config.root);
    this.#current = this.#plan();
  }

  /** Waits for any change that has been noticed. */
  snapshot(): Promise<Snapshot> {
    return this.#current;
  }

  noteChange(path: string): void {
    this.#files.noteChange(path);
    this.#changed.add(path);
    // The config's code may read any file of the project but a post or a picture.
    const isPost = isMarkdown(path) && stateOfPath(this.config, path) !== undefined;
    const isCode = this.config.file !== undefined && !this.config.file.endsWith('.json');
    this.#isConfigStale ||= isCode
      ? !isPost && !MEDIA.test(path)
      : /^$|\.([cm]?js|json|ya?ml|toml)$/.test(path);
    this.refresh();
  }

  refresh(): void {
    if (this.#isWaiting) return;
    this.#isWaiting = true;
    this.#current = Promise.all([this.#current, setTimeout(SAVE_TIME)]).then(() => {
      this.#isWaiting = false;
      return this.#plan();
    });
  }

  async #plan(): Promise<Snapshot> {
    const version = ++this.#version;
    let snapshot: Snapshot;
    let warnings: Problem[] = [];
    try {
      const site = await this.#planSite();
      // Later builds are of work in progress, which the cache on disk need not keep.
      if (version === 1) await this.#cache.close();
      warnings = [...site.diagnostics.warnings, ...site.collisions, ...site.brokenLinks];
      site.diagnostics.throwErrors();
      this.#last = site;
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

  async #planSite(): Promise<Site> {
    const changed = this.#changed;
    this.#changed = new Set();
    let last = this.#last;
    this.#last = undefined;
    if (this.#isConfigStale && (await this.#reloadConfig(changed))) last = undefined;
    const project = await this.options.branches?.read(this.config);
    const config = project?.config ?? this.config;
    const url = this.origin + basePath(siteRoot(config) ?? this.origin);
    const local = { ...config, site: { ...config.site, url } };
    const files = project?.files ?? this.#files.view();
    const replanned = last && !project && (await replanSite(local, files, last, changed));
    if (replanned) return replanned;
    this.#cache.beginBuild();
    const settings = { cache: this.#cache, publicRoot: siteRoot(config) ?? '' };
    return planFromDisk(local, { ...this.options, drafts: true, files }, settings);
  }

  /** Gives whether the config may now make other posts. */
  async #reloadConfig(changed: Set<string>): Promise<boolean> {
    const old = this.config;
    this.#isConfigStale = false;
    try {
      this.config = await loadConfig(old.root, this.options.reporter);
    } catch (error) {
      this.#isConfigStale = true;
      throw error;
    }
    // A plugin may come from any module, but not from a stylesheet or a template.
    const mayHaveOtherPlugins =
      this.config.markdown.plugins.length > 0 && [...changed].some((path) => !/\.(css|html)$/.test(path));
    if (!mayHaveOtherPlugins && describeConfig(this.config) === describeConfig(old)) return false;
    // No key in the cache covers what a plugin or a dialect does to a post.
    if ([old, this.config].some(({ markdown, dialect }) => markdown.plugins.length > 0 || dialect))
      this.#cache = openCache(this.config, this.options);
    return true;
  }
}

function describeConfig(config: Config): string {
  return inspect(config, { depth: null, maxArrayLength: null, maxStringLength: null });
}
