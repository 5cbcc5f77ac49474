import { escapeHtml } from '../../html/escape-html.js';
import { plainText } from '../../markdown/plain-text.js';

export interface Heading {
  level: number;
  /** As it stands in the HTML, already escaped. */
  id: string;
  text: string;
}

/** The headings of the top `levels` levels that a post uses. */
export function findHeadings(html: string, levels = 2): Heading[] {
  const all = [...html.matchAll(/<h([1-6]) id="([^"]+)">([^]*?)(?:<\/h\1>|$)/g)]
    .map(([, level, id = '', inner = '']) => ({ level: Number(level), id, text: plainText(inner) }))
    .filter(({ text }) => text !== '');
  const top = all.reduce((least, { level }) => Math.min(least, level), 6);
  return all.filter(({ level }) => level < top + levels);
}

export function tableOfContents(headings: Heading[]): string {
  const sections: [Heading, Heading[]][] = [];
  for (const heading of headings) {
    const last = sections.at(-1);
    if (last && heading.level > last[0].level) last[1].push(heading);
    else sections.push([heading, []]);
  }
  const items = sections.map(
    ([{ id, text }, inner]) => `<li><a href="#${id}">${escapeHtml(text)}</a>${tableOfContents(inner)}</li>`,
  );
  return items.length > 0 ? `<ol>${items.join('')}</ol>` : '';
}
