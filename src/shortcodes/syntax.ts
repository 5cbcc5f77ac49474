import type { PostContext, SiteContext } from './context.js';
import { expandShortcodes } from './expand-shortcodes.js';
import { SHORTCODE_MARKERS } from './parse-shortcodes.js';
import { ShortcodeLibrary } from './shortcode-library.js';
import type { SourceText } from './source-text.js';

/** All that a post may hold beyond Markdown. A dialect adds its tool's tags to Talc's shortcodes. */
export interface Syntax {
  /** A text with none of these has nothing to expand, and is passed over unread. */
  markers: string[];
  /** Gives Markdown and HTML only. */
  expand(source: SourceText, context: PostContext): Promise<SourceText>;
}

export function createSyntax(site: SiteContext): Syntax {
  const library = new ShortcodeLibrary(site);
  return {
    markers: SHORTCODE_MARKERS,
    expand: (source, context) => expandShortcodes(source, context, { library }),
  };
}
