import { getNodeValue } from 'jsonc-parser';
import { parse as parseToml, TomlError } from 'smol-toml';
import { parse as parseYaml, YAMLError } from 'yaml';
import { messageOf, TalcError } from '../diagnostics/problem.js';
import { parseJson } from '../fs/parse-json.js';
import type { ProjectFiles } from '../fs/project-files.js';
import { readText } from '../fs/read-text.js';
import { asTable, type Table } from './values.js';

export function firstExisting(files: ProjectFiles, paths: string[]): string | undefined {
  return paths.find((path) => files.size(path) !== undefined);
}

/** A config in YAML, TOML or JSON, by its extension. It is empty when there is no such file. */
export function readConfigFile(files: ProjectFiles, file: string | undefined): Table {
  // A config with a stray byte in a comment still holds good settings.
  const text = file && readText(files, file, () => {});
  if (!text?.trim()) return {};
  if (file?.endsWith('.json')) return asTable(getNodeValue(parseJson(text, file)));
  try {
    if (file?.endsWith('.toml')) return parseToml(text);
    return asTable(parseYaml(text, { merge: true, uniqueKeys: false, strict: false, logLevel: 'error' }));
  } catch (error) {
    // Ruby and Go read the first document of several, and configs often end with a `---`.
    if (error instanceof YAMLError && error.code === 'MULTIPLE_DOCS')
      return asTable(
        parseYaml(text.slice(0, error.pos[0]), { merge: true, uniqueKeys: false, logLevel: 'silent' }),
      );
    const yamlLine = error instanceof YAMLError ? error.linePos?.[0].line : undefined;
    throw new TalcError(
      {
        file,
        line: error instanceof TomlError ? error.line : yamlLine,
        message: `could not be read: ${messageOf(error).replace(/ at line \d.*|\n.*/s, '')}`,
        remedy: 'Correct the file: it holds the rules for your addresses.',
      },
      { cause: error },
    );
  }
}
