import { messageOf, TalcError } from '../../diagnostics/problem.js';
import { canonicalKey, PROSE_KEYS } from '../keys.js';
import {
  notAField,
  readFenced,
  type Field,
  type LineFormat,
  type MetadataValue,
  type NewValue,
} from './format.js';
import { parseStructure } from './yaml-structure.js';

const OPEN = /^\s*---[^\S\n]*(?:\n|$)/;
const CLOSE = /^(?:---|\.\.\.)[^\S\n]*$/m;
const KEY = /^(?:"([^"]+)"\s*|'([^']+)'\s*|([^\s:#-][^:]*|-[^\s:][^:]*)):(.*)$/s;
const QUOTED = /^("(?:[^"\\]|\\.)*"|'(?:[^']|'')*')(\s+#.*)?$/;
const FLOW = /^(\[.*\]|\{.*\})(\s+#.*)?$/;
const SIMPLE_LIST = /^\[[\w ,-]*\]$/;
/** Unlike YAML's, it needs a space after the sign too: `#12`, `#fff` and `#tag` are what people mean as text. */
export const COMMENT = /(?:^|\s)#+(?:\s.*)?$/;
const NULL = /^(?:null|Null|NULL|~)$/;
const ANCHOR = /(?:^|[\s[{,])&\w+\s/;

export const yamlFormat: LineFormat = {
  name: 'yaml',
  read(text, file) {
    const fenced = readFenced(text, file, OPEN, CLOSE, '---');
    if (!fenced) return undefined;
    const { first, body } = fenced;
    const lines = withoutSharedIndent(fenced.lines);
    const entries: Field[] = [];
    const anchors: string[] = [];
    for (let at = 0; at < lines.length;) {
      if (isFiller(lines[at] ?? '')) {
        at++;
        continue;
      }
      const match = KEY.exec(lines[at] ?? '');
      if (!match) throw notAField(file, first + at, '---');
      const end = endOfField(lines, at);
      const head = (match[4] ?? '').trim();
      const source = [head, ...lines.slice(at + 1, end)].join('\n');
      const key = (match[1] ?? match[2] ?? match[3] ?? '').trim();
      entries.push({
        key,
        value: isPlainScalar(source, anchors)
          ? readPlain(key, source)
          : readValue(source, anchors, file, first + at + 1),
        start: first + at,
        end: first + end,
        quoted: QUOTED.test(source) ? source : undefined,
      });
      if (ANCHOR.test(source) && /^&\w+\s|^\n|^[[{]/.test(source)) anchors.push(source);
      at = end;
    }
    return { entries, body, insertAt: first + lines.length };
  },

  write(key, value, old) {
    const [, lead = `${key}:`, space = ' ', before = ''] =
      /^([^:]*:)(\s+(?=\S))?(.*)$/s.exec(old[0] ?? '') ?? [];
    const bullet = old.map((line) => /^\s*- +/.exec(line)?.[0]).find(Boolean);
    if (Array.isArray(value) && bullet)
      return [old[0] ?? lead, ...value.map((item) => bullet + scalar(item))];
    const plainComment = PROSE_KEYS.includes(key) ? '' : COMMENT.exec(before)?.[0].replace(/^#/, ' #');
    const [, quote = '', comment = ''] = QUOTED.exec(before.trim()) ??
      FLOW.exec(before.trim()) ?? ['', '', plainComment];
    return [lead + space + inline(value, quote[0]) + comment];
  },
};

function isFiller(line: string): boolean {
  return /^\s*(#|$)/.test(line);
}

function withoutSharedIndent(lines: string[]): string[] {
  const indent = /^\s*/.exec(lines.find((line) => !isFiller(line)) ?? '')?.[0];
  return indent ? lines.map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line)) : lines;
}

function endOfField(lines: string[], start: number): number {
  const isBlock = /:\s*[|>][-+\d]*\s*$/.test(lines[start] ?? '');
  let end = start + 1;
  for (let at = end; at < lines.length; at++) {
    const line = lines[at] ?? '';
    if (isFiller(line) && !(isBlock && /^\s+#/.test(line))) continue;
    if (!/^(\s|-(\s|$)|[\]}"']\s*$)/.test(line)) break;
    end = at + 1;
  }
  return end;
}

function isPlainScalar(source: string, anchors: string[]): boolean {
  const isAlias = anchors.length > 0 && /^\*\w+$/.test(source);
  return (
    !source.includes('\n') &&
    !QUOTED.test(source) &&
    !FLOW.test(source) &&
    !isAlias &&
    !/^&\w+ [[{]/.test(source)
  );
}

function readPlain(key: string, source: string): string {
  const name = canonicalKey(key);
  const text = PROSE_KEYS.includes(name) ? source : source.replace(COMMENT, '').trimEnd();
  // A post needs a title, so there even this word is one.
  return name !== 'title' && NULL.test(source.replace(COMMENT, '').trimEnd()) ? '' : text;
}

function readValue(source: string, anchors: string[], file: string, line: number): MetadataValue {
  const isOneLine = !source.includes('\n');
  if (isOneLine) {
    if (/^("[^"\\]*"|'[^']*')$/.test(source)) return source.slice(1, -1);
    if (SIMPLE_LIST.test(source)) return splitList(source.slice(1, -1));
  }
  try {
    return parseStructure(source, source.includes('*') ? anchors : [], file, line);
  } catch (error) {
    if (error instanceof TalcError) throw error;
    if (isOneLine) return source;
    const items = source.split('\n').filter((item) => !isFiller(item));
    // A list of items that YAML reserves, such as `- @home`, is still plainly a list.
    if (items.every((item) => /^\s*- /.test(item))) return items.map((item) => item.trim().slice(2).trim());
    const reason = messageOf(error).replace(/ at line \d.*|\n.*/s, '');
    const remedy = 'Check the indents, and put quotes around any value that holds a colon.';
    throw new TalcError({ file, line, message: `this value is not valid YAML: ${reason}`, remedy });
  }
}

export function splitList(text: string): string[] {
  return text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
}

function inline(value: NewValue, quote?: string): string {
  if (Array.isArray(value)) return `[${value.map((item) => scalar(item, /[,[\]{}]/.test(item))).join(', ')}]`;
  return quote === "'" ? `'${value.replaceAll("'", "''")}'` : scalar(value, quote === '"');
}

/** Quotes whatever another YAML reader, such as GitHub's preview, would not take as typed. */
function scalar(text: string, mustQuote = false): string {
  const isPlain = /^[\p{L}\p{N}/]/u.test(text) && !/:(\s|$)|\s#|\s$|[\p{Cc}\u2028\u2029]/u.test(text);
  return isPlain && !mustQuote ? text : JSON.stringify(text);
}
