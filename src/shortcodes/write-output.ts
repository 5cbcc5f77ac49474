import { escapeHtml } from '../html/escape-html.js';
import { renderInline, type PostContext } from './context.js';
import { protectHtml, protectText, shapeOf } from './protect-html.js';
import { markdownSlot, openTag, splitAtSlots, type Code, type Output } from './shortcode.js';
import { joinTexts, SourceText } from './source-text.js';
import { layOutBlocks, withPrefix, type Surroundings } from './surroundings.js';

/** A line that starts with a comment is raw HTML to its end, whatever else it holds and whatever follows it. */
const RAW_LINE = '<!---->';

/** The place that a shortcode's output takes. */
export interface Placement {
  context: PostContext;
  around: Surroundings;
  line: number;
  /** The output goes into code or into an HTML file, where Markdown will not read it. */
  isVerbatim: boolean;
  body?: {
    /** As the shortcode was given it. */
    given: string;
    /** With the shortcodes in it expanded. */
    expand(): Promise<SourceText>;
    isOneLine: boolean;
    firstLine: number;
  };
}

/** The Markdown that makes a shortcode's output appear in the page. */
export async function writeOutput(output: Output, placement: Placement): Promise<SourceText> {
  const { around, line, isVerbatim, context, body } = placement;
  switch (output.kind) {
    case 'text':
      if (!context.isMarkdown) return onLine(escapeHtml(output.text), line);
      return onLine(isVerbatim ? output.text : protectText(output.text), line);
    case 'code':
      return writeCode(output, around, body?.firstLine ?? line, context.isMarkdown);
    case 'markdown': {
      const text = joinTexts(await fillSlots(output.markdown, placement));
      if (context.isMarkdown) return withPrefix(text, around);
      return onLine(await renderInline(text.text, context), line);
    }
    case 'html':
      if (isVerbatim) return joinTexts(await fillSlots(await renderSlots(output.html, placement), placement));
      return writeHtml(output.html, output.splitsBody ?? false, placement);
  }
}

function onLine(text: string, line: number): SourceText {
  return new SourceText(
    text,
    text.split('\n').map(() => line),
  );
}

/** The pieces of a text, with the Markdown of each slot in its place. */
async function fillSlots(text: string, { body, line }: Placement): Promise<SourceText[]> {
  const pieces: SourceText[] = [];
  for (const [index, part] of splitAtSlots(text).entries()) {
    pieces.push(index % 2 === 1 && part === body?.given ? await body.expand() : onLine(part, line));
  }
  return pieces;
}

/** Renders each slot but the body's, which stays a slot unless `withBody` is set. */
async function renderSlots(html: string, { body, context }: Placement, withBody = false): Promise<string> {
  let result = '';
  for (const [index, part] of splitAtSlots(html).entries()) {
    if (index % 2 === 0 || part === '') result += part;
    else if (part !== body?.given) result += await renderInline(part, context);
    else result += withBody ? await renderInline((await body.expand()).text, context) : markdownSlot(part);
  }
  return result;
}

/** A body stays in the post's Markdown wherever it can, so that its footnotes, headings and lines are the post's. */
async function writeHtml(printed: string, splitsBody: boolean, placement: Placement): Promise<SourceText> {
  const { around, body, line } = placement;
  const { startsWithBlockTag, isOneTag, hasScriptOrStyle } = shapeOf(printed);
  const hasBlockBody =
    body !== undefined && (!body.isOneLine || splitsBody) && splitAtSlots(printed).length > 1;
  const isBlock = around.startsLine && (startsWithBlockTag || (isOneTag && around.followsBlankLine));

  if (!isBlock && !hasBlockBody && !hasScriptOrStyle) {
    const html = protectHtml(await renderSlots(printed, placement), 'inline');
    return joinTexts(await fillSlots(html, placement));
  }

  const html = protectHtml(await renderSlots(printed, placement, !hasBlockBody), 'block');
  if (!hasBlockBody && !hasScriptOrStyle) {
    // A blank line would end the HTML too, but also a list, or an author's own HTML around the shortcode.
    if (around.endsLine) return onLine(around.precedesBlankLine ? html : RAW_LINE + html, line);
    return withPrefix(onLine(`${RAW_LINE}${html}\n`, line), around);
  }

  const blocks = (await fillSlots(html, placement)).flatMap((piece, index) => {
    if (index % 2 === 0) return [onLine(asHtmlBlock(piece.text.trim()), line)];
    return splitsBody ? piece.lines.map((each) => SourceText.fromLines([each])) : [piece];
  });
  const separated = blocks
    .filter(({ text }) => text.trim() !== '')
    .flatMap((block, index) => (index === 0 ? [block] : [onLine('\n\n', line), block]));
  return layOutBlocks(joinTexts(separated), around);
}

function asHtmlBlock(html: string): string {
  const { startsWithBlockTag, isOneTag } = shapeOf(html);
  return html === '' || startsWithBlockTag || isOneTag ? html : RAW_LINE + html;
}

/** A fenced block or a code span; in an HTML file, the elements that those become. */
export function writeCode(
  { code, language, markedLines, isInline }: Code,
  around: Surroundings,
  firstLine: number,
  isMarkdown: boolean,
): SourceText {
  const name = /^[\w#+.-]*/.exec(language)?.[0] ?? '';
  if (!isMarkdown) {
    const element = `${openTag('code', { class: name ? `language-${name}` : undefined })}${escapeHtml(code)}</code>`;
    return SourceText.from(isInline ? element : `<pre>${element}</pre>`, firstLine);
  }
  const longestRun = (code.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
  const fence = '`'.repeat(Math.max(isInline ? 1 : 3, longestRun + 1));
  if (isInline) return onLine(`${fence} ${code.trim().replaceAll('\n', ' ')} ${fence}`, firstLine);
  const info = markedLines ? `${name || 'text'} {${markedLines}}` : name;
  return layOutBlocks(
    SourceText.from(`${fence}${info}\n${code}\n${fence}`, Math.max(1, firstLine - 1)),
    around,
  );
}
