import { readHtml } from '../../../html/read-html.js';
import { maskCode } from '../../../shortcodes/mask-code.js';
import { isBlockTag, shapeOf } from '../../../shortcodes/protect-html.js';
import type { Replacement, SourceText } from '../../../shortcodes/source-text.js';

/** HTML elements that people put on a line of their own, though CommonMark does not count them as blocks. */
const OTHER_HTML_TAGS = new Set(
  'a audio b br button canvas code em i img label noscript object picture select small span strong svg video'.split(
    ' ',
  ),
);

/**
 * Templar's authors invent tags, such as `<good>`, for their rules to replace, and Templar reads the lines
 * between them as Markdown. CommonMark does that only with blank lines around each tag, which this adds.
 */
export function separateCustomTags(source: SourceText): SourceText {
  const lines = maskCode(source.text).split('\n');
  const replacements: Replacement[] = [];
  let start = 0;
  let isInHtmlBlock = false;
  for (const [index, line] of lines.entries()) {
    const text = line.trim();
    const end = start + line.length;
    if (text === '') isInHtmlBlock = false;
    else if (text.startsWith('<') && !isInHtmlBlock) {
      isInHtmlBlock = shapeOf(text).startsWithBlockTag;
      if (isCustomTag(text)) {
        const before = lines[index - 1]?.trim() ? '\n' : '';
        const after = lines[index + 1]?.trim() ? '\n' : '';
        replacements.push({ start, end, text: before + source.text.slice(start, end) + after });
      }
    }
    start = end + 1;
  }
  return source.replace(replacements);
}

function isCustomTag(line: string): boolean {
  let name: string | undefined;
  readHtml(line, {
    open(tag) {
      name = tag.name;
    },
    close(closed) {
      name = closed;
    },
  });
  return name !== undefined && shapeOf(line).isOneTag && !isBlockTag(name) && !OTHER_HTML_TAGS.has(name);
}
