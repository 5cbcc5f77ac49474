import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { joinInside, toPosix } from '../fs/paths.js';
import { diskFiles } from '../fs/project-files.js';
import { readText } from '../fs/read-text.js';
import { Diagnostics } from '../diagnostics/diagnostics.js';
import { TalcError } from '../diagnostics/problem.js';
import { silentReporter, type Reporter } from '../diagnostics/reporter.js';
import { applyDefaults } from './apply-defaults.js';
import type { Config } from './config.js';
import { evaluateConfig } from './evaluate-config.js';
import { lineOfKey, validateConfig, type ConfigSource } from './validate-config.js';

export const CONFIG_FILES = ['js', 'cjs', 'mjs', 'json'].map((extension) => `talc.config.${extension}`);

/**
 * Finds the config from a directory upward, as far as the top of its git repository. Without one, the project
 * is the nearest directory that has posts, or else the directory itself.
 */
export async function loadConfig(directory: string, reporter: Reporter = silentReporter): Promise<Config> {
  if (!statSync(directory, { throwIfNoEntry: false })?.isDirectory()) {
    throw new TalcError({
      message: `there is no directory ${directory}`,
      remedy: 'Name the folder of your site.',
    });
  }
  const start = realpathSync.native(directory);
  const candidates = upward(start);
  const path = candidates.flatMap((at) => CONFIG_FILES.map((name) => join(at, name))).find(existsSync);
  if (path) return loadConfigFile(path, reporter);
  const root = candidates.find((at) => ['published', 'drafts'].some((name) => existsSync(join(at, name))));
  return applyDefaults({}, root ?? start);
}

export async function loadConfigFile(path: string, reporter: Reporter): Promise<Config> {
  const [root, file] = [dirname(path), basename(path)];
  const diagnostics = new Diagnostics();
  const text = existsSync(path)
    ? readText(diskFiles(root), file, (problem) => diagnostics.warn(problem))
    : undefined;
  if (text === undefined) throw new TalcError({ file, message: 'does not exist', remedy: 'Check its path.' });
  const source = { file, text };
  const user = validateConfig(await evaluateConfig(path, text), source, diagnostics);
  for (const warning of diagnostics.warnings) reporter.warn(warning);
  diagnostics.throwErrors();
  const config = applyDefaults(user, root, file);
  checkFolders(config, source, diagnostics);
  diagnostics.throwErrors();
  return config;
}

function upward(directory: string): string[] {
  const parent = dirname(directory);
  return parent === directory || existsSync(join(directory, '.git'))
    ? [directory]
    : [directory, ...upward(parent)];
}

function checkFolders(config: Config, { file, text }: ConfigSource, diagnostics: Diagnostics): void {
  const refuse = (key: string, fault: string, remedy: string): void =>
    diagnostics.error({ file, line: lineOfKey(text, key), message: `${key} ${fault}`, remedy });
  for (const key of ['assets', 'drafts', 'published', 'updating', 'static', 'theme'] as const) {
    if (joinInside(config[key] ?? '.') !== undefined) continue;
    refuse(key, 'is outside the project', 'Name a folder beside the config or below it.');
  }
  for (const key of ['drafts', 'updating'] as const) {
    if (config[key] === config.published)
      refuse(key, 'is the same folder as published', 'Give each its own folder.');
  }
}

/** The config with another built directory, given from `cwd`. */
export function withBuilt(config: Config, cwd: string, out: string | undefined): Config {
  return out === undefined
    ? config
    : { ...config, built: toPosix(relative(config.root, resolve(realpathSync.native(cwd), out))) || '.' };
}
