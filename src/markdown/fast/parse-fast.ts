import type { Token } from 'markdown-it';
import type { AlignType, Heading, List, ListItem, Nodes, Parents, Root, Table } from 'mdast';
import { checkBlock } from './check-block.js';
import { parseInline, type Definitions } from './parse-inline.js';
import { tokenizer } from './tokenizer.js';
import { unlessUnsure, unsure } from './unsure.js';

/** The mdast that remark with GFM would make, from markdown-it's blocks; undefined where the two could differ. */
export function parseFast(source: string): Root | undefined {
  return unlessUnsure(() => {
    if (source.includes('\0') || source.includes('\r') || source.startsWith('\uFEFF')) unsure();
    const tokens: Token[] = [];
    const found: Pick<Definitions, 'references'> = {};
    tokenizer.block.parse(source, tokenizer, found, tokens);
    const footnotes = new Set(tokens.filter(({ type }) => type === 'footnote').map(({ info }) => info));
    return toTree(tokens, source.split('\n'), { references: found.references, footnotes });
  });
}

function toTree(tokens: Token[], lines: string[], definitions: Definitions): Root {
  const root: Root = { type: 'root', children: [] };
  const open: Parents[] = [root];
  let parent: Parents = root;
  const add = (node: Nodes): unknown => (parent.children as Nodes[]).push(node);
  const enter = (node: Parents): void => {
    add(node);
    open.push((parent = node));
  };

  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    if (token.nesting === -1) {
      if (token.type === 'thead_close' || token.type === 'tbody_close') continue;
      open.pop();
      parent = open[open.length - 1] as Parents;
      continue;
    }
    checkBlock(tokens, index, lines);
    switch (token.type) {
      case 'inline':
        fill(parent, open[open.length - 2] as Parents, token.content, definitions);
        break;
      case 'paragraph_open':
        if (!token.hidden && parent.type === 'listItem') (open[open.length - 2] as List).spread = true;
        enter({ type: 'paragraph', children: [] });
        break;
      case 'heading_open':
        enter({ type: 'heading', depth: Number(token.tag[1]) as Heading['depth'], children: [] });
        break;
      case 'bullet_list_open':
        enter({ type: 'list', ordered: false, spread: false, children: [] });
        break;
      case 'ordered_list_open':
        enter({
          type: 'list',
          ordered: true,
          start: Number(token.attrs?.[0]?.[1] ?? 1),
          spread: false,
          children: [],
        });
        break;
      case 'list_item_open':
        enter({ type: 'listItem', spread: false, checked: null, children: [] });
        break;
      case 'blockquote_open':
        enter({ type: 'blockquote', children: [] });
        break;
      case 'table_open':
        enter({ type: 'table', align: [], children: [] });
        break;
      case 'tr_open':
        enter({ type: 'tableRow', children: [] });
        break;
      case 'th_open':
        (open[open.length - 2] as Table).align?.push(alignOf(token));
        enter({ type: 'tableCell', children: [] });
        break;
      case 'td_open':
        enter({ type: 'tableCell', children: [] });
        break;
      case 'fence':
      case 'code_block':
        add({
          type: 'code',
          lang: /[^ \t]+/.exec(token.info)?.[0] ?? null,
          value: withoutLineEnd(token.content),
        });
        break;
      case 'html_block':
        add({ type: 'html', value: withoutLineEnd(token.content) });
        break;
      case 'hr':
        add({ type: 'thematicBreak' });
        break;
      case 'footnote': {
        if (token.content.includes('[^')) unsure();
        const children = parseInline(token.content, definitions);
        add({
          type: 'footnoteDefinition',
          identifier: token.info,
          children: [{ type: 'paragraph', children }],
        });
      }
    }
  }
  return root;
}

function fill(node: Parents, holder: Parents, source: string, definitions: Definitions): void {
  if (node.type === 'heading') node.data = { source };
  const mayBeTask =
    holder.type === 'listItem' && holder.children.length === 1 && /^\[[\sxX]\](\s|$)/.test(source);
  node.children = parseInline(mayBeTask ? takeCheckbox(node, holder, source) : source, definitions);
}

function takeCheckbox(node: Parents, item: ListItem, source: string): string {
  if (node.type !== 'paragraph' || !/^\[[ xX]\] \S/.test(source)) unsure();
  item.checked = source[1] !== ' ';
  return source.slice(4);
}

function alignOf(cell: Token): AlignType {
  return (/left|right|center/.exec(String(cell.attrs?.[0]?.[1]))?.[0] ?? null) as AlignType;
}

function withoutLineEnd(text: string): string {
  return text.endsWith('\n') ? text.slice(0, -1) : text;
}
