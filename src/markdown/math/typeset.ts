import temml, { type Options } from 'temml';
import { messageOf, TalcError, type Problem } from '../../diagnostics/problem.js';
import { escapeHtml } from '../../html/escape-html.js';
import { descendantsOf, type MathNode } from './math-node.js';
import { prepareTex } from './prepare-tex.js';
import { spellFormula } from './spell-formula.js';

export interface Formula {
  tex: string;
  isDisplay: boolean;
  line?: number;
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

/** Sets the formulas of one text, which share their macros and their numbers. Each bad one is reported. */
export function typeset(formulas: Formula[], siteMacros: Record<string, string> = {}): Typeset[] {
  const macros = Object.fromEntries(
    Object.entries(siteMacros).map(([name, body]) => [name.startsWith('\\') ? name : `\\${name}`, body]),
  );
  const problems: Problem[] = [];
  const trees = formulas.flatMap((formula) => {
    try {
      const displayMode = formula.isDisplay;
      const options = { displayMode, macros, throwOnError: true };
      return [toTree(prepareTex(formula.tex, displayMode), options)];
    } catch (error) {
      problems.push(problemOf(formula, error));
      return [];
    }
  });
  if (problems.length > 0) throw new TalcError(problems);

  const numbers = numberEquations(trees);
  return trees.map((tree) => toHtml(tree, numbers));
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
    for (const tag of row.children?.at(-1)?.children ?? []) {
      const isAutomatic = tag.children?.[0]?.classes?.includes('tml-eqn');
      if (isAutomatic) tag.children = [textNode(`(${++count})`)];
      if (id && (isAutomatic || tag.classes?.includes('tml-tag')))
        numbers.set(id, spellFormula(tag).replace(/^\((.*)\)$/, '$1'));
    }
  }
  return numbers;
}

function toHtml(tree: MathNode, numbers: Map<string, string>): Typeset {
  const nodes = descendantsOf(tree);
  const needsScan = nodes.some((node) => node.href !== undefined || node.attributes?.id);
  for (const node of nodes) {
    if (node.href === undefined) continue;
    // As LaTeX shows a label that it lacks. `check` reports the link.
    const number = numbers.get(node.href.slice(1)) ?? '??';
    const text = node.classes?.includes('tml-eqref') ? `(${number})` : number;
    Object.assign(
      node,
      textNode(text, `<mtext><a href="${escapeHtml(node.href)}">${escapeHtml(text)}</a></mtext>`),
    );
  }
  const text = spellFormula(tree);
  // A formula that only defines macros.
  if (text === '' && nodes.every(({ type }) => type === 'mrow' || type === undefined))
    return { value: '', text };
  tree.attributes = { ...tree.attributes, alttext: text };
  const isDisplay = tree.attributes.display === 'block';
  return { value: tree.toMarkup(), text: needsScan ? undefined : isDisplay ? ` ${text} ` : text };
}
