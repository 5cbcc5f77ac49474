import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import { joinInside } from '../fs/paths.js';
import type { ProjectFiles } from '../fs/project-files.js';
import { readText } from '../fs/read-text.js';
import type { FormatDate } from '../content/format-date.js';
import type { Diagnostics } from '../diagnostics/diagnostics.js';
import { nearest } from '../diagnostics/nearest.js';
import type { Problem } from '../diagnostics/problem.js';
import { applyEdits, readHtml, type Edit } from '../html/read-html.js';
import type { PageContext } from './values.js';

export interface Template {
  /** Later scopes hide earlier ones. */
  render(scopes: unknown[], page: PageContext): string;
  /** The text of its files. Set only if a page follows from that and from the scopes alone. */
  sourceText?: string;
}

export interface TemplateSource {
  file: string;
  text: string;
}

export type Place = Pick<Problem, 'file' | 'line'>;

/** Where templates and their partials are looked for. */
export interface TemplateFolders {
  files: ProjectFiles;
  directories: string[];
  partials?: string;
  /** The folder of hand-made pages, which may have imports beside them. */
  staticFolder?: string;
  diagnostics: Diagnostics;
}

/** What a template language needs from the site. */
export interface TemplateHost extends TemplateFolders {
  /** Set for a shortcode, which prints a part of a post. */
  isFragment?: boolean;
  /** More filters for Jinja. Keyword arguments arrive last, as one object. */
  filters?: Record<string, (value: unknown, ...args: unknown[]) => unknown>;
  timeZone?: string;
  formatDate: FormatDate;
  /** Has an asset copied, and gives its path in the site. */
  useAsset(name: string, place: Place): string;
  /** Has the file that each post names under a key copied. Gives its path in the site, by the post's page. */
  useFilesNamedBy?(key: string): Map<string, string>;
  /** Whether any post or the config defines this variable. */
  isVariable(name: string): boolean;
}

/** The first of the folders that has the file. */
export function findTemplate(
  host: TemplateFolders,
  folders: string[],
  name: string,
): TemplateSource | undefined {
  for (const folder of folders) {
    const file = joinInside(folder, name);
    const text = file && readText(host.files, file, (problem) => host.diagnostics.warn(problem));
    if (!file || text === undefined) continue;
    // Every page is written as UTF-8, whatever its template was saved as.
    const isRecoded = !isUtf8(host.files.read(file) ?? Buffer.alloc(0));
    return { file, text: isRecoded ? declareUtf8(text) : text };
  }
  return undefined;
}

function declareUtf8(template: string): string {
  const edits: Edit[] = [];
  readHtml(template, {
    open(tag) {
      if (tag.name !== 'meta') return;
      for (const { name, value, start, end } of tag.attributes) {
        if (name === 'charset' && value !== '') edits.push({ start, end, text: 'utf-8' });
        if (name !== 'content') continue;
        edits.push({
          start,
          end,
          text: template.slice(start, end).replace(/(?<=;\s*charset=)[\w-]+/i, 'utf-8'),
        });
      }
    },
  });
  const html = applyEdits(template, edits);
  // A feed's template is XML, whose declaration is its first line.
  return html.startsWith('<?xml') ? html.replace(/^([^\n]*?encoding=["'])[\w-]+/, '$1utf-8') : html;
}

export function partialFolders({ partials, directories }: TemplateFolders, importer: string): string[] {
  const inDirectories = partials ? directories.map((directory) => posix.join(directory, partials)) : [];
  return [
    ...new Set([...(partials ? [partials] : []), ...inDirectories, ...directories, posix.dirname(importer)]),
  ];
}

export function missingTemplate(
  host: TemplateFolders,
  folders: string[],
  name: string,
  place: Place,
): Problem {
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
