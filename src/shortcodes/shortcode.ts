import { TalcError } from '../diagnostics/problem.js';
import { escapeHtml } from '../html/escape-html.js';
import type { PostContext } from './context.js';
import type { Arguments } from './parse-shortcodes.js';

export interface Call extends Arguments {
  name: string;
  /** The text between its two tags. */
  body?: string;
  mayPrintMarkdown: boolean;
}

export interface Code {
  code: string;
  language: string;
  /** Such as `2,4-6`. */
  markedLines?: string;
  isInline?: boolean;
}

/** What a shortcode prints. `html` and `markdown` may hold slots. */
export type Output =
  | { kind: 'html'; html: string; /** Each line of the body is a block of its own. */ splitsBody?: boolean }
  | { kind: 'markdown'; markdown: string }
  | { kind: 'text'; text: string }
  | ({ kind: 'code' } & Code);

/** Throws a TalcError for a call that is wrong. The expander adds the file and line. */
export type Shortcode = (call: Call, context: PostContext) => Output | Promise<Output>;

// Unicode reserves these two characters for a program's own use, so no post has them.
const SLOT = /\uFDD0([\da-f]*)\uFDD1/i;

/** Stands in HTML for some Markdown, which the expander renders. */
export function markdownSlot(markdown: string): string {
  return `\uFDD0${Buffer.from(markdown).toString('hex')}\uFDD1`;
}

/** The text around the slots at even indexes, and each slot's Markdown at odd ones. */
export function splitAtSlots(text: string): string[] {
  return text
    .split(SLOT)
    .map((part, index) => (index % 2 === 0 ? part : Buffer.from(part, 'hex').toString()));
}

/** An argument by its name, or else by its position. An empty one counts as missing. */
export function argumentOf(call: Call, name: string, position?: number): string | undefined {
  const value = call.named.get(name) ?? (position === undefined ? undefined : call.positional[position]);
  return value?.toString() || undefined;
}

export function wrongCall(call: Call, need: string, example: string): TalcError {
  return new TalcError({
    message: `the shortcode "${call.name}" needs ${need}`,
    remedy: `Write it as {{< ${call.name} ${example} >}}.`,
  });
}

/** Attributes that are undefined are left out. */
export function openTag(name: string, attributes: Record<string, string | undefined> = {}): string {
  const written = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : [` ${key}="${escapeHtml(value)}"`],
  );
  return `<${name}${written.join('')}>`;
}
