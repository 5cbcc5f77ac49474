import { escapeHtml } from '../../html/escape-html.js';
import type { Heading } from '../../html/scan-html.js';

/** The headings of the top two levels that a post uses. */
export function mainHeadings(all: Heading[]): Heading[] {
  const top = all.reduce((least, { level }) => Math.min(least, level), 6);
  return all.filter(({ level }) => level < top + 2);
}

export function tableOfContents(headings: Heading[], list: 'ol' | 'ul' = 'ol'): string {
  const sections: [Heading, Heading[]][] = [];
  for (const heading of headings) {
    const last = sections.at(-1);
    if (last && heading.level > last[0].level) last[1].push(heading);
    else sections.push([heading, []]);
  }
  const items = sections.map(
    ([{ id, text }, inner]) =>
      `<li><a href="#${escapeHtml(id)}">${escapeHtml(text)}</a>${tableOfContents(inner, list)}</li>`,
  );
  return items.length > 0 ? `<${list}>${items.join('')}</${list}>` : '';
}
