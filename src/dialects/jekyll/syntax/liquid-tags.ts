import { posix } from 'node:path';
import {
  Parser,
  Tag,
  TagToken,
  type Context,
  type Emitter,
  type Liquid,
  type Template,
  type Token,
  type TopLevelToken,
} from 'liquidjs';
import { LIMITS } from '../../../diagnostics/limits.js';
import type { Problem } from '../../../diagnostics/problem.js';
import { joinInside } from '../../../fs/paths.js';
import { readText } from '../../../fs/read-text.js';
import type { PostContext } from '../../../shortcodes/context.js';
import { findPostAt, findPosts, publishedPath } from '../../../shortcodes/find-post.js';
import { escapeShortcodes } from '../../../shortcodes/parse-shortcodes.js';
import type { ShortcodeLibrary } from '../../../shortcodes/shortcode-library.js';
import { SourceText } from '../../../shortcodes/source-text.js';
import { surroundingsOf, trimBody } from '../../../shortcodes/surroundings.js';
import { writeCode } from '../../../shortcodes/write-output.js';
import { sourceFolder } from './liquid-variables.js';

/** What Jekyll's tags know of the post that is being rendered. */
export interface Rendering {
  context: PostContext;
  library: ShortcodeLibrary;
  /** The parsed includes of the whole site, by path. */
  includes: Map<string, Template[]>;
  includeDepth: number;
  warn(token: Token, problem: Problem): void;
}

type Steps<Result> = Generator<unknown, Result, unknown>;

export const RENDERING = 'talc';
const SHORTCODE_GUARD = '\uFDD3';
const INCLUDE_NAME = /^(?:\{\{.*?\}\}|[^\s{])+/s;
const INCLUDE_PARAMETER = /([\w-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|(\S+))/gs;

/** Liquid would take a shortcode's `{{` for its own. The text keeps its length, and so its offsets. */
export function hideShortcodes(text: string): string {
  return text.replace(
    /\{\{(?=<|%(?!\s*(?:raw|if|for|else|end\w+|assign|include)\b))/g,
    `{${SHORTCODE_GUARD}`,
  );
}

export function showShortcodes(text: string): string {
  return text.replaceAll(SHORTCODE_GUARD, '{');
}

abstract class JekyllTag extends Tag {
  /** The tag's text with each `{{ variable }}` in it evaluated. */
  protected *evaluate(text: string, scope: Context): Steps<string> {
    if (!text.includes('{{')) return text;
    return String(yield this.liquid.renderer.renderTemplates(this.liquid.parse(text), scope));
  }
}

function renderingOf(scope: Context): Rendering {
  return scope.getRegister<Rendering>(RENDERING);
}

/** Takes the tokens up to a tag's end out of the list. */
function takeBlock(opener: TagToken, remaining: TopLevelToken[]): TopLevelToken[] {
  const end = remaining.findIndex((token) => token instanceof TagToken && token.name === `end${opener.name}`);
  if (end === -1) throw new Error(`tag ${opener.getText()} not closed`);
  return remaining.splice(0, end + 1).slice(0, -1);
}

class Raw extends JekyllTag {
  readonly #text: string;

  constructor(token: TagToken, remaining: TopLevelToken[], liquid: Liquid) {
    super(token, remaining, liquid);
    const typed = takeBlock(token, remaining).map((each) => each.getText());
    this.#text = escapeShortcodes(showShortcodes(typed.join('')));
  }

  render(): string {
    return this.#text;
  }
}

class Highlight extends JekyllTag {
  readonly #body: Template[];
  readonly #end: number;

  constructor(token: TagToken, remaining: TopLevelToken[], liquid: Liquid, parser: Parser) {
    super(token, remaining, liquid);
    this.#body = parser.parseTokens(takeBlock(token, remaining));
    this.#end = remaining[0]?.begin ?? token.input.length;
  }

  *render(scope: Context): Steps<string> {
    const { args, input, begin } = this.token;
    const around = surroundingsOf(input, { start: begin, end: this.#end });
    const text = String(yield this.liquid.renderer.renderTemplates(this.#body, scope));
    const code = {
      code: trimBody(SourceText.from(text), around).text,
      language: (yield* this.evaluate(args, scope)).trim(),
      markedLines: /(?:mark|hl)_lines="([\d ]+)"/.exec(args)?.[1]?.trim().split(/ +/).join(','),
    };
    return writeCode(code, around, 1, renderingOf(scope).context.isMarkdown).text;
  }
}

/** `link` and `post_url`. The address has no base path: Talc adds that to each link from the root. */
class Link extends JekyllTag {
  *render(scope: Context): Steps<string> {
    const rendering = renderingOf(scope);
    const { context } = rendering;
    const { site } = context;
    const written = (yield* this.evaluate(this.token.args, scope)).trim().replace(/^\//, '');
    const path = joinInside(sourceFolder(site), written);
    const found =
      this.name === 'link'
        ? path && findPostAt(site, path)
        : (findPosts(site, context, written)[0] ?? findPosts(site, context, posix.basename(written))[0]);
    if (found) return found.url;
    if (this.name !== 'link' || !path || site.files.size(path) === undefined) {
      const message = `${this.name} "${written}" names no published post or file`;
      rendering.warn(this.token, { message, remedy: 'Correct the name, or publish that post.' });
    }
    return `/${encodeURI(written.replace(/(^|\/)index\.(html|md|markdown)$/, '$1'))}`;
  }
}

/** `include` and `include_relative`, which read through the project's files and so cannot leave it. */
class Include extends JekyllTag {
  *render(scope: Context, emitter: Emitter): Steps<void> {
    const rendering = renderingOf(scope);
    const args = this.token.args.trim();
    const written = INCLUDE_NAME.exec(args)?.[0] ?? '';
    const name = (yield* this.evaluate(written, scope)).replace(/^["']|["']$/g, '');
    const templates = this.#load(name, rendering);
    if (!templates) {
      emitter.write(this.token.getText());
      return;
    }

    const parameters = new Map<string, unknown>();
    for (const [, key = '', double, single, variable] of args
      .slice(written.length)
      .matchAll(INCLUDE_PARAMETER)) {
      const literal = (double ?? single)?.replace(/\\(["'])/g, '$1');
      parameters.set(key, literal ?? (yield this.liquid._evalValue(variable ?? '', scope)));
    }
    if (rendering.includeDepth >= LIMITS.nesting)
      throw new Error(`includes go deeper than the limit of ${LIMITS.nesting}`);
    rendering.includeDepth++;
    scope.push({ include: Object.fromEntries(parameters) });
    try {
      yield this.liquid.renderer.renderTemplates(templates, scope, emitter);
    } finally {
      scope.pop();
      rendering.includeDepth--;
    }
  }

  #load(name: string, rendering: Rendering): Template[] | undefined {
    const { context, includes } = rendering;
    const { site } = context;
    const { includes_dir: includesFolder } = site.toolConfig;
    const folders =
      this.name !== 'include_relative'
        ? [posix.join(sourceFolder(site), typeof includesFolder === 'string' ? includesFolder : '_includes')]
        : [posix.dirname(context.post.path), posix.dirname(publishedPath(site, context))];
    // As in Jekyll, a name cannot leave its folder. A hidden file, such as .env, is never published.
    const inside = joinInside(name.replace(/^\/+/, ''));
    if (inside === undefined || /(^|\/)\./.test(inside))
      throw new Error(`"${name}" is hidden, or outside ${folders[0]}/`);

    const paths = folders.flatMap((folder) => joinInside(folder, inside) ?? []);
    for (const path of paths) {
      const known = includes.get(path);
      if (known) return known;
      const text = readText(site.files, path, (problem) => context.warn(problem));
      if (text === undefined) continue;
      const templates = new Parser(this.liquid).parse(hideShortcodes(text), path);
      includes.set(path, templates);
      return templates;
    }
    const message = `the include "${name}" does not exist, and stays as typed`;
    rendering.warn(this.token, { message, remedy: `Write ${paths[0] ?? name}.` });
    return undefined;
  }
}

/** A plugin's tag, such as `gist` or `youtube`, becomes a call of the shortcode with its name. */
class PluginTag extends JekyllTag {
  *render(scope: Context): Steps<string> {
    const rendering = renderingOf(scope);
    const { library } = rendering;
    const { name, token } = this;
    if (library.find(name))
      return `{{< ${name} ${withEqualsSigns(yield* this.evaluate(token.args, scope))} >}}`;
    if (!name.startsWith('end')) {
      const message = `the Liquid tag "${name}" is unknown, and stays as typed`;
      rendering.warn(token, { message, remedy: `Write ${library.folder}/${name}.html.` });
    }
    const closed = name.replace(/^end_?/, '');
    return library.find(closed) ? `{{< /${closed} >}}` : token.getText();
  }
}

/** Plugins write `caption:"A cat"` where a shortcode has `caption="A cat"`. */
function withEqualsSigns(args: string): string {
  const quotedOrKey = /"(?:[^"\\]|\\.)*"|'[^']*'|(?<!\S)([\w-]+):(?=\s*["'])/g;
  return args.replace(quotedOrKey, (whole, key?: string) => (key ? `${key}=` : whole));
}

/** A tag that fills a page's head, which Talc's theme does itself. */
class HeadTag extends JekyllTag {
  render(): void {}
}

/** Gives liquidjs Jekyll's tags, and takes away those of its own that Jekyll lacks. */
export function addTags(liquid: Liquid): void {
  const { tags } = liquid;
  for (const name of ['render', 'layout', 'block']) delete tags[name];
  Object.assign(tags, {
    raw: Raw,
    highlight: Highlight,
    link: Link,
    post_url: Link,
    include: Include,
    include_cached: Include,
    include_relative: Include,
    seo: HeadTag,
    feed_meta: HeadTag,
  });
  // Any other name is found on the prototype, so an unknown tag is no parse error.
  Object.setPrototypeOf(tags, new Proxy({}, { get: () => PluginTag }));
}
