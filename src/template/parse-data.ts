import { posix } from 'node:path';
import { parse as parseJson, type ParseError } from 'jsonc-parser';
import { parse as parseToml, TomlError } from 'smol-toml';
import { parse as parseYaml, YAMLParseError } from 'yaml';
import { LIMITS } from '../diagnostics/limits.js';
import { lineAt, messageOf, TalcError } from '../diagnostics/problem.js';

/** The value of a data file, in the format that its extension names. Dates stay text. */
export function parseData(text: string, file: string): unknown {
  const format = posix.extname(file).slice(1).toUpperCase().replace('YML', 'YAML');
  try {
    return withDatesAsText(parseFormat(text, format, file), 0);
  } catch (error) {
    if (error instanceof TalcError) throw error;
    const yamlLine = error instanceof YAMLParseError ? error.linePos?.[0].line : undefined;
    const line = error instanceof TomlError ? error.line : yamlLine;
    const reason = messageOf(error).split(/\n| at line \d/)[0];
    const problem = {
      file,
      line: line ?? 1,
      message: `is not valid ${format}: ${reason}`,
      remedy: 'Correct it here.',
    };
    throw new TalcError(problem, { cause: error });
  }
}

function parseFormat(text: string, format: string, file: string): unknown {
  switch (format) {
    case 'YAML':
      return parseYaml(text, { merge: true, uniqueKeys: false, logLevel: 'error' });
    case 'TOML':
      return parseToml(text);
    case 'JSON':
      return parseLenientJson(text, file);
    default:
      return parseTable(text, format === 'TSV' ? '\t' : ',');
  }
}

function parseLenientJson(text: string, file: string): unknown {
  const errors: ParseError[] = [];
  const value: unknown = parseJson(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (!errors[0]) return value;
  throw new TalcError({
    file,
    line: lineAt(text, errors[0].offset),
    message: 'is not valid JSON',
    remedy: 'Look here for a missing comma, bracket or straight double quote.',
  });
}

/** One object for each row, with the first row's cells as its keys. */
function parseTable(text: string, separator: string): Record<string, string>[] {
  const cell = new RegExp(`(?:"((?:[^"]|"")*)"|([^${separator}\\n]*))(${separator}|\\n|$)`, 'g');
  const rows: string[][] = [[]];
  for (const [, quoted, plain = '', ending] of text.matchAll(cell)) {
    rows.at(-1)?.push(quoted?.replaceAll('""', '"') ?? plain);
    if (ending !== separator) rows.push([]);
  }
  const [keys = [], ...records] = rows.filter((row) => row.some((value) => value !== ''));
  return records.map((row) => Object.fromEntries(keys.map((key, index) => [key, row[index] ?? ''])));
}

/** The depth limit also stops a YAML alias that holds itself. */
function withDatesAsText(value: unknown, depth: number): unknown {
  if (depth > LIMITS.nesting) throw new RangeError(`it is nested deeper than the limit of ${LIMITS.nesting}`);
  if (typeof value !== 'object' || !value) return value;
  if (value instanceof Date) return value.toISOString();
  if (Array.isArray(value)) return value.map((item) => withDatesAsText(item, depth + 1));
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, withDatesAsText(item, depth + 1)]),
  );
}
