import { remark } from 'remark';
import remarkGfm from 'remark-gfm';
import remarkHtml from 'remark-html';
import { escapeHtml } from '../../html/escape-html.js';
import { IMPORT_LIMITS } from '../limits.js';
import { asArray, asRecord, asRecords, asText, parseEmbeddedJson, type JsonRecord } from '../source/json.js';

/** The tag for each bit of a Lexical text's `format`, from the lowest. */
const TEXT_FORMATS = ['strong', 'em', 's', 'u', 'code', 'sub', 'sup', 'mark'];
const LEXICAL_TAGS: Record<string, string> = {
  paragraph: 'p',
  quote: 'blockquote',
  aside: 'blockquote',
  listitem: 'li',
};

/** HTML for a post that has only its editor's document, as files made by migration tools do. */
export function htmlOfEditorDocument(post: JsonRecord, losses: string[]): string {
  const source = asText(post.lexical) || asText(post.mobiledoc);
  if (source === '') return htmlOfMarkdown(asText(post.markdown));
  const document = asRecord(parseEmbeddedJson(source));
  if (document.root) return lexical(asRecord(document.root), losses, 0);
  if (document.sections) return mobiledoc(document, losses);
  losses.push('its text, which is damaged in the export');
  return '';
}

function htmlOfMarkdown(text: string): string {
  return text && String(remark().use(remarkGfm).use(remarkHtml, { sanitize: false }).processSync(text));
}

function wrap(tag: string, html: string, href?: unknown): string {
  const name = tag.replace(/\W/g, '') || 'div';
  return `<${name}${href ? ` href="${escapeHtml(asText(href))}"` : ''}>${html}</${name}>`;
}

function lexical(node: JsonRecord, losses: string[], depth: number): string {
  const type = asText(node.type).replace('extended-', '');
  if (depth > IMPORT_LIMITS.nesting) {
    losses.push('text that is nested too deeply');
    return '';
  }
  if (type === 'linebreak') return '<br>';
  if (typeof node.text === 'string' && !node.children) {
    const tags = TEXT_FORMATS.filter((_, bit) => Number(node.format) & (1 << bit));
    return tags.reduce((html, tag) => wrap(tag, html), escapeHtml(node.text));
  }
  if (!node.children) return card(type, node, losses);
  const inner = asRecords(node.children).map((child) => lexical(child, losses, depth + 1));
  if (type === 'link') return wrap('a', inner.join(''), node.url);
  return wrap(LEXICAL_TAGS[type] ?? asText(node.tag), inner.join(''));
}

function mobiledoc(document: JsonRecord, losses: string[]): string {
  const entry = (table: string, index: unknown): unknown[] =>
    asArray(asArray(document[table])[Number(index)]);

  function inline(markers: unknown): string {
    const open: string[] = [];
    const parts = asArray(markers).map((marker) => {
      const [kind, opened, closedCount, value] = asArray(marker);
      let html = '';
      for (const [name, attributes] of asArray(opened).map((index) => entry('markups', index))) {
        const tag = asText(name).replace(/\W/g, '');
        html += tag === 'a' ? `<a href="${escapeHtml(asText(asArray(attributes)[1]))}">` : `<${tag}>`;
        open.push(tag);
      }
      // Ghost's only atom is a line break.
      html += kind === 0 ? escapeHtml(asText(value)) : '<br>';
      for (let left = Number(closedCount); left > 0 && open.length > 0; left--) html += `</${open.pop()}>`;
      return html;
    });
    return parts.join('');
  }

  const sections = asArray(document.sections).map((section) => {
    const [kind, first, second] = asArray(section);
    if (kind === 1) return wrap(asText(first), inline(second));
    if (kind === 2) return card('image', { src: first }, losses);
    if (kind === 3)
      return wrap(
        asText(first),
        asArray(second)
          .map((item) => wrap('li', inline(item)))
          .join(''),
      );
    const [name, payload] = entry('cards', first);
    return card(asText(name), asRecord(payload), losses);
  });
  return sections.join('');
}

function card(name: string, data: JsonRecord, losses: string[]): string {
  const escaped = (value: unknown): string => escapeHtml(asText(value));
  const image = ({ src, alt }: JsonRecord): string => `<img src="${escaped(src)}" alt="${escaped(alt)}">`;
  const figure = (html: string, className = ''): string =>
    `<figure class="${className}">${html}<figcaption>${asText(data.caption)}</figcaption></figure>`;
  if (asRecord(asRecord(data.visibility).web).nonMember === false) {
    losses.push('a block for members only');
    return '';
  }
  switch (name) {
    case 'image':
      return figure(data.href ? wrap('a', image(data), data.href) : image(data));
    case 'gallery':
      return figure(asRecords(data.images).map(image).join(''), 'kg-gallery-card');
    case 'audio':
    case 'video':
      return figure(`<${name} src="${escaped(data.src)}"></${name}>`);
    case 'code':
    case 'codeblock':
      return figure(
        `<pre><code class="language-${escaped(data.language)}">${escaped(data.code)}</code></pre>`,
      );
    case 'markdown':
    case 'card-markdown':
      return htmlOfMarkdown(asText(data.markdown));
    case 'html':
    case 'embed':
      return figure(asText(data.html));
    case 'hr':
    case 'horizontalrule':
      return '<hr>';
    case 'bookmark':
      return wrap('p', wrap('a', escaped(asRecord(data.metadata).title ?? data.url), data.url));
    case 'button':
      return wrap('p', wrap('a', escaped(data.buttonText), data.buttonUrl));
    case 'file':
      return wrap('p', wrap('a', escaped(data.fileTitle ?? data.fileName), data.src));
    case 'callout':
      return wrap('blockquote', `${escaped(data.calloutEmoji)} ${asText(data.calloutText)}`);
    case 'toggle':
      return wrap('details', wrap('summary', asText(data.heading)) + asText(data.content));
    case 'paywall':
    case 'signup':
    case 'email':
    case 'email-cta':
      return '';
    default:
      losses.push(`the "${name}" card`);
      return '';
  }
}
