import type { Span } from '../html/read-html.js';

export interface Arguments {
  positional: string[];
  /** Only Zola's syntax has lists. */
  named: Map<string, string | string[]>;
}

/** One pair of delimiters and what is between them. */
export type Tag = Span & { worksInCode: boolean } & (
    | {
        kind: 'open';
        name: string;
        args: Arguments;
        mayHaveBody: boolean;
        /** Written with `%`, so that what it prints may be Markdown. */
        mayPrintMarkdown: boolean;
      }
    /** With no name, it closes the last tag that may have a body. */
    | { kind: 'close'; name?: string }
    /** A tag that is written to be shown; `text` is what the reader sees. */
    | { kind: 'escaped'; text: string }
    | { kind: 'malformed'; name: string }
  );

export type OpeningTag = Extract<Tag, { kind: 'open' }>;

export const SHORTCODE_MARKERS = ['{{<', '{{%'];

const NAME = /\s*(\/?)\s*([\p{L}\p{N}_][\p{L}\p{N}_.-]*(?:\/[\p{L}\p{N}_][\p{L}\p{N}_.-]*)*)/uy;
const END = /\s*(\/?)\s*[>%]\}\}/y;
const KEY = /\s*(?:([\p{L}\p{N}_-]+)\s*=\s*)?/uy;
const QUOTED = /"((?:[^"\\]|\\[^])*)"|`([^`]*)`|'([^'\n]*)'(?=[\s/>%])/y;
const BARE = /(?:(?!\/?[>%]\}\}|\{\{)[^\s"`])+/y;
const ESCAPE_END = /\*\/(\s*[>%]\}\})/g;

/** Finds the tags of `{{< name a="b" >}}` and `{{% name %}}`, in order. */
export function findTags(text: string, worksInCode = false): Tag[] {
  const tags: Tag[] = [];
  const opener = /\{\{[<%]/g;
  const lastEscapeEnd = [...text.matchAll(ESCAPE_END)].at(-1)?.index ?? -1;
  for (let match = opener.exec(text); match; match = opener.exec(text)) {
    const start = match.index;
    const isEscaped = text.startsWith('/*', start + 3) && start + 5 <= lastEscapeEnd;
    const tag = isEscaped ? readEscaped(text, start) : readTag(text, start, worksInCode);
    if (!tag) continue;
    tags.push(tag);
    opener.lastIndex = tag.end;
  }
  return tags;
}

/** Runs a sticky or global pattern from an offset. */
export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  const match = pattern.exec(text);
  pattern.lastIndex = 0;
  return match;
}

function readEscaped(text: string, start: number): Tag | undefined {
  const closer = matchAt(ESCAPE_END, text, start + 5);
  if (!closer) return undefined;
  const shown = text.slice(start, start + 3) + text.slice(start + 5, closer.index) + closer[1];
  return { kind: 'escaped', text: shown, start, end: closer.index + closer[0].length, worksInCode: true };
}

function readTag(text: string, start: number, worksInCode: boolean): Tag | undefined {
  const [head, slash, name] = matchAt(NAME, text, start + 3) ?? [];
  if (head === undefined || name === undefined) return undefined;
  const args: Arguments = { positional: [], named: new Map() };
  let offset = start + 3 + head.length;
  let closer = matchAt(END, text, offset);
  while (!closer) {
    const [lead = '', key] = matchAt(KEY, text, offset) ?? [];
    const value = matchAt(QUOTED, text, offset + lead.length) ?? matchAt(BARE, text, offset + lead.length);
    if (!value) return { kind: 'malformed', name, start, end: start + 3, worksInCode: false };
    const decoded = value[1]?.replace(/\\(["\\])/g, '$1') ?? value[2] ?? value[3] ?? value[0];
    if (key === undefined) args.positional.push(decoded);
    else args.named.set(key, decoded);
    offset = value.index + value[0].length;
    closer = matchAt(END, text, offset);
  }
  const common = { name, start, end: offset + closer[0].length, worksInCode };
  if (slash) return { kind: 'close', ...common };
  return {
    kind: 'open',
    ...common,
    args,
    mayHaveBody: !closer[1],
    mayPrintMarkdown: text[start + 2] === '%',
  };
}

/** The closing tag of each opening tag that has one. */
export function pairTags(tags: Tag[]): Map<Tag, Tag> {
  const pairs = new Map<Tag, Tag>();
  const open: OpeningTag[] = [];
  const openCounts = new Map<string, number>();
  const count = (name: string, change: number): unknown =>
    openCounts.set(name, (openCounts.get(name) ?? 0) + change);
  for (const tag of tags) {
    if (tag.kind === 'open' && tag.mayHaveBody) {
      open.push(tag);
      count(tag.name, 1);
    }
    if (tag.kind !== 'close' || (tag.name !== undefined && !openCounts.get(tag.name))) continue;
    // The tags that were opened since, and not closed, have no body.
    for (let opener = open.pop(); opener; opener = open.pop()) {
      count(opener.name, -1);
      if (tag.name !== undefined && tag.name !== opener.name) continue;
      pairs.set(opener, tag);
      break;
    }
  }
  return pairs;
}

/** Makes all that looks like a shortcode print as it is, in prose and in code. */
export function escapeShortcodes(text: string): string {
  return text.replace(/(\{\{[<%])((?:(?!\{\{[<%])[^])*?)([>%]\}\})/g, '$1/*$2*/$3');
}

/** An opening tag. Arguments that are undefined are left out. */
export function writeShortcode(name: string, args: Record<string, string | undefined> = {}): string {
  const written = Object.entries(args).flatMap(([key, value]) =>
    value === undefined ? [] : [` ${key}="${value.replace(/["\\]/g, '\\$&')}"`],
  );
  return `{{< ${name}${written.join('')} >}}`;
}
