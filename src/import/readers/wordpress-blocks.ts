import { Parser } from 'htmlparser2';
import { escapeHtml } from '../../html/escape-html.js';
import { IMPORT_LIMITS } from '../limits.js';
import { asRecord, asText, parseEmbeddedJson } from '../source/json.js';

/** Blocks with no HTML whose absence loses nothing. */
const HARMLESS =
  /^(footnotes|shortcode|html|spacer|nextpage|more|jetpack\/(paywall|subscriptions|like|sharing-button))$/;
const MAX_REUSE_DEPTH = 4;

/**
 * The block editor keeps some of a post in comments. This puts it into the HTML: a reusable block's text, a code
 * block's language and an embed's address. A block that the server drew for each visit is a loss.
 */
export function expandBlocks(
  html: string,
  reusable: Map<string, string>,
  losses: string[],
  depth = 0,
): string {
  if (!html.includes('<!-- wp:')) return html;
  let result = '';
  let taken = 0;
  const drawnByServer = new Set<string>();

  function replacementFor(comment: string): string | undefined {
    const [, name, json = '{}', isEmpty] = /^wp:([\w/-]+)\s*(\{.*\})?\s*(\/)?$/s.exec(comment.trim()) ?? [];
    if (name === undefined) return undefined;
    const settings = asRecord(parseEmbeddedJson(json));
    if (!isEmpty) {
      const language = /code/.test(name) && asText(settings.language);
      return language ? `<meta data-code-language="${escapeHtml(language)}">` : undefined;
    }
    const reused = name === 'block' ? reusable.get(asText(settings.ref)) : undefined;
    if (reused !== undefined && depth < MAX_REUSE_DEPTH && result.length < IMPORT_LIMITS.postBytes)
      return expandBlocks(reused, reusable, losses, depth + 1);
    if (/embed/.test(name) && settings.url) return `<p>${escapeHtml(asText(settings.url))}</p>`;
    if (!HARMLESS.test(name)) drawnByServer.add(name);
    return undefined;
  }

  const parser = new Parser({
    oncomment(comment) {
      const replacement = replacementFor(comment);
      if (replacement === undefined) return;
      result += html.slice(taken, parser.startIndex) + replacement;
      taken = parser.endIndex + 1;
    },
  });
  parser.end(html);
  if (drawnByServer.size > 0)
    losses.push(`blocks that WordPress draws on its server: ${[...drawnByServer].join(', ')}`);
  return result + html.slice(taken);
}
