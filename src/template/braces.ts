import { escapeHtml } from '../html/escape-html.js';
import { lineAt } from '../diagnostics/problem.js';
import { expandImports } from './expand-imports.js';
import type { Template, TemplateHost, TemplateSource } from './template.js';
import { asText, Html, lookUp } from './values.js';

type Node = string | { name: string };

// Scripts and styles come first, so that their braces are passed over.
const TOKEN =
  /<(script|style)\b.*?(?:<\/\1\s*>|$)|<import\s+src\s*=\s*(?:"([^"]*)"|'([^']*)')\s*\/?>(?:<\/import>)?|(?<!\$)\{([\w-]+)\}/gis;

/** Article Compiler's language. */
export function compileBraces(host: TemplateHost, source: TemplateSource): Template {
  const nodes = expandImports<Node>(host, source, ({ file, text }, importPartial) => {
    const found: Node[][] = [];
    let taken = 0;
    for (const { 0: whole, 2: double, 3: single, 4: name, index } of text.matchAll(TOKEN)) {
      const partial = double ?? single;
      if (partial === undefined && name === undefined) continue;
      found.push([text.slice(taken, index)]);
      found.push(
        partial === undefined
          ? [{ name: name ?? '' }]
          : importPartial(partial, { file, line: lineAt(text, index) }),
      );
      taken = index + whole.length;
    }
    return [...found.flat(), text.slice(taken)];
  });

  return {
    render: (scopes, page) =>
      nodes
        .map((node) => {
          if (typeof node === 'string') return node;
          const value = lookUp(scopes, node.name, page);
          if (value === undefined && !host.isVariable(node.name)) return `{${node.name}}`;
          return value instanceof Html ? value.printedOn(page) : escapeHtml(asText(value, page));
        })
        .join(''),
  };
}
