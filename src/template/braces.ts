import { posix } from 'node:path';
import { Diagnostics } from '../diagnostics/diagnostics.js';
import { lineAt } from '../diagnostics/problem.js';
import { below } from '../fs/paths.js';
import { escapeHtml } from '../html/escape-html.js';
import { attributeOf, readHtml, type Span } from '../html/read-html.js';
import { expandImports, type ImportPartial } from './expand-imports.js';
import {
  findTemplate,
  type Template,
  type TemplateFolders,
  type TemplateHost,
  type TemplateSource,
} from './template.js';
import { asText, Html, lookUpPath, type PageContext } from './values.js';

type Node = string | { name: string };

/** An `<import>`, or a script or style, whose braces are its own. */
interface SpecialElement extends Span {
  importedName?: string;
}

const VARIABLE = /(?<!\$)\{([\w-]+(?:\.[\w-]+)*)\}/;
/** Static Builder, which runs after Article Compiler, takes a page's imports from this folder beside the page. */
const IMPORT_FOLDER = 'Templates';

/** Article Compiler's language: `{name}` and `<import src="file" />`. */
export function compileBraces(host: TemplateHost, source: TemplateSource): Template {
  const staticFiles = host.staticFolder && hasImports(source.text) ? host.files.list(host.staticFolder) : [];
  if (!staticFiles.some((path) => path.includes(`/${IMPORT_FOLDER}/`))) {
    const nodes = expandImports(host, source, parse);
    return { render: (scopes, page) => print(nodes, host, scopes, page) };
  }

  // The imports depend on the page's folder, which is known only when it renders.
  const nodesByFolder = new Map<string, Node[]>();
  return {
    render(scopes, page) {
      const folder = posix.dirname(page.path ?? '.');
      const nodes = nodesByFolder.get(folder) ?? parseForFolder(host, source, folder);
      nodesByFolder.set(folder, nodes);
      return print(nodes, host, scopes, page);
    },
  };
}

/** A hand-made page of the static folder with its imports in place. Undefined for a page that has none. */
export function expandPageImports(host: TemplateFolders, file: string): string | undefined {
  if (!host.files.read(file)?.includes('<import')) return undefined;
  const source = findTemplate(host, ['.'], file);
  if (!source || !hasImports(source.text)) return undefined;
  const nodes = parseForFolder(host, source, posix.dirname(below(host.staticFolder ?? '.', file)));
  return nodes.map((node) => (typeof node === 'string' ? node : `{${node.name}}`)).join('');
}

export function hasImports(html: string): boolean {
  return findSpecialElements(html).some(({ importedName }) => importedName !== undefined);
}

/** Throws its errors, since it runs after those of the other templates have been reported. */
function parseForFolder(host: TemplateFolders, source: TemplateSource, pageFolder: string): Node[] {
  const parts = pageFolder === '.' ? [] : pageFolder.split('/');
  const nearestFirst = [...parts.map((_, index) => parts.slice(0, parts.length - index)), []];
  const folders = nearestFirst.map((folder) =>
    posix.join(host.staticFolder ?? '.', ...folder, IMPORT_FOLDER),
  );
  const diagnostics = new Diagnostics();
  const nodes = expandImports({ ...host, diagnostics }, source, parse, folders);
  for (const warning of diagnostics.warnings) host.diagnostics.warn(warning);
  diagnostics.throwErrors();
  return nodes;
}

function findSpecialElements(html: string): SpecialElement[] {
  const elements: SpecialElement[] = [];
  readHtml(html, {
    open(tag) {
      const importedName = tag.name === 'import' ? attributeOf(tag, 'src') : undefined;
      if (importedName !== undefined) elements.push({ start: tag.start, end: tag.end, importedName });
      if (tag.name === 'script' || tag.name === 'style')
        elements.push({ start: tag.start, end: html.length });
    },
    close(name, span) {
      const last = elements.at(-1);
      if (!last) return;
      const closesImport = name === 'import' && last.end === span.start;
      const closesScript = (name === 'script' || name === 'style') && last.end === html.length;
      if (closesImport || closesScript) last.end = span.end;
    },
  });
  return elements;
}

function parse({ file, text }: TemplateSource, importPartial: ImportPartial<Node>): Node[] {
  const nodes: Node[][] = [];
  let offset = 0;
  for (const { start, end, importedName } of findSpecialElements(text)) {
    nodes.push(parseVariables(text.slice(offset, start)));
    if (importedName === undefined) nodes.push([text.slice(start, end)]);
    else nodes.push(importPartial(importedName, { file, line: lineAt(text, start) }));
    offset = end;
  }
  nodes.push(parseVariables(text.slice(offset)));
  return nodes.flat();
}

function parseVariables(text: string): Node[] {
  return text.split(VARIABLE).map((part, index) => (index % 2 === 0 ? part : { name: part }));
}

function print(nodes: Node[], host: TemplateHost, scopes: unknown[], page: PageContext): string {
  const printVariable = (name: string): string => {
    const value = lookUpPath(scopes, name.split('.'), page);
    if (value === undefined && !host.isVariable(name)) return `{${name}}`;
    return value instanceof Html ? value.printed : escapeHtml(asText(value, page));
  };
  return nodes.map((node) => (typeof node === 'string' ? node : printVariable(node.name))).join('');
}
