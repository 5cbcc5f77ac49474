import type { Config, UserConfig } from './config/config.js';
import type { Problem } from './diagnostics/problem.js';
export type { Config, ListedFile, Rule, TemplateEntry, TransformedPage, Transformer, UserConfig, } from './config/config.js';
export { TalcError, type Problem } from './diagnostics/problem.js';
export interface BuildOptions {
    /** Where the search for the config starts. The default is the working directory. */
    cwd?: string;
    /** A config from `loadConfig`, in place of that search. */
    config?: Config;
    /** Where to write, from `cwd`, in place of the config's `built`. */
    out?: string;
    /** Build drafts and staged updates too. */
    drafts?: boolean;
    /** False neither reads nor writes `.talc/`. */
    cache?: boolean;
}
export interface BuildResult {
    /** The built directory's absolute path. */
    directory: string;
    posts: number;
    /** The number of HTML pages. */
    pages: number;
    /** Files, by their path in the built directory. */
    added: string[];
    changed: string[];
    removed: string[];
    warnings: Problem[];
}
/** Gives an editor the types of a config. */
export declare function defineConfig(config: UserConfig): UserConfig;
/** Finds, checks and completes the config, from a directory upward. */
export declare function loadConfig(cwd?: string): Promise<Config>;
/** Builds the site. An author's mistakes reject with an error that lists them as `problems`. */
export declare function build(options?: BuildOptions | Config): Promise<BuildResult>;
