import { matchAt, type Arguments, type Tag } from '../../../shortcodes/parse-shortcodes.js';

const ESCAPED = /\{([{%])\/\*((?:(?!\{[{%]\/\*)[^])*?)\*\/([}%])\}/y;
const END = /\{%-?\s*end\s*-?%\}/y;
const HEAD = /\{[{%]-?\s*([a-z_]\w*)\(/iy;
const TAIL = /[\s,]*\)\s*-?[}%]\}/y;
// Zola's strings have three kinds of quote, and no escapes.
const LITERAL = String.raw`"[^"]*"|'[^']*'|\`[^\`]*\`|[\w.+-]+`;
const ARGUMENT = new RegExp(
  String.raw`[\s,]*(\w+)\s*=\s*(?:(${LITERAL})|\[((?:[\s,]*(?:${LITERAL})(?=[\s,\]]))*)[\s,]*\])`,
  'y',
);

/** Finds the tags of `{{ name(a="b") }}` and of `{% name() %}…{% end %}`, in order. */
export function findCalls(text: string): Tag[] {
  const tags: Tag[] = [];
  const opener = /\{[{%]/g;
  for (let match = opener.exec(text); match; match = opener.exec(text)) {
    const tag = readTag(text, match.index);
    if (!tag) continue;
    tags.push(tag);
    opener.lastIndex = tag.end;
  }
  return tags;
}

function readTag(text: string, start: number): Tag | undefined {
  const common = { start, worksInCode: true };
  const escaped = matchAt(ESCAPED, text, start);
  if (escaped) {
    const [whole, opener, inner, closer] = escaped;
    return { ...common, kind: 'escaped', end: start + whole.length, text: `{${opener}${inner}${closer}}` };
  }
  const end = matchAt(END, text, start);
  if (end) return { ...common, kind: 'close', end: start + end[0].length };

  const [head, name] = matchAt(HEAD, text, start) ?? [];
  if (head === undefined || name === undefined) return undefined;
  const args: Arguments = { positional: [], named: new Map() };
  let offset = start + head.length;
  for (let match = matchAt(ARGUMENT, text, offset); match; match = matchAt(ARGUMENT, text, offset)) {
    const [whole, key = '', literal, list = ''] = match;
    args.named.set(
      key,
      literal ? unquote(literal) : (list.match(new RegExp(LITERAL, 'g')) ?? []).map(unquote),
    );
    offset += whole.length;
  }
  const tail = matchAt(TAIL, text, offset);
  if (!tail) return undefined;
  const mayHaveBody = text[start + 1] === '%';
  return {
    ...common,
    kind: 'open',
    end: offset + tail[0].length,
    name,
    args,
    mayHaveBody,
    mayPrintMarkdown: false,
  };
}

function unquote(literal: string): string {
  return /^["'`]/.test(literal) ? literal.slice(1, -1) : literal;
}
