import type { PostContext, SiteContext } from './context.js';
import { expandShortcodes } from './expand-shortcodes.js';
import { ShortcodeLibrary } from './shortcode-library.js';
import type { SourceText } from './source-text.js';

/** All that a post may hold beyond Markdown. A dialect adds its tool's tags to Talc's shortcodes. */
export interface Syntax {
  /** Matches each text that may have something to expand, so that the others are passed over quickly. */
  trigger: RegExp;
  /** Gives Markdown and HTML only. */
  expand(source: SourceText, context: PostContext): Promise<SourceText>;
}

export function createSyntax(site: SiteContext): Syntax {
  const library = new ShortcodeLibrary(site);
  return { trigger: /\{\{[<%]/, expand: (source, context) => expandShortcodes(source, context, { library }) };
}
