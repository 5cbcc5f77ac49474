import type { ProjectFiles } from '../fs/project-files.js';
import { readText, readTextBytes, toText, type Warn } from '../fs/read-text.js';
import { TalcError } from '../diagnostics/problem.js';
import { detectFormat } from './formats/detect-format.js';
import type { Entry } from './formats/format.js';
import { readSidecar } from './formats/sidecar.js';
import { canonicalKey } from './keys.js';
import type { Outline, Post, PostSource } from './post.js';
import { StoredProse } from './stored-prose.js';

/** A file's metadata and text, before anything is asked of them. */
export interface ParsedFile extends Pick<Post, 'prose' | 'metadata' | 'lines'> {
  /** Undefined when the file has no metadata. */
  entries?: Entry[];
}

/** An object made from this inherits no name, and unlike one made from null, V8 keeps it compact. */
const NOTHING = Object.create(null) as object;
const PROVIDED = new Set(['content', 'files', 'filename']);

/** `known` is the file's outline, if it is as it was when that was made. */
export function parseFile(
  files: ProjectFiles,
  source: Pick<PostSource, 'path' | 'metadataPath'>,
  warn: Warn,
  known?: Outline,
): ParsedFile {
  const unread = known && StoredProse.unread(known, source.path, () => readTextBytes(files, source.path));
  const { entries, prose } =
    unread && source.path === source.metadataPath ? withEntries(unread) : split(files, source, warn);
  const metadata = Object.create(NOTHING) as Post['metadata'];
  const lines: Post['lines'] = {};
  for (const { key, value, start } of entries ?? []) {
    if (PROVIDED.has(key)) continue;
    const canonical = canonicalKey(key);
    metadata[canonical] = metadata[key] = value;
    if (canonical !== '__proto__') lines[canonical] = start + 1;
  }
  return { prose, metadata, lines, entries };
}

function split(
  files: ProjectFiles,
  { path, metadataPath }: Pick<PostSource, 'path' | 'metadataPath'>,
  warn: Warn,
): Pick<ParsedFile, 'entries' | 'prose'> {
  const bytes = readTextBytes(files, path);
  if (!bytes) throw new TalcError({ file: path, message: 'does not exist', remedy: 'Check its path.' });
  const usual = path === metadataPath && StoredProse.of(bytes, path);
  if (usual) return withEntries(usual);
  const text = toText(bytes, path, warn);
  if (metadataPath !== path) {
    return {
      entries: readSidecar(readText(files, metadataPath, warn) ?? '', metadataPath),
      prose: { text, body: text },
    };
  }
  const { entries, body = text } = detectFormat(text, path) ?? {};
  return { entries, prose: { text, body } };
}

function withEntries(prose: StoredProse): Pick<ParsedFile, 'entries' | 'prose'> {
  return { entries: prose.outline.entries, prose };
}
