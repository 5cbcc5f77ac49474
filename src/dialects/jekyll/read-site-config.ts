import type { ProjectFiles } from '../../fs/project-files.js';
import { firstExisting, readConfigFile } from '../read-config-file.js';
import type { Table } from '../values.js';

export function findConfigFile(files: ProjectFiles): string | undefined {
  return firstExisting(files, ['_config.yml', '_config.yaml', '_config.toml']);
}

/** Jekyll's config; empty once it is deleted. */
export function readSiteConfig(files: ProjectFiles): Table {
  return readConfigFile(files, findConfigFile(files));
}
