import type { Config } from '../config/config.js';

export type HeadingIdStyle = 'classic' | 'github' | 'templar';

const LABEL_KEYS = ['note', 'tip', 'important', 'warning', 'caution', 'footnotes', 'back'];

/** The titles of callouts, the hidden heading of footnotes, and the name of the link `back` from one. */
export type Labels = Partial<Record<string, string>>;

/** All that shapes a text's HTML, plugins aside. Plain data: it goes to worker threads and into cache keys. */
export interface MarkdownSettings {
  headingIds: HeadingIdStyle | 'none';
  /** The style of the ids that older links name. They work too. */
  oldHeadingIds?: HeadingIdStyle;
  /** Anchors on headings, and labels for assistive technology. */
  forTheme: boolean;
  highlight: boolean;
  math: boolean;
  macros?: Record<string, string>;
  /** As in kramdown, `$$x$$` within a line of text is set in that line. */
  kramdownMath?: boolean;
  alerts: boolean;
  wikilinks: boolean;
  cjk?: boolean;
  attributes?: boolean;
  figures?: boolean;
  players?: boolean;
  /** The language whose quotation marks to use. Unset leaves quotes, dashes and dots as typed. */
  typography?: string;
  /** English where unset. */
  labels?: Labels;
}

export interface MarkdownJob {
  text: string;
  settings: MarkdownSettings;
  /** For errors, and for plugins. */
  file: string;
}

/** CommonMark with GFM, and nothing more. */
export const PLAIN_SETTINGS: MarkdownSettings = {
  headingIds: 'none',
  forTheme: false,
  highlight: false,
  math: false,
  alerts: false,
  wikilinks: false,
};

/** What depends on the post, besides its language. */
export interface PostOptions {
  wikilinks?: boolean;
  /** Its metadata is in Templar's format. */
  isTemplar?: boolean;
  /** False for a post that opts out. */
  typography?: boolean;
  /** The theme's words in its language. */
  labels?: Labels;
}

export function settingsFor(
  config: Config,
  lang: string | undefined,
  post: PostOptions = {},
): MarkdownSettings {
  const { highlight, math, macros, alerts, cjk, attributes, figures, typography } = config.markdown;
  const forTheme = config.theme !== undefined;
  const siteIds = config.slugs === 'classic' ? 'classic' : 'github';
  const publisherIds = config.slugs === 'publisher' ? 'classic' : undefined;
  return {
    headingIds: post.isTemplar ? 'templar' : siteIds,
    oldHeadingIds: post.isTemplar ? siteIds : publisherIds,
    forTheme,
    highlight,
    math,
    macros,
    kramdownMath: config.dialect === 'jekyll',
    alerts,
    wikilinks: post.wikilinks ?? config.links ?? false,
    cjk,
    attributes,
    figures,
    players: forTheme || config.images.resize || !config.images.keepMetadata,
    typography: typography && post.typography !== false ? (lang ?? config.site.language ?? 'en') : undefined,
    labels: post.labels && Object.fromEntries(LABEL_KEYS.map((key) => [key, post.labels?.[key]])),
  };
}
