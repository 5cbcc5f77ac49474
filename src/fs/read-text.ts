import { LIMITS } from '../diagnostics/limits.js';
import { lineAt, TalcError, type Problem } from '../diagnostics/problem.js';
import { WESTERN } from './code-pages.js';
import { decode, encodingName, isUnicode, withStrayBytes } from './encoding.js';
import type { ProjectFiles } from './project-files.js';

export type Warn = (problem: Problem) => void;

/** A file's text with LF line ends, however it was saved; undefined when there is no such file. */
export function readText(files: ProjectFiles, file: string, warn: Warn): string | undefined {
  const bytes = readTextBytes(files, file);
  return bytes && toText(bytes, file, warn, files.encoding);
}

/** The bytes of a text file, unless there are more than the limit. */
export function readTextBytes(files: ProjectFiles, file: string): Buffer | undefined {
  if ((files.size(file) ?? 0) > LIMITS.textBytes) throw tooLarge(file);
  return files.read(file);
}

export function toText(bytes: Buffer, file: string, warn: Warn, codePage?: string): string {
  const { text, encoding } = decode(bytes, file, codePage);
  const clean = withLineFeeds(encoding === WESTERN ? (withStrayBytes(bytes) ?? text) : text);
  if (!isUnicode(encoding) && codePage === undefined) {
    warn({
      file,
      line: lineAt(clean, clean.search(/[\x80-\uffff]/)),
      message: `is not UTF-8, and was read as ${encodingName(encoding)}`,
      remedy:
        'If letters look wrong, save the file as UTF-8, or name its encoding with "encoding" in the config.',
    });
  }
  return clean;
}

export function withLineFeeds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

export function tooLarge(file: string): TalcError {
  return new TalcError({
    file,
    line: 1,
    message: `is larger than the limit of ${LIMITS.textBytes / 1024 / 1024} MiB`,
    remedy: 'Split it up, and keep images in files of their own.',
  });
}
