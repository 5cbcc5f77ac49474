export const MIB = 1024 * 1024;

/** Far above real use; docs/import.md states them. */
export const IMPORT_LIMITS = {
  /** One XML, JSON or CSV file. */
  documentBytes: 500 * MIB,
  /** All the text that is read from one export. */
  textBytes: 1024 * MIB,
  files: 500_000,
  /** How much larger than its packed form a large file in a zip may be. */
  zipRatio: 200,
  /** The HTML of one post, with any images that are written into it. */
  postBytes: 20 * MIB,
  /** Depth of XML and HTML elements. */
  nesting: 200,
  /** One image or other media file, unless --max-size says otherwise. GitHub warns of larger files. */
  mediaBytes: 50 * MIB,
} as const;
