import type { Rule } from '../../config/config.js';
import { withLineFeeds } from '../../fs/read-text.js';
import { sharedBytes } from '../../fs/shared-bytes.js';
import { expandIncludes } from '../../content/expand-includes.js';
import { isMarkdown } from '../../content/find-sources.js';
import type { Post } from '../../content/post.js';
import type { Problem } from '../../diagnostics/problem.js';
import type { HtmlPack } from '../cache/html-pack.js';
import type { Memo } from '../cache/memo.js';
import type { Body, Project } from '../site.js';
import { MarkdownConverter, textOfPart, type Part } from './markdown-converter.js';
import { applyRules, rulesFor, type Route } from './rules.js';
import { StoredHtml } from './stored-html.js';

/** A post's whole text, and what only some posts have. */
interface Prepared extends Part {
  blocks?: [name: string, part: Part][];
  variables?: Record<string, unknown>;
}

/** Takes each post through its includes, the `pre` rules, Markdown or a `compile` rule, and the `post` rules. */
export class BodyMaker {
  /** The files that some post includes. */
  readonly included = new Set<string>();
  readonly #bodies = new Map<Post, Body>();
  readonly #prepared: Prepared[] = [];
  readonly #converter: MarkdownConverter;
  readonly #warn = (problem: Problem): void => this.project.diagnostics.warn(problem);

  constructor(
    private readonly project: Project,
    pack?: HtmlPack,
    private readonly memo?: Memo,
  ) {
    this.#converter = new MarkdownConverter(project, pack);
  }

  /** Work on a post starts here and now, unless rules have to wait for its address. True if it is done already. */
  add(post: Post): boolean {
    const { config, files } = this.project;
    const known = this.memo?.bodies.get(post);
    if (known) {
      this.#bodies.set(post, known);
      return true;
    }

    const expanded = expandIncludes(files, post, this.#warn);
    const each: Prepared = { post, text: expanded && sharedBytes(expanded.body), html: undefined };
    if (expanded) {
      each.blocks = [...expanded.blocks].map(([name, text]) => [name, { post, text: sharedBytes(text) }]);
      for (const [path, { metadata }] of expanded.included) {
        this.included.add(path);
        each.variables = { ...each.variables, ...metadata };
      }
    }
    this.#prepared.push(each);
    if (config.rules.length === 0) this.#convert(each);
    return each.html !== undefined;
  }

  async finish(destinationOf: (post: Post) => string | undefined): Promise<Map<Post, Body>> {
    const { config, diagnostics } = this.project;
    const withRules = config.rules.length > 0 ? this.#prepared : [];
    const run = (each: Prepared, stage: Rule['stage']): Promise<void> =>
      this.#runRules(each, stage, { source: each.post.path, destination: destinationOf(each.post) }).catch(
        (error) => diagnostics.record(error),
      );

    for (const each of withRules) {
      // Rules read the post's variables, and what they set reaches its template.
      each.variables = { ...config.variables, ...each.variables, ...each.post.metadata };
      await run(each, 'pre');
      await run(each, 'compile');
      this.#convert(each);
    }
    await this.#converter.finish();
    for (const each of withRules) await run(each, 'post');

    for (const { post, text, html, blocks, variables } of this.#prepared) {
      if (!html) continue;
      const body = {
        html,
        variables,
        blocks: blocks?.map(([name, part]) => [name, part.html ?? html] as const),
      };
      this.#bodies.set(post, body);
      // What a post includes can change while the post does not.
      if (!(text && blocks) && diagnostics.errors.length === 0) this.memo?.bodies.set(post, body);
    }
    return this.#bodies;
  }

  #convert(each: Prepared): void {
    const { path, metadataPath } = each.post;
    for (const part of partsOf(each)) {
      if (part.html) continue;
      if (isMarkdown(path) || metadataPath !== path) this.#converter.begin(part);
      else part.html = StoredHtml.ofText(String(textOfPart(part)));
    }
  }

  async #runRules(each: Prepared, stage: Rule['stage'], route: Route): Promise<void> {
    const rules = rulesFor(this.project.config, stage, route);
    for (const part of rules.length > 0 ? partsOf(each) : []) {
      const input = withLineFeeds(String(stage === 'post' ? (part.html ?? '') : textOfPart(part)));
      const output = await applyRules(rules, input, each.variables ?? {}, route.source);
      if (stage === 'pre') part.text = sharedBytes(output);
      else part.html = StoredHtml.ofText(output);
    }
  }
}

function partsOf(each: Prepared): Part[] {
  return each.blocks ? [each, ...each.blocks.map(([, part]) => part)] : [each];
}
