import { markCodeLines } from '../../post/code-lines.js';
import type { Post } from '../../post/post.js';
import { decodePath } from '../address.js';

/** The lines of a post that are not code, with inline code blanked, and their numbers. */
export function proseLines({ prose: { text } }: Pick<Post, 'prose'>): { text: string; line: number }[] {
  const lines = text.split('\n');
  const isCode = markCodeLines(lines);
  return lines.flatMap((line, index) =>
    isCode[index] ? [] : [{ text: line.replace(/(`+)[^`].*?\1/g, ''), line: index + 1 }],
  );
}

/** HTML keeps no positions, so a link is found again in the source when there is something to say about it. */
export function findLine(post: Pick<Post, 'prose'>, url: string): number | undefined {
  const lines = proseLines(post);
  const spellings = [url, decodePath(url), url.replaceAll(' ', '%20')];
  const needles = ['(', '[[', '"', ''].flatMap((lead) => spellings.map((spelling) => lead + spelling));
  return needles.map((needle) => lines.find(({ text }) => text.includes(needle))?.line).find(Boolean);
}
