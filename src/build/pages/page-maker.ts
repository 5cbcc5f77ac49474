import type { Config, TemplateEntry } from '../../config/config.js';
import type { FormatDate } from '../../content/format-date.js';
import { loadTemplate, type TemplateChoice } from '../../template/load-template.js';
import type { Template, TemplateHost } from '../../template/template.js';
import { Html, lookUp } from '../../template/values.js';
import { contextOf, siteRoot, urlOf } from '../address.js';
import type { Copies } from '../links/copies.js';
import type { Article, Page, Project } from '../site.js';
import { ArticleVariables, type VariableSource } from './article-variables.js';

/** With no post template, a post is its bare HTML. */
const BARE: Template = {
  render(scopes, page) {
    const content = lookUp(scopes, 'content', page);
    return content instanceof Html ? content.printedOn(page) : '';
  },
};

/** Loads each template once, and makes pages that render with the variables every page has. */
export class PageMaker implements VariableSource {
  readonly config: Config;
  readonly files: Project['files'];
  readonly diagnostics: Project['diagnostics'];
  /** Filled in as the site takes shape; read only when a page renders. */
  readonly siteVariables: Record<string, unknown> = {};
  tagPage: VariableSource['tagPage'] = () => undefined;
  readonly #host: TemplateHost;
  readonly #templates = new Map<string, Promise<Template>>();
  readonly #variables = new Map<Article, ArticleVariables>();
  #knownNames?: Set<string>;

  constructor(
    { config, files, diagnostics }: Project,
    readonly formatDate: FormatDate,
    copies: Copies,
  ) {
    [this.config, this.files, this.diagnostics] = [config, files, diagnostics];
    this.#host = {
      ...config.pages,
      files,
      diagnostics,
      formatDate,
      timeZone: config.timeZone,
      useAsset: (name, place) => copies.addAsset(name, () => place),
      isVariable: (name) =>
        (this.#knownNames ??= new Set([...this.#variables.values()].flatMap((own) => own.names()))).has(name),
    };
  }

  template(choice: TemplateChoice | undefined): Promise<Template> {
    if (!choice) return Promise.resolve(BARE);
    const key = JSON.stringify([choice.template, choice.engine, choice.tagTemplate]);
    const template = this.#templates.get(key) ?? loadTemplate(this.#host, choice, { file: this.config.file });
    this.#templates.set(key, template);
    return template;
  }

  entries(type: TemplateEntry['type']): TemplateEntry[] {
    return this.config.pages.templates.filter((entry) => (entry.type ?? 'post') === type);
  }

  variablesOf(article: Article): ArticleVariables {
    const variables = this.#variables.get(article) ?? new ArticleVariables(article, this);
    this.#variables.set(article, variables);
    return variables;
  }

  page(wanted: string, kind: Page['kind'], source: string, template: Template, own: () => unknown): Page {
    const page: Page = {
      wanted,
      path: wanted,
      kind,
      source,
      article: undefined,
      render: (defer) => {
        const context = contextOf(this.config, page.path);
        context.defer = defer;
        const [url, root] = [urlOf(page.path), siteRoot(this.config)];
        const place = {
          root: context.root,
          url,
          canonical_url: root && root + url,
          home_href: context.linkTo('index.html'),
        };
        return template.render([this.siteVariables, place, this.config.variables, own()], context);
      },
    };
    return page;
  }
}
