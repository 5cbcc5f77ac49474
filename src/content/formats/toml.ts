import { parse, TomlError } from 'smol-toml';
import { LIMITS } from '../../diagnostics/limits.js';
import { TalcError } from '../../diagnostics/problem.js';
import { readFenced, toMetadataValue, type Field, type Fenced, type LineFormat } from './format.js';

const OPEN = /^\s*\+\+\+[^\S\n]*(?:\n|$)/;
const CLOSE = /^\+\+\+[^\S\n]*$/m;
const KEY = /^\s*(?:"([^"]*)"|'([^']*)'|([\w-]+))\s*=\s*/;
// Strings and comments, whose brackets and line breaks do not count, and then those that do.
const TOKEN = /"""(?:[^\\]|\\.)*?"{3,5}|'''.*?'{3,5}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#[^\n]*|[[\]{}\n]/gs;

export const tomlFormat: LineFormat = {
  name: 'toml',
  read(text, file) {
    const fenced = readFenced(text, file, OPEN, CLOSE, '+++');
    if (!fenced) return undefined;
    const { lines, first, body } = fenced;
    const table = parseTable(fenced, file);
    const places = new Map<string, [start: number, end: number]>();
    let last = 0;
    for (const [start, end] of statements(lines)) {
      const line = lines[start] ?? '';
      if (/^\s*\[/.test(line)) break;
      const match = KEY.exec(line);
      if (match) places.set(match[1] ?? match[2] ?? match[3] ?? '', [start, end]);
      if (!/^\s*(#|$)/.test(line)) last = end;
    }
    const entries = Object.entries(table).map(([key, parsed]): Field => {
      const [start, end] = places.get(key) ?? [last, last];
      const typed = /=\s*([^\s#]+)/.exec(lines[start] ?? '')?.[1];
      const value = typeof parsed === 'number' ? typed : parsed;
      return {
        key,
        value: toMetadataValue(value, file, first + start + 1),
        start: first + start,
        end: first + end,
      };
    });
    return { entries, body, insertAt: first + last };
  },

  write(key, value, old) {
    const lead = KEY.exec(old[0] ?? '')?.[0] ?? `${key} = `;
    const before = old.length === 1 ? (old[0] ?? '').slice(lead.length) : '';
    const comment = /^(?:"(?:[^"\\]|\\.)*"|'[^']*'|[^"'#]*?)(\s*#.*)$/.exec(before)?.[1] ?? '';
    const quote = (text: string): string =>
      before.startsWith("'") && !/['\p{Cc}]/u.test(text)
        ? `'${text}'`
        : JSON.stringify(text).replaceAll('\x7f', '\\u007f');
    return [lead + (Array.isArray(value) ? `[${value.map(quote).join(', ')}]` : quote(value)) + comment];
  },
};

function parseTable({ lines, first }: Fenced, file: string): Record<string, unknown> {
  try {
    return parse(lines.join('\n'), { maxDepth: LIMITS.nesting });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.replace(/^Invalid TOML document: |\n.*/gs, '');
    const remedy = 'Write each line as key = "value", with straight quotes.';
    throw new TalcError({
      file,
      line: first + error.line,
      message: `this is not valid TOML: ${reason}`,
      remedy,
    });
  }
}

/** The run of lines that each statement takes up. */
function* statements(lines: string[]): Generator<[start: number, end: number]> {
  let [start, line, depth] = [0, 0, 0];
  for (const [token] of `${lines.join('\n')}\n`.matchAll(TOKEN)) {
    line += token.split('\n').length - 1;
    if (token === '[' || token === '{') depth++;
    else if (token === ']' || token === '}') depth--;
    else if (token === '\n' && depth === 0) {
      yield [start, line];
      start = line;
    }
  }
}
