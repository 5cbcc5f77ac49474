import { getNodeValue, type Node } from 'jsonc-parser';
import { parseJson } from '../../fs/parse-json.js';
import { withLineFeeds } from '../../fs/read-text.js';
import { LIMITS } from '../../diagnostics/limits.js';
import { lineAt } from '../../diagnostics/problem.js';
import { toMetadataValue, tooMuchMetadata, type Field, type NewValue } from './format.js';

/** Publisher keeps a post's metadata in this file, beside the Markdown. */
export const SIDECAR = 'article.config.json';

export function readSidecar(text: string, file: string): Field[] {
  if (text.length > LIMITS.metadataCharacters) throw tooMuchMetadata(file, 1);
  return (parseJson(text, file).children ?? []).map((property) => {
    const [name, node] = property.children ?? [];
    const line = lineAt(text, property.offset);
    const value: unknown =
      node?.type === 'number' ? text.slice(node.offset, endOf(node)) : node && getNodeValue(node);
    return {
      key: String(name?.value),
      value: toMetadataValue(value, file, line),
      start: line - 1,
      end: line,
    };
  });
}

/** Sets the last property that `matches`, or adds one. Without a value it removes them all. */
export function editSidecar(
  text: string,
  file: string,
  key: string,
  matches: (key: string) => boolean,
  value: NewValue | undefined,
): string {
  const root = parseJson(text, file);
  const properties = root.children ?? [];
  const index = properties.findLastIndex((property) => matches(String(property.children?.[0]?.value)));
  const [previous, property, next] = [properties[index - 1], properties[index], properties[index + 1]];
  const splice = (from: number, to: number, insert = ''): string =>
    text.slice(0, from) + insert + text.slice(to);

  if (value === undefined) {
    if (!property) return text;
    const from = next || !previous ? property.offset : endOf(previous);
    return editSidecar(
      splice(from, next?.offset ?? (previous ? endOf(property) : endOf(root) - 1)),
      file,
      key,
      matches,
      undefined,
    );
  }
  const json = Array.isArray(value)
    ? `[${value.map((item) => JSON.stringify(item)).join(', ')}]`
    : JSON.stringify(value);
  const old = property?.children?.[1];
  if (old) return splice(old.offset, endOf(old), json);
  const entry = `${JSON.stringify(key)}: ${json}`;
  const last = properties.at(-1);
  if (!last) return splice(root.offset + 1, root.offset + 1, entry);
  // Going in before the last property leaves every existing line as it was, commas included.
  const gap = text.slice(text.slice(0, last.offset).trimEnd().length, last.offset);
  const separator = withLineFeeds(gap).includes('\n')
    ? gap.replace(/^\s*?(?=(\r\n|\r|\n)[^\r\n]*$)/, '')
    : ' ';
  return splice(last.offset, last.offset, `${entry},${separator}`);
}

function endOf(node: Node): number {
  return node.offset + node.length;
}
