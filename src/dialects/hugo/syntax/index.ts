import type { SiteContext } from '../../../shortcodes/context.js';
import { expandShortcodes } from '../../../shortcodes/expand-shortcodes.js';
import { findTags, SHORTCODE_MARKERS, type Tag } from '../../../shortcodes/parse-shortcodes.js';
import { ShortcodeLibrary } from '../../../shortcodes/shortcode-library.js';
import type { Syntax } from '../../../shortcodes/syntax.js';

/** Hugo expands shortcodes in code too. */
export function createSyntax(site: SiteContext): Syntax {
  const syntax = {
    library: new ShortcodeLibrary(site),
    findTags: (text: string): Tag[] => findTags(text, true),
  };
  return {
    markers: SHORTCODE_MARKERS,
    expand: (source, context) => expandShortcodes(source, context, syntax),
  };
}
