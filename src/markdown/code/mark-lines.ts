import { readHtml } from '../../html/read-html.js';
import type { LineRange } from './read-fence-info.js';

/** Puts lines of highlighted code in `<mark>`. A colour that spans lines is closed at each edge and opened again. */
export function markLines(html: string, ranges: LineRange[]): string {
  const openTags: string[] = [];
  const lines = html.split('\n').map((line, index, all) => {
    const reopenedBefore = openTags.join('');
    const closedBefore = '</span>'.repeat(openTags.length);
    readHtml(line, {
      open: ({ start, end }) => openTags.push(line.slice(start, end)),
      close: () => openTags.pop(),
    });
    const isMarked = ranges.some(([first, last]) => index + 1 >= first && index + 1 <= last);
    // What follows the last line end is no line.
    if (!isMarked || index === all.length - 1) return line;
    const closed = '</span>'.repeat(openTags.length);
    return `${closedBefore}<mark>${reopenedBefore}${line}${closed}</mark>${openTags.join('')}`;
  });
  return lines.join('\n');
}
