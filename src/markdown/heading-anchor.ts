// The theme's empty link beside a heading.
import { escapeHtml } from '../html/escape-html.js';

const BEFORE_ID = '<a class="anchor" href="#';
const AFTER_ID = '" aria-hidden="true" tabindex="-1"></a>';

export function headingAnchor(id: string): string {
  return BEFORE_ID + escapeHtml(id) + AFTER_ID;
}

/** Takes out exactly what `headingAnchor` wrote, so the HTML around it needs no reading. */
export function withoutHeadingAnchors(html: string): string {
  const [first = '', ...parts] = html.split(BEFORE_ID);
  const rests = parts.map((part) => {
    const idEnd = part.indexOf('"');
    return part.startsWith(AFTER_ID, idEnd) ? part.slice(idEnd + AFTER_ID.length) : BEFORE_ID + part;
  });
  return first + rests.join('');
}
