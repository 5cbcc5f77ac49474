import { posix } from 'node:path';
import type { ProjectFiles } from '../../fs/project-files.js';
import { firstExisting, readConfigFile } from '../read-config-file.js';
import { asTable, isTable, withLowerKeys, type Table } from '../values.js';

const EXTENSIONS = ['toml', 'yaml', 'yml', 'json'];

/** The files that make up the config of a production build, the weakest first. */
export function findConfigFiles(files: ProjectFiles): string[] {
  const main = firstExisting(
    files,
    ['hugo', 'config'].flatMap((name) => EXTENSIONS.map((extension) => `${name}.${extension}`)),
  );
  const parts = ['config/_default', 'config/production'].flatMap((folder) => files.list(folder));
  return [
    ...(main ? [main] : []),
    ...parts.filter((path) => EXTENSIONS.includes(posix.extname(path).slice(1))),
  ];
}

/** Hugo's config, with the keys at its top in lower case, as Hugo ignores their case. Empty once it is deleted. */
export function readSiteConfig(files: ProjectFiles): Table {
  return findConfigFiles(files).reduce((config, path) => {
    const [key = '', language] = posix.parse(path).name.toLowerCase().split('.');
    const table = readConfigFile(files, path);
    const part = key === 'hugo' || key === 'config' ? withLowerKeys(table) : { [key]: table[key] ?? table };
    return merge(config, language ? { languages: { [language]: part } } : part);
  }, {});
}

function merge(weak: Table, strong: Table): Table {
  const merged = Object.entries(strong).map(([key, value]): [string, unknown] => [
    key,
    isTable(value) ? merge(asTable(weak[key]), value) : value,
  ]);
  return { ...weak, ...Object.fromEntries(merged) };
}
