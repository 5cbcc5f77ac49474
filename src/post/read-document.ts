import type { ProjectFiles } from '../files/project-files.js';
import { readText, type Warn } from '../files/read-text.js';
import { TalcError } from '../report/problem.js';
import { detectForm } from './forms/detect-form.js';
import type { Entry } from './forms/form.js';
import { readSidecar } from './forms/sidecar.js';
import { canonicalKey } from './keys.js';
import type { Post, PostSource } from './post.js';

/** A file's metadata and body, before anything is asked of them. */
export interface Document extends Pick<Post, 'text' | 'body' | 'metadata' | 'lines'> {
  /** Undefined when the file has no metadata. */
  entries?: Entry[];
}

const PROVIDED = new Set(['content', 'files', 'filename']);

export function readDocument(
  files: ProjectFiles,
  { path, metadataPath }: Pick<PostSource, 'path' | 'metadataPath'>,
  warn: Warn,
): Document {
  const text = readText(files, path, warn);
  if (text === undefined)
    throw new TalcError({ file: path, message: 'does not exist', remedy: 'Check its path.' });
  const { entries, body = text } =
    metadataPath === path
      ? (detectForm(text, path) ?? {})
      : { entries: readSidecar(readText(files, metadataPath, warn) ?? '', metadataPath) };

  const metadata = Object.create(null) as Post['metadata'];
  const lines = new Map<string, number>();
  for (const { key, value, start } of entries ?? []) {
    if (PROVIDED.has(key)) continue;
    const canonical = canonicalKey(key);
    metadata[canonical] = metadata[key] = value;
    lines.set(canonical, start + 1);
  }
  return { text, body, metadata, lines, entries };
}
