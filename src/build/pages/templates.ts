import type { Config } from '../../config/config.js';
import type { FormatDate } from '../../content/format-date.js';
import { textOf } from '../../content/post.js';
import { isUnder } from '../../fs/paths.js';
import { expandPageImports } from '../../template/braces.js';
import { readDataFolder } from '../../template/data-folder.js';
import { loadTemplate, type TemplateChoice } from '../../template/load-template.js';
import type { Template, TemplateHost } from '../../template/template.js';
import { Html, lookUp } from '../../template/values.js';
import { contextOf, siteRoot, urlOf } from '../address.js';
import { fileOfLink } from '../find-file.js';
import type { Assets } from '../links/assets.js';
import type { Output, Project, RenderedPost } from '../site.js';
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
  project: Project,
  posts: RenderedPost[],
  assets: Assets,
  formatDate: FormatDate,
): LoadTemplate {
  const { config, files, diagnostics } = project;
  let names: Set<string> | undefined;
  const host: TemplateHost = {
    ...config.pages,
    files,
    diagnostics,
    formatDate,
    staticFolder: config.static,
    timeZone: config.timeZone,
    useAsset: (name, place) => assets.addNamed(name, () => place),
    useFilesNamedBy: (key) => copyNamedFiles(project, posts, assets, key),
    isVariable: (name) => (names ??= new Set(posts.flatMap(variableNames))).has(name),
  };
  let dataFolder: Promise<unknown> | undefined;

  async function loadWithData(choice: TemplateChoice): Promise<Template> {
    dataFolder ??= readDataFolder(files, config.data, (problem) => diagnostics.warn(problem));
    const data = await dataFolder;
    const template = await loadTemplate(host, choice, { file: config.file });
    return data ? { render: (scopes, page) => template.render([{ data }, ...scopes], page) } : template;
  }

  const loaded = new Map<string, Promise<Template>>();
  return (choice) => {
    if (!choice) return Promise.resolve(BARE);
    const key = JSON.stringify([choice.template, choice.engine, choice.tagTemplate]);
    const template = loaded.get(key) ?? loadWithData(choice);
    loaded.set(key, template);
    return template;
  };
}

function copyNamedFiles(
  project: Project,
  posts: RenderedPost[],
  assets: Assets,
  key: string,
): Map<string, string> {
  const paths = new Map<string, string>();
  for (const rendered of posts) {
    const url = textOf(rendered.post, key);
    const source = url && fileOfLink(project, rendered.post, { url, tag: 'img' }, siteRoot(project.config));
    if (source) paths.set(rendered.path, assets.addLinked(source, rendered));
  }
  return paths;
}

/** A copied file as it is, unless it is a hand-made page with `<import>` elements in a site with its own templates. */
export function withPageImports({ config, files, diagnostics }: Project, output: Output): Output {
  const isStatic = config.static !== undefined && isUnder(config.static, output.source);
  if (config.theme !== undefined || !isStatic || !output.source.endsWith('.html')) return output;
  const host = { ...config.pages, files, diagnostics, staticFolder: config.static };
  const html = diagnostics.attempt(() => expandPageImports(host, output.source));
  return html === undefined
    ? output
    : { ...output, key: undefined, read: () => Promise.resolve(Buffer.from(html)) };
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
