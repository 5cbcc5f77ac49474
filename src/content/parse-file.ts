import type { ProjectFiles } from '../fs/project-files.js';
import { readText, readTextBytes, toText, type Warn } from '../fs/read-text.js';
import { TalcError } from '../diagnostics/problem.js';
import { detectFormat } from './formats/detect-format.js';
import type { Field } from './formats/format.js';
import { readSidecar } from './formats/sidecar.js';
import { canonicalKey } from './keys.js';
import type { Post, PostSource } from './post.js';

/** A file's metadata and text, before anything is asked of them. */
export interface ParsedFile extends Pick<Post, 'prose' | 'format' | 'metadata' | 'lines'> {
  /** Undefined when the file has no metadata. */
  entries?: Field[];
}

type SplitFile = Pick<ParsedFile, 'entries' | 'prose' | 'format'>;

/** An object made from this inherits no name, and unlike one made from null, V8 keeps it compact. */
const NOTHING = Object.create(null) as object;
const PROVIDED = new Set(['content', 'files', 'filename']);

export function parseFile(
  files: ProjectFiles,
  source: Pick<PostSource, 'path' | 'metadataPath'>,
  warn: Warn,
  bytes = readTextBytes(files, source.path),
): ParsedFile {
  if (!bytes)
    throw new TalcError({ file: source.path, message: 'does not exist', remedy: 'Check its path.' });
  return toParsedFile(split(files, source, toText(bytes, source.path, warn, files.encoding), warn));
}

export function toParsedFile({ entries, prose, format }: SplitFile): ParsedFile {
  const metadata = Object.create(NOTHING) as Post['metadata'];
  const lines: Post['lines'] = {};
  for (const { key, value, start } of entries ?? []) {
    if (PROVIDED.has(key)) continue;
    const canonical = canonicalKey(key);
    metadata[canonical] = metadata[key] = value;
    if (canonical !== '__proto__') lines[canonical] = start + 1;
  }
  return { prose, format, metadata, lines, entries };
}

function split(
  files: ProjectFiles,
  { path, metadataPath }: Pick<PostSource, 'path' | 'metadataPath'>,
  text: string,
  warn: Warn,
): SplitFile {
  if (metadataPath !== path) {
    return {
      entries: readSidecar(readText(files, metadataPath, warn) ?? '', metadataPath),
      prose: { text, body: text },
    };
  }
  const { entries, body = text, format } = detectFormat(text, path) ?? {};
  return { entries, prose: { text, body }, format: format?.name };
}
