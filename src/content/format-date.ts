import { UTCDateMini } from '@date-fns/utc/date/mini';
import type { Locale } from 'date-fns';
import { format } from 'date-fns/format';
import { messageOf, TalcError } from '../diagnostics/problem.js';
import { wallClock, type PostDate } from './time-zone.js';

export type FormatDate = (date: PostDate, pattern: string) => string;

/** Formats through date-fns without ever asking the machine for its zone or locale. */
export async function dateFormatter(language = 'en'): Promise<FormatDate> {
  const locale = await loadLocale(language);
  return (date, pattern) => {
    if (NUMERIC.test(pattern)) return formatNumeric(date, pattern);
    // date-fns copies its argument through the constructor, so the offset has to live in the class.
    const wall = new (classAtOffset(date.offset))(wallClock(date));
    return format(wall, withTimestamps(pattern, date), { locale });
  };
}

const NUMERIC = /^(?:(?:yyyy|MM|dd|HH|mm|ss)(?:[-/:., ]+|$))+$/;
const FIELDS: Record<string, (wall: Date) => number> = {
  yyyy: (wall) => wall.getUTCFullYear(),
  MM: (wall) => wall.getUTCMonth() + 1,
  dd: (wall) => wall.getUTCDate(),
  HH: (wall) => wall.getUTCHours(),
  mm: (wall) => wall.getUTCMinutes(),
  ss: (wall) => wall.getUTCSeconds(),
};

const splitPatterns = new Map<string, string[]>();

/** The default format and its kin, which a large site prints thousands of times. */
function formatNumeric(date: PostDate, pattern: string): string {
  const wall = new Date(wallClock(date));
  const parts = splitPatterns.get(pattern) ?? pattern.split(/\b/);
  splitPatterns.set(pattern, parts);
  let text = '';
  for (const part of parts) text += String(FIELDS[part]?.(wall) ?? part).padStart(part.length, '0');
  return text;
}

const classes = new Map<number, new (wall: number) => Date>();

function classAtOffset(offset: number): new (wall: number) => Date {
  const known = classes.get(offset);
  if (known) return known;
  const made = class extends (UTCDateMini as new (wall: number) => Date) {
    override getTimezoneOffset(): number {
      return -Math.round(offset);
    }
  };
  classes.set(offset, made);
  return made;
}

/** `t` and `T` count from the real instant, not from the wall clock. */
function withTimestamps(pattern: string, { instant }: PostDate): string {
  return pattern.replace(/'[^']*'|t+|T+/g, (token) =>
    token.startsWith("'") ? token : String(token.startsWith('t') ? Math.floor(instant / 1000) : instant),
  );
}

async function loadLocale(language: string): Promise<Locale | undefined> {
  if (/^en(-us)?$/i.test(language)) return undefined;
  const { findLocale } = await import('./find-locale.js');
  return findLocale(language);
}

/** Throws an author's error unless date-fns takes the pattern. */
export function checkDateFormat(pattern: string, file: string | undefined, line?: number): void {
  if (NUMERIC.test(pattern)) return;
  try {
    const misleading = /Y+|D+/.exec(pattern.replace(/'[^']*'/g, ''))?.[0];
    if (misleading) throw new RangeError(`use ${misleading.toLowerCase()} in place of ${misleading}`);
    format(new Date(0), pattern);
  } catch (error) {
    const message = `"${pattern}" is not a date format: ${messageOf(error)}`;
    throw new TalcError({
      file,
      line,
      message,
      remedy: "Use date-fns letters, as in d MMMM yyyy, and put other words in 'quotes'.",
    });
  }
}
