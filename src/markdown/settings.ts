/** All that shapes a text's HTML, plugins aside. Plain data: it goes to worker threads and into cache keys. */
export interface MarkdownSettings {
  headingIds: 'classic' | 'github' | 'none';
  /** Anchors on headings, and labels for assistive technology. */
  forTheme: boolean;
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

/** A job whose text is UTF-8, with any line ends. */
export interface EncodedJob extends Omit<MarkdownJob, 'text'> {
  bytes: Uint8Array;
}

declare module 'mdast' {
  interface HeadingData {
    /** The heading's Markdown, from which the original Talc made its id. */
    source?: string;
    hProperties?: Record<string, unknown>;
  }
}
