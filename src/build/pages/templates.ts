import type { Config } from '../../config/config.js';
import type { FormatDate } from '../../content/format-date.js';
import { loadTemplate, type TemplateChoice } from '../../template/load-template.js';
import type { Template, TemplateHost } from '../../template/template.js';
import { Html, lookUp } from '../../template/values.js';
import { contextOf, siteRoot, urlOf } from '../address.js';
import type { Assets } from '../links/assets.js';
import type { Project, RenderedPost } from '../site.js';
import { variableNames } from './post-variables.js';

/** With no post template, a post is its bare HTML. */
const BARE: Template = {
  render(scopes, page) {
    const content = lookUp(scopes, 'content', page);
    return content instanceof Html ? content.html : '';
  },
};

export type LoadTemplate = (choice: TemplateChoice | undefined) => Promise<Template>;

/** Gives the function that loads each template once. The assets that a template names are added as it loads. */
export function templateLoader(
  { config, files, diagnostics }: Project,
  posts: RenderedPost[],
  assets: Assets,
  formatDate: FormatDate,
): LoadTemplate {
  let names: Set<string> | undefined;
  const host: TemplateHost = {
    ...config.pages,
    files,
    diagnostics,
    formatDate,
    timeZone: config.timeZone,
    useAsset: (name, place) => assets.addNamed(name, () => place),
    isVariable: (name) => (names ??= new Set(posts.flatMap(variableNames))).has(name),
  };
  const loaded = new Map<string, Promise<Template>>();
  return (choice) => {
    if (!choice) return Promise.resolve(BARE);
    const key = JSON.stringify([choice.template, choice.engine, choice.tagTemplate]);
    const template = loaded.get(key) ?? loadTemplate(host, choice, { file: config.file });
    loaded.set(key, template);
    return template;
  };
}

/** Renders the page at a path. Its own variables hide the config's, which hide the site's. */
export function renderPage(
  config: Config,
  path: string,
  template: Template,
  site: unknown,
  own: unknown,
): string {
  const context = contextOf(config, path);
  const url = urlOf(path);
  const root = siteRoot(config);
  const place = {
    root: context.root,
    url,
    canonical_url: root && root + url,
    home_href: context.linkTo('index.html'),
  };
  return template.render([site, place, config.variables, own], context);
}
