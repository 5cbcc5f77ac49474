import type { PostContext, SiteContext } from '../../../shortcodes/context.js';
import { expandShortcodes } from '../../../shortcodes/expand-shortcodes.js';
import { ShortcodeLibrary } from '../../../shortcodes/shortcode-library.js';
import { SourceText } from '../../../shortcodes/source-text.js';
import type { Syntax } from '../../../shortcodes/syntax.js';
import { isMarkdown } from '../../../content/find-sources.js';
import { replaceAttributeLists } from './attribute-lists.js';
import { adaptHtmlBlocks } from './html-blocks.js';
import { JekyllLiquid } from './liquid.js';
import { LiquidVariables } from './liquid-variables.js';

/** Jekyll runs Liquid over a post's whole text, code too, and then kramdown. */
export function createSyntax(site: SiteContext): Syntax {
  const library = new ShortcodeLibrary(site);
  const liquid = new JekyllLiquid(site, library);
  const { markdown = 'kramdown', kramdown } = site.toolConfig;
  const usesKramdown = typeof markdown !== 'string' || !/commonmark/i.test(markdown);
  const parsesBlockHtml =
    String((kramdown as Record<string, unknown> | null | undefined)?.parse_block_html) === 'true';

  async function expand(
    source: SourceText,
    context: PostContext,
    variables: LiquidVariables,
  ): Promise<SourceText> {
    const usesLiquid = context.post.metadata.render_with_liquid !== 'false' && /\{[{%]/.test(source.text);
    let result = usesLiquid ? await liquid.render(source, context, variables.of(context)) : source;
    if (usesKramdown && context.isMarkdown) {
      result = replaceAttributeLists(await adaptHtmlBlocks(result, context, parsesBlockHtml));
    }
    return expandShortcodes(result, context, { library });
  }

  // A page may print another post's content. That content sees no content in turn, so there is no cycle.
  const withoutContent = new LiquidVariables(site, () => Promise.resolve(''));
  const variables = new LiquidVariables(site, async (routed, text) => {
    // The post reports its own problems when its own page is made.
    const context = { ...routed, site, isMarkdown: isMarkdown(routed.post.path), warn() {}, error() {} };
    const expanded = await expand(SourceText.from(text), context, withoutContent);
    return context.isMarkdown ? site.renderMarkdown(expanded.text, routed.post.path) : expanded.text;
  });
  return {
    markers: ['{{', '{%', '{:', '<', '*[', '\n^'],
    expand: (source, context) => expand(source, context, variables),
  };
}
