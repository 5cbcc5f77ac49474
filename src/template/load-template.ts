import type { Engine, TemplateEntry } from '../config/config.js';
import { compileBraces } from './braces.js';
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

/** Stands in for a template whose faults are already recorded, so that the others can be found too. */
const BROKEN: Template = { render: () => '' };

/** Finds and parses a template. Its faults go to the host's diagnostics. */
export async function loadTemplate(
  host: TemplateHost,
  choice: TemplateChoice,
  namedAt: Place,
): Promise<Template> {
  try {
    const source = findTemplate(host, host.directories, choice.template);
    if (!source) {
      host.diagnostics.error(missingTemplate(host, host.directories, choice.template, namedAt));
      return BROKEN;
    }
    const template = await compile(host, source, choice.engine ?? detectEngine(source));
    if (!choice.tagTemplate) return template;
    return withTagTemplate(
      template,
      await loadTemplate(host, { template: choice.tagTemplate, engine: choice.engine }, namedAt),
    );
  } catch (error) {
    host.diagnostics.record(error);
    return BROKEN;
  }
}

function detectEngine({ file, text }: TemplateSource): Engine {
  if (/\.(njk|nunjucks|j2|jinja2?)(\.|$)/i.test(file)) return 'jinja';
  if (/<!--\s*talc[:-]|%talc:asset:/.test(text)) return 'talc';
  if (/\{\{-?\s*[\w'"(]|\{%-?\s*\w/.test(text) && !text.includes('{article}')) return 'jinja';
  return /\{(article|title|time|tag)\}|<import\s+src/i.test(text) ? 'braces' : 'talc';
}

async function compile(host: TemplateHost, source: TemplateSource, engine: Engine): Promise<Template> {
  if (engine === 'jinja') return (await import('./jinja.js')).compileJinja(host, source);
  return engine === 'braces' ? compileBraces(host, source) : compileTalc(host, source);
}

/** Publisher's way with tags: `tags` becomes a second template, filled once for each `tag`. */
function withTagTemplate(template: Template, forTag: Template): Template {
  return {
    render(scopes, page) {
      const names = [lookUp(scopes, 'tags', page) ?? []].flat();
      const tags = new Lazy(
        () => new Html(names.map((tag) => forTag.render([...scopes, { tag }], page)).join('')),
      );
      return template.render([...scopes, { tags }], page);
    },
  };
}
