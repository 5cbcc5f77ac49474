const MIB = 1024 * 1024;

/** Far above real use; docs/posts.md states them. */
export const LIMITS = {
  /** A post, template or included file, and a post once its includes are expanded. */
  textBytes: 5 * MIB,
  metadataCharacters: 256 * 1024,
  /** Values in one metadata key, once YAML aliases are expanded. */
  metadataValues: 10_000,
  yamlAliases: 100,
  /** Depth of metadata, Markdown containers, blocks, includes and template directives. */
  nesting: 64,
  /** Includes expanded for one post, and imports for one template. */
  includes: 1_000,
  paragraphMarkers: 4_000,
  /** The empty cells that fill up the short rows of one text's tables. */
  missingCells: 100_000,
  /** The URLs and titles of one text's reference links, counted at each use. */
  repeatedCharacters: 32 * MIB,
  pageCharacters: 128 * MIB,
  /** Turns of all the loops of one page. */
  loopTurns: 5_000_000,
} as const;
