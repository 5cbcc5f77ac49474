import type { ProjectFiles } from '../../fs/project-files.js';
import { firstExisting, readConfigFile } from '../read-config-file.js';
import type { Table } from '../values.js';

/** Zola's config; empty once it is deleted. */
export function readSiteConfig(files: ProjectFiles): Table {
  return readConfigFile(files, firstExisting(files, ['zola.toml', 'config.toml']));
}
