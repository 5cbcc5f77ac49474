import type { Config } from '../../config/config.js';
import type { MarkdownSettings } from '../../markdown/settings.js';
import { expandIncludes } from '../../post/expand-includes.js';
import { isMarkdown } from '../../post/find-sources.js';
import type { Post } from '../../post/post.js';
import { lineAt } from '../../report/problem.js';
import type { Memo } from '../memo.js';
import type { Body, Project } from '../site.js';
import { convertMarkdown, type Conversion } from './convert-markdown.js';
import { labelForTheme } from './label-for-theme.js';
import { applyRules, rulesFor, type Route } from './rules.js';

export interface BodyRequest {
  post: Post;
  destination?: string;
}

export interface Bodies {
  bodies: Map<Post, Body>;
  /** The files that some post includes. */
  included: Set<string>;
}

interface Prepared {
  post: Post;
  route: Route;
  variables: Record<string, unknown>;
  /** The whole text first, then each block. */
  parts: [name: string, part: Conversion][];
  isSelfContained: boolean;
}

export function resolvesLinks(config: Config, post: Post): boolean {
  return config.links ?? post.folder !== undefined;
}

export function markdownSettings(config: Config, wikilinks: boolean): MarkdownSettings {
  const { highlight, math, alerts } = config.markdown;
  const headingIds = config.slugs === 'classic' ? 'classic' : 'github';
  return { headingIds, headingAnchors: config.theme !== undefined, highlight, math, alerts, wikilinks };
}

/** Takes each post through its includes, the `pre` rules, Markdown or a `compile` rule, and the `post` rules. */
export async function renderBodies(
  project: Project,
  requests: BodyRequest[],
  useCache: boolean,
  memo?: Memo,
): Promise<Bodies> {
  const { config, findings } = project;
  const result: Bodies = { bodies: new Map(), included: new Set() };
  const prepared: Prepared[] = [];
  for (const request of requests) {
    const known = memo?.bodies.get(request.post);
    if (known) result.bodies.set(request.post, known);
    else
      await prepare(project, request, result.included).then(
        (each) => prepared.push(each),
        (error) => findings.record(error),
      );
  }

  const pending = prepared
    .flatMap(({ parts }) => parts.map(([, part]) => part))
    .filter(({ html }) => html === undefined);
  await convertMarkdown(project, pending, useCache);

  for (const { post, route, variables, parts, isSelfContained } of prepared) {
    if (parts.some(([, part]) => part.html === undefined)) continue;
    const rules = rulesFor(config, 'post', route);
    const blocks = new Map<string, string>();
    try {
      for (const [name, { html = '' }] of parts)
        blocks.set(name, rules.length > 0 ? await applyRules(rules, html, variables, post.path) : html);
    } catch (error) {
      findings.record(error);
    }
    const html = blocks.get('all') ?? '';
    blocks.delete('all');
    const body = { html: config.theme ? labelForTheme(html) : html, blocks, variables };
    result.bodies.set(post, body);
    if (isSelfContained && findings.errors.length === 0) memo?.bodies.set(post, body);
  }
  return result;
}

async function prepare(
  { config, files, findings }: Project,
  { post, destination }: BodyRequest,
  allIncluded: Set<string>,
): Promise<Prepared> {
  const { body, blocks, included } = expandIncludes(files, post, (problem) => findings.warn(problem));
  const route = { source: post.path, destination };
  const variables = Object.create(null) as Record<string, unknown>;
  for (const [path, { metadata }] of included) {
    allIncluded.add(path);
    Object.assign(variables, metadata);
  }
  // Rules read the post's variables, and what they set reaches its template.
  if (config.rules.length > 0)
    Object.assign(variables, { ...config.variables, ...variables, ...post.metadata });

  const [pre, compile] = [rulesFor(config, 'pre', route), rulesFor(config, 'compile', route)];
  const settings = markdownSettings(config, resolvesLinks(config, post));
  const parts: Prepared['parts'] = [];
  for (const [name, written] of [['all', body] as const, ...blocks]) {
    const text = pre.length > 0 ? await applyRules(pre, written, variables, post.path) : written;
    const isConverted = compile.length > 0 || !(isMarkdown(post.path) || post.metadataPath !== post.path);
    const html = isConverted ? await applyRules(compile, text, variables, post.path) : undefined;
    const toFileLine = (line: number): number | undefined =>
      post.text.endsWith(text) ? lineAt(post.text, post.text.length - text.length) + line - 1 : undefined;
    parts.push([name, { text, settings, file: post.path, html, toFileLine }]);
  }
  return { post, route, variables, parts, isSelfContained: included.size === 0 };
}
