// Text and attributes, spelled as remark-html spells them.
import { normalizeUri } from 'micromark-util-sanitize-uri';

export type Attributes = Record<string, string | number | boolean | (string | number)[] | null | undefined>;

function toReference(character: string): string {
  return `&#x${character.charCodeAt(0).toString(16).toUpperCase()};`;
}

export function escapeText(text: string): string {
  return text.includes('&') || text.includes('<') ? text.replace(/[&<]/g, toReference) : text;
}

export function escapeAttribute(value: string): string {
  return /["&'`]/.test(value) ? value.replace(/["&'`]/g, toReference) : value;
}

export function encodeUrl(url: string): string {
  return /[^!#$&-;=?-Z_a-z~]/.test(url) ? normalizeUri(url) : url;
}

/** Takes the names and values of mdast's `hProperties`. Each attribute has a space before it. */
export function writeAttributes(attributes: Attributes): string {
  let html = '';
  for (const [key, value] of Object.entries(attributes)) {
    if (value === undefined || value === null || value === false) continue;
    const name = key === 'className' ? 'class' : key.replace(/^(data|aria)(?=[A-Z])/, '$1-').toLowerCase();
    html +=
      value === true
        ? ` ${name}`
        : ` ${name}="${escapeAttribute(Array.isArray(value) ? value.join(' ') : String(value))}"`;
  }
  return html;
}
