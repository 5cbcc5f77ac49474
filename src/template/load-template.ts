import { posix } from 'node:path';
import type { Engine, TemplateEntry } from '../config/config.js';
import { TalcError } from '../diagnostics/problem.js';
import { compileBraces, hasImports } from './braces.js';
import { withCategories } from './category-index.js';
import { compileTalc } from './talc/render.js';
import {
  findTemplate,
  missingTemplate,
  type Place,
  type Template,
  type TemplateHost,
  type TemplateSource,
} from './template.js';
import { Html, Lazy, lookUp } from './values.js';

export type TemplateChoice = Pick<TemplateEntry, 'template' | 'engine' | 'tagTemplate'>;

/** Takes the place of a template with errors, so that the build can go on to find those of the others. */
const EMPTY: Template = { render: () => '' };

/** Finds and parses a template. Its errors go to the host's diagnostics. */
export async function loadTemplate(
  host: TemplateHost,
  choice: TemplateChoice,
  namedAt: Place,
): Promise<Template> {
  function find(name: string, place: Place): TemplateSource {
    const source = findTemplate(host, host.directories, name);
    if (!source) throw new TalcError(missingTemplate(host, host.directories, name, place));
    return source;
  }

  try {
    const source = find(choice.template, namedAt);
    const engine = choice.engine ?? detectEngine(source, host.isFragment);
    const template = await compile(host, source, engine);
    if (engine === 'braces' && source.text.includes('{article_categories}')) {
      const { dir, name, ext } = posix.parse(choice.template);
      const sibling = (suffix: string): TemplateSource =>
        find(posix.join(dir, `${name}_${suffix}${ext}`), { file: source.file });
      return withCategories(host, template, sibling('category'), sibling('element'));
    }
    if (!choice.tagTemplate) return template;
    const forTag = await loadTemplate(host, { template: choice.tagTemplate, engine: choice.engine }, namedAt);
    return withTagTemplate(template, forTag);
  } catch (error) {
    host.diagnostics.record(error);
    return EMPTY;
  }
}

export function detectEngine({ file, text }: TemplateSource, isFragment = false): Engine {
  if (/\.(njk|nunjucks|j2|jinja2?)(\.|$)/i.test(file)) return 'jinja';
  if (/<!--\s*talc[:-]/.test(text)) return 'talc';
  // A shortcode in any language may name an asset, and its variables may have any name.
  if (!isFragment && text.includes('%talc:asset:')) return 'talc';
  if (/\{\{-?\s*[\w'"(]|\{%-?\s*\w/.test(text) && !text.includes('{article}')) return 'jinja';
  const usesBraces =
    isFragment || /\{(article|article_categories|title|time|tag)\}/i.test(text) || hasImports(text);
  return usesBraces ? 'braces' : 'talc';
}

async function compile(host: TemplateHost, source: TemplateSource, engine: Engine): Promise<Template> {
  if (engine === 'jinja') return (await import('./jinja.js')).compileJinja(host, source);
  return engine === 'braces' ? compileBraces(host, source) : compileTalc(host, source);
}

/** As in Publisher, `tags` becomes a second template, filled once for each `tag`. */
function withTagTemplate(template: Template, forTag: Template): Template {
  return {
    render(scopes, page) {
      const names = [lookUp(scopes, 'tags', page) ?? []].flat();
      const renderTag = (tag: unknown): string => forTag.render([...scopes, { tag }], page);
      const tags = new Lazy(() => new Html(names.map(renderTag).join('')));
      return template.render([...scopes, { tags }], page);
    },
  };
}
