import { LIMITS } from '../diagnostics/limits.js';
import { nearest } from '../diagnostics/nearest.js';
import { problemsOf, TalcError } from '../diagnostics/problem.js';
import { tooLarge } from '../fs/read-text.js';
import { applyEdits, readHtml, type Edit } from '../html/read-html.js';
import { BUILT_IN } from './built-in.js';
import type { PostContext } from './context.js';
import { MASK, maskCode } from './mask-code.js';
import { findTags, pairTags, type OpeningTag, type Tag } from './parse-shortcodes.js';
import type { ShortcodeLibrary } from './shortcode-library.js';
import type { Output } from './shortcode.js';
import type { Replacement, SourceText } from './source-text.js';
import { surroundingsOf, trimBody } from './surroundings.js';
import { writeOutput } from './write-output.js';

export interface ShortcodeSyntax {
  library: ShortcodeLibrary;
  /** The default finds `{{< name >}}` and `{{% name %}}`, outside code. */
  findTags?: (text: string) => Tag[];
}

/** Replaces each shortcode with Markdown or HTML. One that is unknown or wrong is reported, and stays as typed. */
export function expandShortcodes(
  source: SourceText,
  context: PostContext,
  syntax: ShortcodeSyntax,
): Promise<SourceText> {
  return new Expansion(source, context, { findTags, ...syntax }, 0).run();
}

/** The expansion of a post's text, or of one shortcode's body. */
class Expansion {
  #masked = '';

  constructor(
    private readonly source: SourceText,
    private readonly context: PostContext,
    private readonly syntax: Required<ShortcodeSyntax>,
    private readonly depth: number,
  ) {}

  async run(): Promise<SourceText> {
    const { source, context } = this;
    const found = this.syntax.findTags(source.text);
    if (found.length === 0) return source;
    this.#masked = context.isMarkdown ? maskCode(source.text) : source.text;
    const withoutComments = maskComments(this.#masked);
    const tags = found.filter((tag) => {
      if (this.#isInCode(tag)) return tag.worksInCode;
      const followsBackslash = source.text[tag.start - 1] === '\\' && source.text[tag.start - 2] !== '\\';
      return withoutComments[tag.start] !== MASK && (tag.worksInCode || !followsBackslash);
    });
    const closers = pairTags(tags);
    const paired = new Set(closers.values());

    const replacements: Replacement[] = [];
    let length = source.text.length;
    for (const tag of tags) {
      if (tag.start < (replacements.at(-1)?.end ?? 0)) continue;
      const expanded = tag.kind === 'open' ? await this.#expandCall(tag, closers.get(tag)) : undefined;
      if (tag.kind === 'malformed' || (tag.kind === 'close' && !paired.has(tag))) this.#reportStray(tag);
      const replacement = expanded ?? this.#asText(tag);
      replacements.push(replacement);
      length += replacement.text.length - (replacement.end - replacement.start);
      if (length > LIMITS.textBytes) throw tooLarge(context.post.path);
    }
    return source.replace(replacements);
  }

  #isInCode(tag: Tag): boolean {
    return this.#masked[tag.start] === MASK;
  }

  /** Markdown would take `<name a="b">` for HTML and hide it, so a tag that stays is escaped. */
  #asText(tag: Tag): Replacement {
    const typed = tag.kind === 'escaped' ? tag.text : this.source.text.slice(tag.start, tag.end);
    const text = this.#isInCode(tag)
      ? typed
      : typed.replace(/[&<>"*_`[\]\\]/g, (character) => `&#${character.charCodeAt(0)};`);
    return { start: tag.start, end: tag.end, text };
  }

  #reportStray(tag: Extract<Tag, { kind: 'malformed' | 'close' }>): void {
    const line = this.source.lineAt(tag.start);
    const name = tag.name ?? 'end';
    this.context.warn(
      tag.kind === 'close'
        ? {
            line,
            message: `the closing tag of "${name}" closes nothing`,
            remedy: 'Remove it, or open the shortcode above.',
          }
        : {
            line,
            message: `the shortcode "${name}" is never finished`,
            remedy: 'Close each quote, and end it with >}}.',
          },
    );
  }

  async #expandCall(tag: OpeningTag, closer: Tag | undefined): Promise<Replacement | undefined> {
    const { source, syntax } = this;
    const line = source.lineAt(tag.start);
    const context: PostContext = {
      ...this.context,
      warn: (problem) => this.context.warn({ line, ...problem }),
    };
    const shortcode = syntax.library.find(tag.name);
    if (!shortcode) {
      context.warn(unknownShortcode(tag.name, syntax.library.folder));
      return undefined;
    }

    const span = { start: tag.start, end: (closer ?? tag).end };
    const around = surroundingsOf(source.text, span);
    const between = closer && source.slice(tag.end, closer.start);
    const body = between && trimBody(between, around);
    const given = body && unescapeTags(body.text, syntax.findTags(body.text));
    if (body && this.depth >= LIMITS.nesting) throw nestedTooDeep(context.post.path, line);

    let output: Output;
    try {
      const { name, args, mayPrintMarkdown } = tag;
      output = await shortcode({ name, ...args, mayPrintMarkdown, body: given }, context);
    } catch (error) {
      const problems = problemsOf(error);
      if (!problems) throw error;
      for (const problem of problems) context.error(problem.file ? problem : { ...problem, line });
      return undefined;
    }

    let expandedBody: Promise<SourceText> | undefined;
    const { text, lineNumbers } = await writeOutput(output, {
      context,
      around,
      line,
      isVerbatim: this.#isInCode(tag) || !context.isMarkdown,
      body: body && {
        given: given ?? '',
        expand: () => (expandedBody ??= new Expansion(body, this.context, syntax, this.depth + 1).run()),
        isOneLine: !between.text.includes('\n'),
        firstLine: body.lineAt(0),
      },
    });
    return { ...span, text, lineNumbers };
  }
}

/** A shortcode that an author has commented out is left alone: its output could end the comment. */
function maskComments(text: string): string {
  if (!text.includes('<!--')) return text;
  const edits: Edit[] = [];
  readHtml(text, {
    comment(_, span) {
      const isClosed = text.startsWith('<!--', span.start) && text.endsWith('-->', span.end);
      if (isClosed) edits.push({ ...span, text: MASK.repeat(span.end - span.start) });
    },
  });
  return applyEdits(text, edits);
}

function unescapeTags(text: string, tags: Tag[]): string {
  return applyEdits(
    text,
    tags.filter((tag) => tag.kind === 'escaped'),
  );
}

function unknownShortcode(name: string, folder: string): { message: string; remedy: string } {
  const near = nearest(name, BUILT_IN.keys()).find(
    (each) => each.length > 4 && Math.abs(each.length - name.length) < 2,
  );
  return {
    message: `the shortcode "${name}" is unknown, and stays as typed`,
    remedy: `Write ${folder}/${name}.html${near ? `, unless you meant "${near}"` : ''}.`,
  };
}

function nestedTooDeep(file: string, line: number): TalcError {
  const message = `shortcodes are nested deeper than the limit of ${LIMITS.nesting}`;
  return new TalcError({ file, line, message, remedy: 'Close some of them first.' });
}
