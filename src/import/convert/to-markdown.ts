import { slug } from 'github-slugger';
import type { Element, ElementContent, Root } from 'hast';
import { defaultHandlers, type Handle, type State } from 'hast-util-to-mdast';
import type { BlockContent, Html, PhrasingContent, RootContent } from 'mdast';
import rehypeRemark from 'rehype-remark';
import { unified } from 'unified';
import type { Syntax } from './conversion.js';
import { figureToMarkdown, frameToMarkdown, embedToMarkdown, type Writer } from './figures.js';
import {
  attribute,
  element,
  find,
  findAll,
  isBlock,
  isElement,
  onlyChild,
  plainText,
  roleOf,
  words,
} from './tree.js';
import { endTag, startTag, writeHtml } from './write-html.js';
import { markdownWriter, verbatim } from './write-markdown.js';

const INLINE_HTML = words('abbr bdi bdo cite dfn ins kbd mark q rp rt ruby samp small span sub sup u var');
const BLOCK_HTML = words('address aside details div');
const PARTS_ONLY = words('table thead tbody tfoot tr dl ol ul');

type Convert = (node: Element, writer: Writer) => RootContent | RootContent[] | undefined;

const html = (value: string): Html => ({ type: 'html', value });

/** Each gives undefined where rehype-remark's own handler does the job. */
const CONVERTERS: Record<string, Convert> = {
  ...Object.fromEntries([...INLINE_HTML].map((name) => [name, inlineHtml])),
  ...Object.fromEntries(
    [...BLOCK_HTML].map((name) => [name, (node, writer) => writer.aroundMarkdown(node)] as [string, Convert]),
  ),
  ...Object.fromEntries(['h1', 'h2', 'h3', 'h4', 'h5', 'h6'].map((name) => [name, heading])),
  ...Object.fromEntries(['dl', 'dt', 'dd', 'summary', 'figcaption'].map((name) => [name, blockHtml])),
  a: (node) =>
    roleOf(node) === 'anchor' ? verbatim(writeHtml(element('a', [], { id: node.properties.id }))) : undefined,
  audio: player,
  blockquote: (node, writer) => (roleOf(node) === 'embed' ? embedToMarkdown(node, writer) : undefined),
  code: inlineCode,
  div: (node, writer) => (roleOf(node) === 'footnote' ? footnote(node, writer) : writer.aroundMarkdown(node)),
  em: (node, writer) => (node.properties.lang ? inlineHtml(node, writer) : undefined),
  figure: figureToMarkdown,
  iframe: frameToMarkdown,
  math: drawing,
  ol: (node, writer) =>
    node.properties.reversed || /[ai]/i.test(attribute(node, 'type')) ? blockHtml(node, writer) : undefined,
  p: paragraph,
  pre: codeBlock,
  sup: (node, writer) => {
    const identifier = plainText(node);
    return roleOf(node) ? { type: 'footnoteReference', identifier } : inlineHtml(node, writer);
  },
  svg: drawing,
  table: (node, writer) => (isSimpleTable(node) ? undefined : blockHtml(node, writer)),
  video: player,
};

/** Converts a cleaned and tidied tree. */
export function toMarkdown(tree: Root, syntax: Syntax): string {
  const write = markdownWriter(syntax);
  const handlers: Record<string, Handle> = {};
  for (const [name, convert] of Object.entries(CONVERTERS)) {
    const usual = (defaultHandlers as Record<string, Handle | undefined>)[name];
    handlers[name] = (state, node, parent) =>
      convert(node, writerFor(state, syntax)) ?? usual?.(state, node, parent);
  }
  return write(unified().use(rehypeRemark, { handlers }).runSync(tree));
}

function writerFor(state: State, syntax: Syntax): Writer {
  const convert = (nodes: ElementContent[]): RootContent[] => state.all({ type: 'root', children: nodes });
  const blocks = (nodes: ElementContent[]): BlockContent[] => state.toFlow(convert(nodes)) as BlockContent[];
  const write = (nodes: ElementContent[]): string =>
    markdownWriter(syntax)({ type: 'root', children: blocks(nodes) }).trim();
  return {
    syntax,
    blocks,
    inline: (nodes) => convert(nodes) as PhrasingContent[],
    write,
    aroundMarkdown: (node) => [html(startTag(node)), ...blocks(node.children), html(endTag(node))],
  };
}

function inlineHtml(node: Element, writer: Writer): RootContent[] {
  return [verbatim(startTag(node)), ...writer.inline(node.children), verbatim(endTag(node))];
}

/** An element that Markdown cannot say. It is opened up only around what HTML cannot say in turn, such as a footnote. */
function blockHtml(node: Element, writer: Writer): RootContent[] {
  if (!find(node, (child) => roleOf(child) !== undefined || /^(pre|iframe|video|audio)$/.test(child.tagName)))
    return [html(writer.syntax.math ? withoutMath(writeHtml(node)) : writeHtml(node))];
  if (!PARTS_ONLY.has(node.tagName)) return writer.aroundMarkdown(node);
  const parts = node.children.flatMap((child) =>
    isElement(child) ? blockHtml(child, writer) : writer.blocks([child]),
  );
  return [html(startTag(node)), ...parts, html(endTag(node))];
}

/** Formulas are found in blocks of HTML too. */
function withoutMath(markup: string): string {
  return markup.replace(/[$\\]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function isSimpleTable(table: Element): boolean {
  const rows = findAll(table, 'tr').map((row) => row.children.filter((cell) => isElement(cell)));
  const isSimpleCell = (cell: Element, row: number): boolean =>
    Number(cell.properties.colSpan ?? 1) === 1 &&
    Number(cell.properties.rowSpan ?? 1) === 1 &&
    (cell.tagName === 'td' || row === 0) &&
    !cell.children.some(isBlock);
  return (
    !find(table, 'caption') && rows.every((cells, row) => cells.every((cell) => isSimpleCell(cell, row)))
  );
}

function paragraph(node: Element, { syntax }: Writer): RootContent | undefined {
  const [only, other] = node.children;
  if (other) return undefined;
  if (only?.type === 'comment') return html('<!--more-->');
  // In Markdown this title would show as a caption.
  const image = isElement(only, 'a') ? onlyChild(only) : only;
  const hasTooltip = isElement(image, 'img') && image.properties.title;
  return syntax.figures && only && hasTooltip ? html(writeHtml(only)) : undefined;
}

function heading(node: Element, writer: Writer): RootContent {
  const { attributes, githubHeadingIds } = writer.syntax;
  const id = attribute(node, 'id');
  const children = writer.inline(node.children);
  if (id && !(githubHeadingIds && id === slug(plainText(node).trim()))) {
    if (attributes && /^[a-z][\w-]*$/i.test(id)) children.push(verbatim(` {#${id}}`));
    else children.unshift(verbatim(writeHtml(element('a', [], { id }))));
  }
  return { type: 'heading', depth: Number(node.tagName[1]) as 1, children };
}

function footnote(node: Element, writer: Writer): RootContent {
  return {
    type: 'footnoteDefinition',
    identifier: attribute(node, 'dataLabel'),
    children: writer.blocks(node.children),
  };
}

function drawing(node: Element): RootContent {
  // Markdown goes on between inline tags, so its marks in the drawing's text are written as references.
  const protect = (part: ElementContent): string => {
    if (part.type === 'element') return startTag(part) + part.children.map(protect).join('') + endTag(part);
    return plainText(part).replace(/[&<*_`[\]\\~$|{%]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  };
  return verbatim(protect(node).replaceAll('\n', ' '));
}

function player(node: Element, { syntax }: Writer): RootContent {
  const url = attribute(node, 'src');
  const isPlayable = (
    node.tagName === 'video' ? /\.(mp4|m4v|webm|mov|ogv)$/i : /\.(mp3|m4a|wav|ogg|flac)$/i
  ).test(url);
  if (syntax.players && isPlayable && !node.properties.poster && node.children.length === 0)
    return { type: 'image', url };
  return verbatim(writeHtml({ ...node, properties: { ...node.properties, controls: true } }));
}

/** Even in code, `{{</*` loses its comment marks, and some dialects expand every tag. */
function isExpandedInCode(code: string, { tagsInCode }: Syntax): boolean {
  return tagsInCode ? /\{[{%]/.test(code) : /\{\{[<%]\s*\/\*/.test(code);
}

function inlineCode(node: Element, writer: Writer): RootContent | RootContent[] {
  const value = plainText(node);
  if (roleOf(node) === 'math' && writer.syntax.formulas) return verbatim(`$${value.replace(/\s+/g, ' ')}$`);
  const hasMarkup = find(node, ({ tagName }) => /^(a|br|img|sub|sup|del)$/.test(tagName));
  if (hasMarkup || isExpandedInCode(value, writer.syntax))
    return inlineHtml(element('code', node.children), writer);
  return { type: 'inlineCode', value };
}

function codeBlock(node: Element, { syntax }: Writer): RootContent {
  const value = plainText(element('span', node.children));
  const isFormula = roleOf(node) === 'math';
  if (isFormula && syntax.formulas) return html(`$$\n${value.trim().replace(/\n\s*\n/g, '\n')}\n$$`);
  if (node.children.some((child) => isElement(child)) || isExpandedInCode(value, syntax))
    return html(writeHtml(element('pre', [element('code', node.children)])));
  return { type: 'code', lang: isFormula ? 'latex' : attribute(node, 'dataLanguage') || null, value };
}
