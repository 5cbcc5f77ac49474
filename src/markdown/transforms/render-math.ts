import { decodeHTML } from 'entities/decode';
import type { Html, Nodes, Parents, Root } from 'mdast';
import { applyEdits, readHtml, type Edit, type Span } from '../../html/read-html.js';
import type { Formula } from '../math/typeset.js';
import { lineOf, type InlineMath } from '../nodes.js';
import type { MarkdownSettings } from '../settings.js';
import { findMathEnd, texOf } from '../syntax/math.js';
import { CODE_TAGS, leavesOf, walk, walkTextBlocks } from '../walk.js';

/** A formula's node, with its place in the node if that is raw HTML. */
interface Found extends Formula {
  node: Nodes;
  span?: Span;
}

const DISPLAY = /^(?:\$\$|\\+\[|\\begin)/;

/** Turns each formula into MathML. Gives whether there was one. */
export async function renderMath(tree: Root, settings: MarkdownSettings): Promise<boolean> {
  walkTextBlocks(tree, keepCodeAsTyped);
  const found: Found[] = [];
  walk(tree, (node, parent) => {
    if (node.type === 'html' && node.text === undefined) findInHtml(node, found);
    const isBlock = node.type === 'math' || (node.type === 'code' && node.lang === 'math');
    if (!isBlock && node.type !== 'inlineMath') return;
    const isDisplay = node.type !== 'inlineMath' || isDisplayed(node, parent, settings);
    found.push({ node, tex: node.value, isDisplay, line: lineOf(node) });
  });
  if (found.length === 0) return false;

  const { typeset } = await import('../math/typeset.js');
  const results = typeset(found, settings.macros);
  const edits = new Map<Html, Edit[]>();
  for (const [index, { node, span }] of found.entries()) {
    const result = results[index];
    if (!result) continue;
    if (span && node.type === 'html') {
      if (!edits.has(node)) edits.set(node, []);
      edits.get(node)?.push({ ...span, text: result.value });
    } else {
      Object.assign(node, { type: 'html', data: undefined, ...result } satisfies Html);
    }
  }
  for (const [node, list] of edits) node.value = applyEdits(node.value, list);
  return results.some((result) => result?.value);
}

/** Captions and hidden lists of macros are often raw HTML, in which MathJax and KaTeX find formulas too. */
function findInHtml(node: Html, found: Found[]): void {
  if (!/[$\\]/.test(node.value)) return;
  let codeTag: string | undefined;
  readHtml(node.value, {
    open({ name }) {
      if (CODE_TAGS.has(name)) codeTag ??= name;
    },
    close(name) {
      if (name === codeTag) codeTag = undefined;
    },
    text(_, { start, end }) {
      if (codeTag) return;
      const text = node.value.slice(start, end);
      const sign = /[$\\]/g;
      for (let at = sign.exec(text)?.index; at !== undefined; at = sign.exec(text)?.index) {
        const past = findMathEnd(text, at, true);
        sign.lastIndex = past ?? at + (text[at] === '\\' ? 2 : 1);
        if (past === undefined) continue;
        const source = text.slice(at, past);
        const span = { start: start + at, end: start + past };
        found.push({
          node,
          span,
          tex: decodeHTML(texOf(source)),
          isDisplay: DISPLAY.test(source),
          isDoubtful: true,
        });
      }
    },
  });
}

/** `<code>$a$</code>` shows its dollars. */
function keepCodeAsTyped(block: Parents): void {
  if (!block.children.some((node) => node.type === 'html')) return;
  for (const { node, isInCode } of leavesOf(block)) {
    if (node.type === 'inlineMath' && isInCode) Object.assign(node, { type: 'text', value: node.source });
  }
}

function isDisplayed(node: InlineMath, parent: Parents, { kramdownMath }: MarkdownSettings): boolean {
  if (!kramdownMath || !node.source?.startsWith('$$') || /\\(?:begin|tag|label)\b/.test(node.value)) {
    return DISPLAY.test(node.source ?? '');
  }
  const siblings: Nodes[] = parent.children;
  const index = siblings.indexOf(node);
  const before = siblings[index - 1];
  const after = siblings[index + 1];
  const beginsLine = !before || (before.type === 'text' && before.value.endsWith('\n'));
  const endsLine = !after || (after.type === 'text' && after.value.startsWith('\n'));
  return parent.type === 'paragraph' && beginsLine && endsLine;
}
