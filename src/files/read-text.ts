import { LIMITS } from '../report/limits.js';
import { lineAt, TalcError, type Problem } from '../report/problem.js';
import { decode } from './encoding.js';
import type { ProjectFiles } from './project-files.js';

export type Warn = (problem: Problem) => void;

/** A file's text with LF line ends, however it was saved; undefined when there is no such file. */
export function readText(files: ProjectFiles, file: string, warn: Warn): string | undefined {
  if ((files.size(file) ?? 0) > LIMITS.textBytes) throw tooLarge(file);
  const bytes = files.read(file);
  if (!bytes) return undefined;
  const { text, encoding } = decode(bytes, file);
  const clean = withLineFeeds(text);
  if (encoding === 'windows-1252') {
    warn({
      file,
      line: lineAt(clean, clean.search(/[\x80-\uffff]/)),
      message: 'is not UTF-8, and was read as Windows-1252',
      remedy: 'If letters look wrong, save the file as UTF-8.',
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
