import type { UserConfig } from '../config/config.js';
import { isLanguageTag } from '../config/schema.js';
import type { Problem } from '../diagnostics/problem.js';
import type { ProjectFiles } from '../fs/project-files.js';
import { readText } from '../fs/read-text.js';
import { asText } from './values.js';

/** Another tool's site, as `talc init` finds it. */
export interface OldSite {
  /** The tool's name, for the report. */
  tool: string;
  /** The Talc config that gives the same addresses. */
  config: UserConfig;
  /** What of the old config Talc does not follow. */
  notes: Problem[];
}

/** The site's address: the config's, or else the domain in a `CNAME` file. Undefined if neither makes one. */
export function siteUrl(
  files: ProjectFiles,
  written: unknown,
  cnameFile: string,
  subPath = '',
): string | undefined {
  const domain = asText(readText(files, cnameFile, () => {}))?.split(/\s/)[0];
  const candidates = [asText(written), domain].map((url) =>
    url && !/^https?:\/\/|^\/(?!\/)/i.test(url) ? `https://${url.replace(/^\/\//, '')}` : url,
  );
  const url = candidates.find((each) => each && URL.canParse(each) && new URL(each).hostname !== 'localhost');
  return url && [url.replace(/\/+$/, ''), subPath.replace(/^\/+|\/+$/g, '')].filter(Boolean).join('/');
}

/** `en_US` as `en-US`; undefined for what is no language tag. */
export function languageTag(written: unknown): string | undefined {
  const tag = asText(written)?.replace(/\..*/, '').replaceAll('_', '-');
  // Of a made-up tag such as `no-nns`, the language still holds.
  return [tag, tag?.split('-')[0]].find((each) => each && isLanguageTag(each));
}

/** The zone if it is one that Talc knows, or else a note. */
export function knownTimeZone(
  written: unknown,
  file: string | undefined,
  notes: Problem[],
): string | undefined {
  const timeZone = asText(written);
  if (timeZone === undefined) return undefined;
  try {
    new Intl.DateTimeFormat('en-US', { timeZone });
    return timeZone;
  } catch {
    notes.push({
      file,
      message: `the time zone "${timeZone}" is unknown, so dates are read in UTC`,
      remedy: "Set timeZone in talc.config.js to a name such as 'Europe/Oslo'.",
    });
    return undefined;
  }
}
