import type { Literal, Nodes, Parents, PhrasingContent, Root, Text } from 'mdast';
import type { Info, State } from 'mdast-util-to-markdown';
import remarkGfm from 'remark-gfm';
import remarkStringify from 'remark-stringify';
import { unified } from 'unified';
import type { Syntax } from './conversion.js';

/** Inline HTML or syntax of our own, written as it is. An `html` node would cost the line break before it. */
export interface Verbatim extends Literal {
  type: 'verbatim';
}

declare module 'mdast' {
  interface PhrasingContentMap {
    verbatim: Verbatim;
  }
  interface RootContentMap {
    verbatim: Verbatim;
  }
}

/** `hName` tells rehype-remark that the node belongs in a paragraph. */
export function verbatim(value: string): Verbatim {
  return { type: 'verbatim', value, data: { hName: 'span' } };
}

/**
 * Text that needs no backslash, though remark would add one to be safe: a plain address, and brackets that can be
 * no link, footnote, callout or task.
 */
const HARMLESS = new RegExp(
  [
    /(?<=^|[ (])(?:https?:\/\/|www\.)[\w./?=#%+:@-]*(?:&\w+=[\w./%+:-]*)*[a-z\d/](?=[.,:;!?)]*(?: |$))/,
    /(?<=^| )[a-z\d][a-z\d.+-]*@[a-z\d.-]+[a-z]/,
    /(?<![[\]!])\[(?![ x]\])[\p{L}\p{N}….][\p{L}\p{N} …,.'’"=/-]*\](?![([\]:{])/u,
  ]
    .map(({ source }) => source)
    .join('|'),
  'giu',
);

/** Text with none of this needs no escape. Most has none, and remark would try dozens of patterns on it. */
const MAY_NEED_ESCAPE = /[#$%&*+<=>@[\\\]_`{|}~\n\r\t]|^[-\d(.):]|:\/|www\.|[!:]$/i;

function writeText({ value }: Text, parent: Parents | undefined, state: State, info: Info): string {
  const isAtLineEdge =
    (value.startsWith(' ') && info.before.endsWith('\n')) ||
    (value.endsWith(' ') && info.after.startsWith('\n'));
  if (!isAtLineEdge && !MAY_NEED_ESCAPE.test(value)) return value;
  const escape = (start: number, end: number): string =>
    state.safe(value.slice(start, end), {
      before: value[start - 1] ?? info.before,
      after: value[end] ?? info.after,
    });
  let result = '';
  let taken = 0;
  for (const { 0: found, index } of value.matchAll(HARMLESS)) {
    const end = index + found.length;
    const isAddress = !found.startsWith('[');
    // An address would take in the markup that follows it, and brackets would join with a link.
    const rest = value.slice(end, end + 9);
    const touchesNext = isAddress
      ? !rest.includes(' ') && !/^\s*$/.test(info.after)
      : rest === '' && /[([:]/.test(info.after);
    const touchesLast = index === 0 && !isAddress && /[[\]!]/.test(info.before);
    if (touchesNext || touchesLast || /(^|\W)_|_\W/.test(found) || parent?.type === 'link') continue;
    result += escape(taken, index) + found;
    taken = end;
  }
  return result + escape(taken, value.length);
}

/** `\\(a\\)` and `\[a^2\]` are formulas, so references take the place of those escapes. */
function writeTextBesideMath(node: Text, parent: Parents | undefined, state: State, info: Info): string {
  const isPlainLabel = /^\[[a-z\d]+\]$/i.test(node.value);
  const written = writeText(node, parent, state, info);
  return written.replace(/\\./g, (escape, at: number) => {
    if (escape === '\\\\' && /^\\?[([]/.test(written.slice(at + 2, at + 4) || info.after)) return '&#92;';
    return escape === '\\]' && !isPlainLabel ? '&#93;' : escape;
  });
}

export type WriteMarkdown = (tree: Root) => string;

const writers = new Map<boolean, WriteMarkdown>();

/** Writes Markdown in which all that only looks like syntax, Talc's included, stays text. */
export function markdownWriter({ math }: Syntax): WriteMarkdown {
  const known = writers.get(math);
  if (known) return known;
  const processor = unified()
    .use(remarkGfm)
    .use(remarkStringify, {
      bullet: '-',
      rule: '-',
      handlers: { text: math ? writeTextBesideMath : writeText, verbatim: ({ value }: Verbatim) => value },
      unsafe: [
        { character: '{', after: '[{%#:.]', inConstruct: 'phrasing' },
        { character: '{', before: '\\{', inConstruct: 'phrasing' },
        { character: '%', before: '\\{', inConstruct: 'phrasing' },
        ...(math ? [{ character: '$', inConstruct: 'phrasing' as const }] : []),
      ],
    })
    .freeze();
  const write = (tree: Root): string => {
    repair(tree);
    return processor.stringify(tree);
  };
  writers.set(math, write);
  return write;
}

const TAG_OF = { strong: 'strong', emphasis: 'em', delete: 'del' } as const;

type Emphasis = Extract<PhrasingContent, { type: keyof typeof TAG_OF }>;

const isEmphasis = (node: Nodes | undefined): node is Emphasis => node !== undefined && node.type in TAG_OF;

function repair(node: Nodes): void {
  if (!('children' in node)) return;
  if (node.type === 'listItem') {
    const [, ...rest] = node.children;
    // Only a list that starts at 1 may follow a line of text without a blank line.
    node.spread =
      rest.some((child) => child.type !== 'list' || (child.start ?? 1) !== 1) ||
      (rest.length > 0 && node.children[0]?.type !== 'paragraph');
  }
  const result: Nodes[] = [];
  for (const [index, child] of node.children.entries()) {
    repair(child);
    if (isEmphasis(child) && !canBeMarked(child, result.at(-1), node.children[index + 1], isEmphasis(node))) {
      const tag = TAG_OF[child.type];
      result.push(verbatim(`<${tag}>`), ...child.children, verbatim(`</${tag}>`));
    } else if (child.type === 'break' && (node.type === 'heading' || node.type === 'tableCell')) {
      result.push(verbatim('<br>'));
    } else {
      result.push(...(child.type === 'text' ? splitAssetMarks(child) : [child]));
    }
  }
  node.children = result as typeof node.children;
  if (node.type === 'list') node.spread = node.children.some((item) => item.spread);
}

/** Asterisks count only where they cling to the words: `**Note:**this` is not bold. HTML says it there. */
function canBeMarked(
  node: Emphasis,
  before: Nodes | undefined,
  after: Nodes | undefined,
  isNested: boolean,
): boolean {
  const isWord = (side: Nodes | undefined, edge: RegExp): boolean =>
    side?.type === 'text' && edge.test(side.value);
  const [wordStart, wordEnd] = [/^[^\s\p{P}\p{S}]/u, /[^\s\p{P}\p{S}]$/u];
  const [first, last] = [node.children[0], node.children.at(-1)];
  if (isEmphasis(before) || isWord(first, /^\s/) || isWord(last, /\s$/)) return false;
  // Within other emphasis, a mark that could both open and close may pair with the outer one.
  const opensOnly = !before || isWord(before, /\s$/) || (isWord(before, /[(“]$/) && isWord(first, wordStart));
  const closesOnly =
    !after || isWord(after, /^\s/) || (isWord(after, /^[).,;:!?”]/) && isWord(last, wordEnd));
  if (isNested && !(opensOnly && closesOnly)) return false;
  return (
    (!isWord(before, wordEnd) || isWord(first, wordStart)) &&
    (!isWord(after, wordStart) || isWord(last, wordEnd))
  );
}

/** Talc finds `%talc:asset:…%` in the parsed text, where a backslash is gone. An empty comment parts it unseen. */
function splitAssetMarks(node: Text): PhrasingContent[] {
  const pieces = node.value.split(/(?<=%)(?=talc:asset:)/);
  return pieces.flatMap((value, index) => [
    ...(index > 0 ? [verbatim('<!---->')] : []),
    { type: 'text', value },
  ]);
}
