import {
  Context,
  Liquid,
  LiquidError,
  Parser,
  Tokenizer,
  toPromise,
  TypeGuards,
  type Template,
  type Token,
  type TopLevelToken,
} from 'liquidjs';
import { LIMITS } from '../../../diagnostics/limits.js';
import { lineAt, TalcError, type Problem } from '../../../diagnostics/problem.js';
import type { PostContext, SiteContext } from '../../../shortcodes/context.js';
import type { ShortcodeLibrary } from '../../../shortcodes/shortcode-library.js';
import type { Replacement, SourceText } from '../../../shortcodes/source-text.js';
import { addFilters } from './liquid-filters.js';
import { addTags, hideShortcodes, RENDERING, showShortcodes, type Rendering } from './liquid-tags.js';

/** For one post. docs/shortcodes.md states them. */
const LIQUID_LIMITS = { milliseconds: 10_000, allocations: 50_000_000, brokenTags: 100 };

/** Stands for the `{` of a tag that is never finished, so that Liquid takes it for text. */
const BRACE = '\uFDD4';

/** Liquid as Jekyll has it. A tag that is wrong is reported and stays as typed, and the rest of the post renders. */
export class JekyllLiquid {
  readonly #liquid: Liquid;
  readonly #includes = new Map<string, Template[]>();

  constructor(
    site: SiteContext,
    private readonly library: ShortcodeLibrary,
  ) {
    this.#liquid = new Liquid({
      // With templates in memory, liquidjs never reads the disk.
      templates: {},
      jekyllWhere: true,
      preserveTimezones: true,
      locale: 'en-US',
      renderLimit: LIQUID_LIMITS.milliseconds,
      memoryLimit: LIQUID_LIMITS.allocations,
    });
    addTags(this.#liquid);
    addFilters(this.#liquid, site);
  }

  /** Renders each tag at the top level by itself, which tells which lines of the result come from which. */
  async render(source: SourceText, context: PostContext, variables: object): Promise<SourceText> {
    const liquid = this.#liquid;
    let line = source.lineAt(0);
    const placeOf = (token: Token): Pick<Problem, 'file' | 'line'> => {
      if (token.file) return { file: token.file, line: lineAt(token.input, token.begin) };
      return { line: token.input.length === source.text.length ? source.lineAt(token.begin) : line };
    };
    const report = (error: unknown): void => {
      if (!LiquidError.is(error)) throw error;
      if (/limit exceeded|Invalid string length/.test(error.message))
        throw pastLimit(context.post.path, line);
      for (const problem of explain(error, placeOf(error.token))) context.error(problem);
    };

    const allTokens = this.#tokenize(source.text, report);
    if (!allTokens) return source;
    let tokens = [...allTokens];
    const parser = new Parser(liquid);
    const scope = new Context(variables, liquid.options, {}, { liquid });
    const rendering: Rendering = {
      context,
      library: this.library,
      includes: this.#includes,
      includeDepth: 0,
      warn: (token, problem) => context.warn({ ...placeOf(token), ...problem }),
    };
    scope.setRegister(RENDERING, rendering);

    const replacements: Replacement[] = [];
    let length = 0;
    let brokenTags = 0;
    for (let token = tokens.shift(); token; token = tokens.shift()) {
      line = source.lineAt(token.begin);
      // Text needs no rendering, unless a neighbour's `-` trims it.
      if (TypeGuards.isHTMLToken(token) && token.trimLeft + token.trimRight === 0) continue;
      const nextIndex = allTokens.length - tokens.length;
      let template: Template | undefined;
      try {
        template = parser.parseToken(token, tokens);
        const printed = String(await toPromise(liquid.renderer.renderTemplates([template], scope)));
        length += printed.length;
        if (length > LIMITS.textBytes) throw pastLimit(context.post.path, line);
        const text = showShortcodes(printed).replaceAll(BRACE, '{');
        replacements.push({ start: token.begin, end: tokens[0]?.begin ?? source.text.length, text });
      } catch (error) {
        report(error);

        if (template) continue;
        // A block that fails to parse has used up tokens that are not its own.
        tokens = allTokens.slice(nextIndex);
        brokenTags++;
        if (brokenTags > LIQUID_LIMITS.brokenTags) break;
      }
    }
    return source.replace(replacements);
  }

  /** Undefined for a text with too many unfinished tags to be Liquid at all. */
  #tokenize(text: string, report: (error: unknown) => void): TopLevelToken[] | undefined {
    const { options } = this.#liquid;
    let input = hideShortcodes(text);
    for (let attempt = 0; attempt <= LIQUID_LIMITS.brokenTags; attempt++) {
      try {
        return new Tokenizer(input, options.operators).readTopLevelTokens(options);
      } catch (error) {
        report(error);
        const { begin } = (error as LiquidError).token;
        const start = Math.max(input.lastIndexOf('{{', begin), input.lastIndexOf('{%', begin));
        if (start === -1) break;
        input = input.slice(0, start) + BRACE + input.slice(start + 1);
      }
    }
    return undefined;
  }
}

function pastLimit(file: string, line: number): TalcError {
  const message = 'its Liquid is past the limit on time, memory or size';
  return new TalcError({ file, line, message, remedy: 'Look for a loop that does too much.' });
}

function explain(error: LiquidError, place: Pick<Problem, 'file' | 'line'>): Problem[] {
  if (error.originalError instanceof TalcError) return error.originalError.problems;
  const reason = showShortcodes(error.message.replace(/(, file:[^\n]*)?, line:\d+, col:\d+$/, '')).slice(
    0,
    200,
  );
  return [
    {
      ...place,
      message: `this Liquid stays as typed: ${reason}`,
      remedy: 'Correct it, or put it between {% raw %} and {% endraw %}.',
    },
  ];
}
