import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { basename, dirname, posix, relative, resolve } from 'node:path';
import type { Config } from '../../config/config.js';
import { explainPythonConfig } from '../../config/explain-python-config.js';
import { loadConfig, loadConfigFile } from '../../config/load-config.js';
import { isWithin, toPosix } from '../../fs/paths.js';
import { diskFiles } from '../../fs/project-files.js';
import { TalcError } from '../../diagnostics/problem.js';
import { realPath } from '../../build/output/built-directory.js';
import { renderFile } from '../../build/render-file.js';
import { UsageError, type Exit, type Session } from '../session.js';

export interface RenderFlags {
  config?: string;
  source?: string;
  template?: string;
  destination?: string;
  print?: boolean;
}

export async function runRender({ cwd, terminal }: Session, flags: RenderFlags): Exit {
  const at = (path: string | undefined): string | undefined => path && realPath(resolve(cwd, path));
  const [configPath, source, destination] = [flags.config, flags.source, flags.destination].map(at);
  if (configPath?.endsWith('.py')) throw explainPythonConfig(configPath);
  if (!source && !flags.template) throw new UsageError('give a source with -s, a template with -t, or both');
  const found = configPath ? await loadConfigFile(configPath, terminal) : await loadConfig(cwd, terminal);
  const beside = resolve(cwd, 'config.py');
  if (!found.file && existsSync(beside))
    for (const problem of explainPythonConfig(beside).problems) terminal.warn(problem);

  // A template is looked for in the config's folders, and then taken as a path.
  const isInFolders = found.pages.directories.some((folder) =>
    existsSync(resolve(found.root, folder, flags.template ?? '')),
  );
  const templatePath =
    isInFolders && !flags.template?.match(/^(\/|\.\.|\w:)/) ? undefined : at(flags.template);
  if (destination && [source, templatePath ?? at(flags.template), configPath].includes(destination)) {
    throw new TalcError({
      file: flags.destination,
      message: 'is one of the files being read',
      remedy: 'Choose another destination.',
    });
  }
  const { config, inProject } = widened(found, [realpathSync.native(cwd), source, templatePath]);
  if (templatePath) config.pages.directories.unshift(inProject(dirname(templatePath)));
  const request = {
    source: source && inProject(source),
    template: templatePath ? basename(templatePath) : flags.template,
    destination: destination && inProject(destination),
  };
  const html = await renderFile(config, diskFiles(config.root), request, terminal);

  if (!destination || flags.print) return terminal.raw(html);
  mkdirSync(dirname(destination), { recursive: true });
  writeFileSync(destination, html);
  terminal.result({ destination }, [`Wrote ${flags.destination}`]);
}

/** Files named on the command line may be anywhere, so the project grows until it holds them. */
function widened(
  config: Config,
  paths: (string | undefined)[],
): { config: Config; inProject: (path: string) => string } {
  let { root } = config;
  while (dirname(root) !== root && paths.some((path) => path && !isWithin(root, path))) root = dirname(root);
  const inProject = (path: string): string => toPosix(relative(root, path)) || '.';
  const moved = (folder: string): string => posix.join(inProject(config.root), folder);
  const { directories, partials, templates } = config.pages;
  const pages = { directories: directories.map(moved), partials: partials && moved(partials), templates };
  return { config: { ...config, root, assets: moved(config.assets), pages }, inProject };
}
