import temml, { type Options } from 'temml';
import { messageOf, TalcError, type Problem } from '../../diagnostics/problem.js';
import { escapeHtml } from '../../html/escape-html.js';
import { descendantsOf, type MathNode } from './math-node.js';
import { colourDefinitionsIn, prepareTex, repairTex } from './prepare-tex.js';
import { spellFormula } from './spell-formula.js';

export interface Formula {
  tex: string;
  isDisplay: boolean;
  line?: number;
  /** Found in raw HTML, where a dollar sign cannot be escaped. */
  isDoubtful?: boolean;
}

/** MathML, with what a reader sees of it if it has no id or link to scan for. */
export interface Typeset {
  value: string;
  text?: string;
}

// Temml's types describe its CommonJS build, in which this has another name.
const { __renderToMathMLTree: toTree } = temml as unknown as {
  __renderToMathMLTree: (tex: string, options: Options) => MathNode;
};

/**
 * Sets the formulas of one text, which share their macros and their numbers. Each bad one is reported, except
 * that a doubtful one gives undefined.
 */
export function typeset(
  formulas: Formula[],
  siteMacros: Record<string, string> = {},
): (Typeset | undefined)[] {
  const macros = Object.fromEntries(
    Object.entries(siteMacros).map(([name, body]) => [name.startsWith('\\') ? name : `\\${name}`, body]),
  );
  const problems: Problem[] = [];
  let colours = '';
  const trees = formulas.map((formula) => {
    const tex = colours + prepareTex(formula.tex, formula.isDisplay);
    colours += colourDefinitionsIn(formula.tex);
    try {
      return parse(tex, formula.isDisplay, macros);
    } catch (error) {
      if (!formula.isDoubtful) problems.push(problemOf(formula, error));
      return undefined;
    }
  });
  if (problems.length > 0) throw new TalcError(problems);

  const numbers = numberEquations(trees.filter((tree) => tree !== undefined));
  return trees.map((tree) => tree && toHtml(tree, numbers));
}

/** Adds the formula's macros to `macros`. */
function parse(tex: string, displayMode: boolean, macros: Record<string, unknown>): MathNode {
  const attempt = (source: string): MathNode => {
    // Temml leaves its own variables among the macros when it fails, so it works on a copy.
    const copy = { ...macros };
    const tree = toTree(source, { displayMode, macros: copy, throwOnError: true });
    if (/\\(?:gdef|xdef|global)/.test(source)) Object.assign(macros, copy);
    return tree;
  };
  try {
    return attempt(tex);
  } catch (error) {
    const repaired = repairTex(tex);
    if (repaired === tex) throw error;
    return attempt(repaired);
  }
}

function problemOf({ tex, line }: Formula, error: unknown): Problem {
  const reason = messageOf(error)
    .trim()
    .split('\n')[0]
    ?.replace(/ at (?:position \d+|end of input).*/, '');
  const start = tex.trim().replace(/\s+/g, ' ');
  return {
    line,
    message: `this is not valid TeX: ${reason}, in "${start.length > 60 ? `${start.slice(0, 60)}…` : start}"`,
    remedy: 'Correct it, or write \\$ for a dollar sign.',
  };
}

function textNode(text: string, html = escapeHtml(text)): MathNode {
  return { text, toMarkup: () => html };
}

/** Temml leaves numbers to CSS and references to a script, and a feed has neither. Gives each label's number. */
function numberEquations(trees: MathNode[]): Map<string, string> {
  const numbers = new Map<string, string>();
  let count = 0;
  for (const row of trees.flatMap((tree) => descendantsOf(tree).filter(({ type }) => type === 'mtr'))) {
    const id = row.attributes?.id;
    const cell = row.children?.at(-1);
    const [tag] = cell?.children ?? [];
    const isAutomatic = tag?.children?.[0]?.classes?.includes('tml-eqn');
    if (!cell || !tag || !(isAutomatic || tag.classes?.includes('tml-tag'))) continue;
    if (isAutomatic) tag.children = [textNode(`(${++count})`)];
    cell.classes = ['tml-right'];
    if (id) numbers.set(id, spellFormula(tag).replace(/^\((.*)\)$/, '$1'));
  }
  return numbers;
}

/** The link for a `\ref` or an `\eqref`. */
function reference(
  { href = '', classes }: MathNode,
  numbers: Map<string, string>,
): { text: string; html: string } {
  // As LaTeX shows a label that it lacks. `check` reports the link.
  const number = numbers.get(href.slice(1)) ?? '??';
  const text = classes?.includes('tml-eqref') ? `(${number})` : number;
  return { text, html: `<a href="${escapeHtml(href)}">${escapeHtml(text)}</a>` };
}

function toHtml(tree: MathNode, numbers: Map<string, string>): Typeset {
  if (tree.href !== undefined) return { value: reference(tree, numbers).html };
  const nodes = descendantsOf(tree);
  const needsScan = nodes.some((node) => node.href !== undefined || node.attributes?.id);
  for (const node of nodes) {
    if (node.href === undefined) continue;
    const { text, html } = reference(node, numbers);
    // A link works only in a token element, where HTML may stand.
    Object.assign(node, textNode(text, `<mtext>${html}</mtext>`));
  }
  const text = spellFormula(tree);
  // A formula that only defines macros.
  if (text === '' && nodes.every(({ type }) => type === 'mrow' || type === undefined))
    return { value: '', text };
  tree.attributes = { ...tree.attributes, alttext: text };
  const isDisplay = tree.attributes.display === 'block';
  return { value: tree.toMarkup(), text: needsScan ? undefined : isDisplay ? ` ${text} ` : text };
}
