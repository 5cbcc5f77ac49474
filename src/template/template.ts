import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import { joinInside } from '../fs/paths.js';
import type { ProjectFiles } from '../fs/project-files.js';
import { readText } from '../fs/read-text.js';
import type { FormatDate } from '../content/format-date.js';
import type { Diagnostics } from '../diagnostics/diagnostics.js';
import { nearest } from '../diagnostics/nearest.js';
import type { Problem } from '../diagnostics/problem.js';
import type { PageContext } from './values.js';

const DECLARED_ENCODING = /(<meta\s[^<>]*charset=["']?|<\?xml\s[^<>]*encoding=["'])[\w-]+/i;

export interface Template {
  /** Later scopes hide earlier ones. */
  render(scopes: unknown[], page: PageContext): string;
}

export interface TemplateSource {
  file: string;
  text: string;
}

export type Place = Pick<Problem, 'file' | 'line'>;

/** What a template language needs from the site. */
export interface TemplateHost {
  files: ProjectFiles;
  directories: string[];
  partials?: string;
  timeZone?: string;
  formatDate: FormatDate;
  diagnostics: Diagnostics;
  /** Has an asset copied, and gives its path in the site. */
  useAsset(name: string, place: Place): string;
  /** Whether any post or the config defines this variable. */
  isVariable(name: string): boolean;
}

/** The first of the folders that has the file. */
export function findTemplate(
  host: TemplateHost,
  folders: string[],
  name: string,
): TemplateSource | undefined {
  for (const folder of folders) {
    const file = joinInside(folder, name);
    const text = file && readText(host.files, file, (problem) => host.diagnostics.warn(problem));
    if (!file || text === undefined) continue;
    // Every page is written as UTF-8, whatever its template was saved as.
    const isRecoded = !isUtf8(host.files.read(file) ?? Buffer.alloc(0));
    return { file, text: isRecoded ? text.replace(DECLARED_ENCODING, '$1utf-8') : text };
  }
  return undefined;
}

export function partialFolders({ partials, directories }: TemplateHost, importer: string): string[] {
  const inDirectories = partials ? directories.map((directory) => posix.join(directory, partials)) : [];
  return [
    ...new Set([...(partials ? [partials] : []), ...inDirectories, ...directories, posix.dirname(importer)]),
  ];
}

export function missingTemplate(host: TemplateHost, folders: string[], name: string, place: Place): Problem {
  const names = folders
    .filter((folder) => folder !== '.')
    .flatMap((folder) => host.files.list(folder).map((file) => file.slice(folder.length + 1)));
  const [near] = nearest(name, names);
  const searched = folders.map((folder) => `${folder}/`).join(', ');
  return {
    ...place,
    message: `cannot find the template "${name}" in ${searched}`,
    remedy: near ? `Did you mean "${near}"?` : 'Add it there, or correct the name.',
  };
}
