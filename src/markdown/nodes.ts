import type { Literal, Nodes } from 'mdast';

/** A formula between lines of its own. It has remark-math's name, which plugins know. */
export interface MathBlock extends Literal {
  type: 'math';
}

/** A formula in a paragraph. */
export interface InlineMath extends Literal {
  type: 'inlineMath';
  /** As typed, with its delimiters. */
  source?: string;
}

/** A character with a backslash before it. It has this type only during a parse, so that no text is joined to it. */
export interface Escape extends Literal {
  type: 'escape';
}

declare module 'unist' {
  interface Node {
    /** The fast path's stand-in for `position`, which would cost three objects a node. */
    line?: number;
  }
}

declare module 'mdast' {
  interface RootContentMap {
    math: MathBlock;
    inlineMath: InlineMath;
    escape: Escape;
  }
  interface BlockContentMap {
    math: MathBlock;
  }
  interface PhrasingContentMap {
    inlineMath: InlineMath;
    escape: Escape;
  }
  interface HeadingData {
    /** The heading's Markdown, from which the original Talc made its id. */
    source?: string;
  }
  interface Text {
    isEscaped?: boolean;
  }
  interface Html {
    /** What a reader sees of markup that Talc made, and that holds no link or id. It then needs no scan. */
    text?: string;
  }
}

export function lineOf(node: Nodes): number | undefined {
  return node.line ?? node.position?.start.line;
}

/** The text of a node as GitHub takes it for a heading's id: without images and tags. */
export function textOf(node: Nodes): string {
  if ('children' in node) return node.children.map(textOf).join('');
  return 'value' in node && node.type !== 'html' ? node.value.replaceAll('\n', ' ') : '';
}

/** Sets attributes of a node's element. Classes add to those that it has. */
export function addAttributes(
  node: Nodes,
  attributes: Record<string, string | number | boolean>,
  classes: string[] = [],
): void {
  const data = (node.data ??= {});
  const properties = (data.hProperties = data.hProperties
    ? { ...data.hProperties, ...attributes }
    : { ...attributes });
  if (classes.length === 0) return;
  const key = 'class' in properties ? 'class' : 'className';
  properties[key] = [...classes, ...[properties[key] ?? []].flat().map(String)];
}
