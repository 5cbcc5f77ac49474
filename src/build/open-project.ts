import { posix } from 'node:path';
import type { Config } from '../config/config.js';
import { withFallback, withOverlay, type ProjectFiles } from '../fs/project-files.js';
import { Diagnostics } from '../diagnostics/diagnostics.js';
import { themeFiles, themeTemplates } from '../theme/theme.js';
import type { Project } from './site.js';

/** A project as a build sees it: with the theme laid in, and the live images visible to staged updates. */
export function openProject(config: Config, plainFiles: ProjectFiles): Project {
  const files = withFallback(plainFiles, config.updating, config.published);
  const { theme } = config;
  if (theme === undefined) return { config, files, diagnostics: new Diagnostics() };
  const builtIn = [...themeFiles()].map(([name, bytes]) => [posix.join(theme, name), bytes] as const);
  return {
    config: { ...config, pages: { directories: [theme], templates: themeTemplates(config) } },
    files: withOverlay(files, new Map(builtIn.filter(([path]) => files.size(path) === undefined))),
    diagnostics: new Diagnostics(),
  };
}
