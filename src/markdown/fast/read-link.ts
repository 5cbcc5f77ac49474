import { tokenizer } from './tokenizer.js';
import { unsure } from './unsure.js';

export type References = Record<string, { href: string; title: string }>;

export interface Destination {
  url: string;
  title: string | null;
  end: number;
}

const PLAIN_RESOURCE = /\(([^\s()<\\&\p{Cc}]*)\)/uy;
const LABEL = /\[([^[\]\\]*)(\]|\\)/y;

/** Where the label that ends just before `at` leads, if anywhere. */
export function readDestination(
  source: string,
  labelStart: number,
  at: number,
  references?: References,
): Destination | undefined {
  const resource = source[at] === '(' ? readResource(source, at) : undefined;
  if (resource || !references) return resource;

  LABEL.lastIndex = at;
  const [whole = '', label = '', closer] = LABEL.exec(source) ?? [];
  const name = label || source.slice(labelStart, at - 1);
  if (closer === '\\' || name.length > 900) unsure();
  const found = references[tokenizer.utils.normalizeReference(name)];
  if (!found) return undefined;
  if (/[^\t\n -~]/.test(name) || (source[at] === '[' && !whole)) unsure();
  return { url: found.href, title: found.title || null, end: at + whole.length };
}

function readResource(source: string, open: number): Destination | undefined {
  PLAIN_RESOURCE.lastIndex = open;
  const plain = PLAIN_RESOURCE.exec(source);
  if (plain) return { url: plain[1] ?? '', title: null, end: PLAIN_RESOURCE.lastIndex };

  const skipSpace = (from: number): number =>
    /[ \t\n]/.test(source.charAt(from)) ? from + source.slice(from).search(/[^ \t\n]|$/) : from;
  const destination = tokenizer.helpers.parseLinkDestination(source, skipSpace(open + 1), source.length);
  if (!destination.ok) unsure();
  const titleStart = skipSpace(destination.pos);
  const hasTitle = titleStart > destination.pos && /["'(]/.test(source.charAt(titleStart));
  const title = hasTitle ? tokenizer.helpers.parseLinkTitle(source, titleStart, source.length) : undefined;
  if (title && !title.ok) unsure();
  const close = title ? skipSpace(title.pos) : titleStart;
  if (/&#|\\\s|\n/.test(source.slice(open, close))) unsure();
  return source[close] === ')'
    ? { url: destination.str, title: title?.str || null, end: close + 1 }
    : undefined;
}
