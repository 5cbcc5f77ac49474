import { escapeHtml } from '../../html/escape-html.js';
import { splitList } from '../../content/formats/yaml.js';
import { parseDate } from '../../content/parse-date.js';
import { LIMITS } from '../../diagnostics/limits.js';
import { TalcError } from '../../diagnostics/problem.js';
import { expandImports } from '../expand-imports.js';
import type { Template, TemplateHost, TemplateSource } from '../template.js';
import { toPlain } from '../to-plain.js';
import { asText, DateValue, Html, lookUp, member, resolve, type PageContext } from '../values.js';
import { parseTalc, type Node } from './parse.js';

export function compileTalc(host: TemplateHost, source: TemplateSource): Template {
  const nodes = expandImports<Node>(host, source, (each, importPartial) =>
    parseTalc(host, each, importPartial),
  );
  // With a <base> element, paths already count from the site's root.
  const hasBase = nodes.some((node) => typeof node === 'string' && /<base\s/i.test(node));
  return {
    render: (scopes, page) => new Rendering(host, source.file, [...scopes], page, hasBase).all(nodes),
  };
}

class Rendering {
  private turns = 0;

  constructor(
    private readonly host: TemplateHost,
    private readonly file: string,
    private readonly scopes: unknown[],
    private readonly page: PageContext,
    private readonly hasBase: boolean,
  ) {}

  all(nodes: Node[] = []): string {
    let html = '';
    for (const node of nodes) {
      html += typeof node === 'string' ? node : this.one(node);
      if (html.length > LIMITS.pageCharacters) throw this.tooLarge();
    }
    return html;
  }

  private one(node: Exclude<Node, string>): string {
    const { page } = this;
    switch (node.type) {
      case 'variable': {
        const value = this.value(node.name);
        return value instanceof Html ? value.printedOn(page) : escapeHtml(asText(value, page));
      }
      case 'raw':
        return asText(this.value(node.name), page);
      case 'json':
        return toJson(this.value(node.name), page);
      case 'date':
        return escapeHtml(this.date(node.name, node.pattern));
      case 'asset':
        return escapeHtml((node.startsUrl && !this.hasBase ? page.root : '') + node.path);
      case 'if':
        return this.all(
          node.condition.test(this.value(node.condition.name), page) ? node.body : node.otherwise,
        );
      case 'for':
        return this.loop(node.name, node.body, node.otherwise);
    }
  }

  private value(name: string[]): unknown {
    let value = lookUp(this.scopes, name[0] ?? '', this.page);
    for (let index = 1; index < name.length; index++) value = member(value, name[index] ?? '', this.page);
    return value;
  }

  private date(name: string[], pattern: string): string {
    const value = this.value(name);
    if (value instanceof DateValue) return this.host.formatDate(value.date, pattern);
    const typed = asText(value, this.page);
    return (
      typed &&
      this.host.formatDate(
        parseDate(typed, this.host.timeZone, { key: name.join('.'), file: this.file }),
        pattern,
      )
    );
  }

  private loop(name: string[], body: Node[], otherwise?: Node[]): string {
    const value = this.value(name);
    const items: unknown = typeof value === 'string' ? splitList(value) : value;
    if (!Array.isArray(items) || items.length === 0) return this.all(otherwise);
    let html = '';
    for (const each of items) {
      const item = resolve(each, this.page);
      this.scopes.push({ content: item }, item);
      html += this.all(body);
      this.scopes.length -= 2;
      if (++this.turns > LIMITS.loopTurns || html.length > LIMITS.pageCharacters) throw this.tooLarge();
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

/** Safe inside a script element. */
function toJson(value: unknown, page: PageContext): string {
  const plain = toPlain(value, page, (leaf) =>
    leaf instanceof Html || leaf instanceof DateValue ? asText(leaf, page) : leaf,
  );
  return (JSON.stringify(plain) ?? 'null').replace(
    /[<>&'\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
