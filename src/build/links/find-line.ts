import { markCodeLines } from '../../content/code-lines.js';
import type { Post } from '../../content/post.js';
import { lineAt } from '../../diagnostics/problem.js';
import { decodePath } from '../address.js';
import type { RenderedText } from '../site.js';

/** The lines of a post, with all code blanked out. */
export function proseLines({ prose: { text } }: Pick<Post, 'prose'>): string[] {
  const lines = text.split('\n');
  const isCode = markCodeLines(lines);
  return lines.map((line, index) => (isCode[index] ? '' : line.replace(/(`{1,9})[^`].{0,999}?\1/g, '')));
}

const searchable = new WeakMap<Post['prose'], string>();

/** The line of a post's file on which a link stands. `line` is its line in the Markdown that was rendered. */
export function lineOfLink(rendered: RenderedText, url: string, line?: number): number | undefined {
  return (line === undefined ? undefined : rendered.sourceLine(line)) ?? findLine(rendered.post, url);
}

/** Searches the source, for a link in metadata or in HTML that a rule or a plugin made. */
export function findLine(post: Pick<Post, 'prose'>, url: string): number | undefined {
  const text = searchable.get(post.prose) ?? proseLines(post).join('\n');
  searchable.set(post.prose, text);
  const spellings = [...new Set([url, decodePath(url), url.replaceAll(' ', '%20')])];
  const needle = ['(', '[[', '"', '']
    .flatMap((lead) => spellings.map((each) => lead + each))
    .find((each) => text.includes(each));
  return needle === undefined ? undefined : lineAt(text, text.indexOf(needle));
}
