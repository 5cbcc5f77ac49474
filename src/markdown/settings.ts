/** All that shapes a text's HTML, plugins aside. Plain data: it goes to worker threads and into cache keys. */
export interface MarkdownSettings {
  headingIds: 'classic' | 'github' | 'none';
  headingAnchors: boolean;
  highlight: boolean;
  math: boolean;
  alerts: boolean;
  wikilinks: boolean;
}

export interface MarkdownJob {
  text: string;
  settings: MarkdownSettings;
  /** For errors, and for plugins. */
  file: string;
}

declare module 'mdast' {
  interface HeadingData {
    /** The heading's Markdown, from which the original Talc made its id. */
    source?: string;
    hProperties?: Record<string, unknown>;
  }
}
