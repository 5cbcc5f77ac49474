import type { PhrasingContent } from 'mdast';

/** Inline syntax that Talc adds to GFM. Both parsers run these same functions, ahead of their own rules. */
export interface SpanSyntax {
  /** The characters that it can begin with. */
  starts: string;
  /** The offset past the span that begins at `at`, if one does. */
  findEnd(text: string, at: number): number | undefined;
  toNode(source: string): PhrasingContent;
}

export function matchAt(stickyPattern: RegExp, text: string, at: number): RegExpExecArray | null {
  stickyPattern.lastIndex = at;
  return stickyPattern.exec(text);
}

export function endOfMatchAt(stickyPattern: RegExp, text: string, at: number): number | undefined {
  stickyPattern.lastIndex = at;
  return stickyPattern.test(text) ? stickyPattern.lastIndex : undefined;
}
