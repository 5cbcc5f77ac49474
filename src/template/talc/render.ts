import { escapeHtml } from '../../html/escape-html.js';
import { splitList } from '../../content/formats/yaml.js';
import { parseDate } from '../../content/parse-date.js';
import { LIMITS } from '../../diagnostics/limits.js';
import { TalcError } from '../../diagnostics/problem.js';
import { readHtml } from '../../html/read-html.js';
import { expandImports } from '../expand-imports.js';
import type { Template, TemplateHost, TemplateSource } from '../template.js';
import { asText, DateValue, Html, lookUpPath, resolve, toPlain, type PageContext } from '../values.js';
import { parseTalc, type Node } from './parse.js';

export function compileTalc(host: TemplateHost, source: TemplateSource): Template {
  const sources: TemplateSource[] = [];
  const nodes = expandImports<Node>(host, source, (each, importPartial) => {
    sources.push(each);
    return parseTalc(host, each, importPartial);
  });
  // With a <base> element, paths already count from the site's root.
  const hasBase = nodes.some((node) => typeof node === 'string' && hasBaseElement(node));
  return {
    render: (scopes, page) => new Renderer(host, source.file, [...scopes], page, hasBase).renderNodes(nodes),
    sourceText: JSON.stringify(sources),
  };
}

function hasBaseElement(html: string): boolean {
  let isFound = false;
  // A directive in the tag's `href` cuts the text short, so the tag is closed here.
  for (const ending of ['">', "'>"]) {
    readHtml(html + ending, {
      open(tag) {
        isFound ||= tag.name === 'base';
      },
    });
  }
  return isFound;
}

/** The rendering of one page. */
class Renderer {
  private iterations = 0;

  constructor(
    private readonly host: TemplateHost,
    private readonly file: string,
    private readonly scopes: unknown[],
    private readonly page: PageContext,
    private readonly hasBase: boolean,
  ) {}

  renderNodes(nodes: Node[] = []): string {
    let html = '';
    for (const node of nodes) {
      html += typeof node === 'string' ? node : this.renderDirective(node);
      if (html.length > LIMITS.pageCharacters) throw this.tooLarge();
    }
    return html;
  }

  private renderDirective(node: Exclude<Node, string>): string {
    const { page } = this;
    switch (node.type) {
      case 'variable': {
        const value = this.lookUp(node.name);
        return value instanceof Html ? value.printed : escapeHtml(asText(value, page));
      }
      case 'raw':
        return asText(this.lookUp(node.name), page);
      case 'json':
        return toJson(this.lookUp(node.name), page);
      case 'date':
        return escapeHtml(this.formatDate(node.name, node.pattern));
      case 'asset':
        return escapeHtml((node.startsUrl && !this.hasBase ? page.root : '') + node.path);
      case 'if':
        return this.renderNodes(
          node.condition.test(this.lookUp(node.condition.name), page) ? node.body : node.otherwise,
        );
      case 'for':
        return this.renderLoop(node.name, node.body, node.otherwise);
    }
  }

  private lookUp(name: string[]): unknown {
    return lookUpPath(this.scopes, name, this.page);
  }

  private formatDate(name: string[], pattern: string): string {
    const value = this.lookUp(name);
    if (value instanceof DateValue) return this.host.formatDate(value.date, pattern);
    const typed = asText(value, this.page);
    if (typed === '') return '';
    const date = parseDate(typed, this.host.timeZone, { key: name.join('.'), file: this.file });
    return this.host.formatDate(date, pattern);
  }

  private renderLoop(name: string[], body: Node[], otherwise?: Node[]): string {
    const value = this.lookUp(name);
    const items: unknown = typeof value === 'string' ? splitList(value) : value;
    if (!Array.isArray(items) || items.length === 0) return this.renderNodes(otherwise);
    let html = '';
    for (const each of items) {
      const item = resolve(each, this.page);
      this.scopes.push({ content: item }, item);
      html += this.renderNodes(body);
      this.scopes.length -= 2;
      this.iterations++;
      if (this.iterations > LIMITS.loopTurns || html.length > LIMITS.pageCharacters) throw this.tooLarge();
    }
    return html;
  }

  private tooLarge(): TalcError {
    const message = 'makes a page that is past the limit on its size or loops';
    return new TalcError({
      file: this.file,
      message,
      remedy: 'Look for a talc:for inside another over the same list.',
    });
  }
}

/** JSON that is safe inside a script element. */
function toJson(value: unknown, page: PageContext): string {
  const plain = toPlain(value, page, (scalar) =>
    scalar instanceof Html || scalar instanceof DateValue ? asText(scalar, page) : scalar,
  );
  return (JSON.stringify(plain) ?? 'null').replace(
    /[<>&'\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
