import { isMarkdown } from '../content/find-sources.js';
import type { ProjectFiles } from '../fs/project-files.js';
import { convertHugoConfig } from './hugo/convert-config.js';
import { convertJekyllConfig } from './jekyll/convert-config.js';
import { convertVaultConfig } from './obsidian/convert-config.js';
import type { OldSite } from './old-site.js';
import { convertZolaConfig } from './zola/convert-config.js';

// Zola goes before Hugo, as both read config.toml. A vault goes last, as people edit any site in Obsidian.
const CONVERTERS = [convertZolaConfig, convertHugoConfig, convertJekyllConfig, convertVaultConfig];

/** Undefined when the project holds no site of a tool that Talc knows. */
export function findOldSite(files: ProjectFiles): OldSite | undefined {
  // A Talc site needs no config, and may be edited in Obsidian or have a stray _config.yml from GitHub Pages.
  if (files.list('published').some(isMarkdown)) return undefined;
  for (const convert of CONVERTERS) {
    const site = convert(files);
    if (site) return site;
  }
  return undefined;
}
