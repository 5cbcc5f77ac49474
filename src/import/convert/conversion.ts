import type { Element, ElementContent } from 'hast';
import type { Config } from '../../config/config.js';
import { settingsFor } from '../../markdown/settings.js';

/** The syntax that the site has turned on. Whatever is off is written as HTML. */
export interface Syntax {
  shortcodes: boolean;
  figures: boolean;
  attributes: boolean;
  players: boolean;
  /** Whether `$` needs an escape. */
  math: boolean;
  /** Whether the post's formulas are written as math, and not as code. */
  formulas: boolean;
  /** Whether headings get GitHub's ids, so that an old id of that form need not be written. */
  githubHeadingIds: boolean;
  /** Whether a dialect expands its tags inside code too. */
  tagsInCode: boolean;
}

export function syntaxOf(config: Config): Syntax {
  const {
    figures = false,
    attributes = false,
    players = false,
    math,
    headingIds,
  } = settingsFor(config, undefined);
  return {
    shortcodes: config.shortcodes !== undefined,
    figures,
    attributes,
    players,
    math,
    formulas: math,
    githubHeadingIds: headingIds === 'github',
    tagsInCode: config.dialect !== undefined,
  };
}

/** What the steps of one post's conversion share. */
export interface Conversion {
  syntax: Syntax;
  /** The fragments that any post of the export links to. Other ids are dropped, but for those of headings. */
  linkedIds: Set<string>;
  losses: Set<string>;
}

/** Rewrites one of a platform's own constructs, found by its class, as ordinary HTML. */
export type Rules = Record<string, (node: Element, conversion: Conversion) => ElementContent[] | undefined>;
