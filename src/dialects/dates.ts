import { parseDate } from '../content/parse-date.js';
import { wallClock, wallText, type PostDate } from '../content/time-zone.js';
import { TalcError } from '../diagnostics/problem.js';
import { scalar } from './values.js';

/** The zone names that Ruby's and Go's date parsers know by heart, of those that posts really hold. */
const ZONE_OFFSETS: Record<string, string> = {
  EST: '-0500',
  EDT: '-0400',
  CST: '-0600',
  CDT: '-0500',
  MST: '-0700',
  MDT: '-0600',
  PST: '-0800',
  PDT: '-0700',
  CET: '+0100',
  CEST: '+0200',
  BST: '+0100',
  JST: '+0900',
};

/** A date from another tool's metadata, spelled so that Talc reads it. */
export function dateText(value: unknown): string | undefined {
  return scalar(value)
    ?.replace(/([+-]\d\d:?\d\d) \(?[A-Z]{3,5}\)?$/, '$1')
    .replace(/(?<=\d )[A-Z]{3,4}$/, (zone) => ZONE_OFFSETS[zone] ?? (/^(UTC|GMT)$/.test(zone) ? zone : ''))
    .replace(/^(\d{4}-\d\d-\d\d) ?([+-]\d\d:?\d\d|Z|UTC)$/, '$1 00:00 $2')
    .trim();
}

/** The date with the offset that it was written with. One without is in `timeZone`. Undefined if it is no date. */
export function readDate(value: unknown, timeZone = 'UTC'): PostDate | undefined {
  const text = dateText(value);
  try {
    return text ? parseDate(text, undefined, { key: 'date' }, timeZone) : undefined;
  } catch (error) {
    // The tools pass over such a value, and try the next key.
    if (error instanceof TalcError) return undefined;
    throw error;
  }
}

/** The first of the values that is a date. */
export function firstDateText(...values: unknown[]): string | undefined {
  return dateText(values.find((value) => readDate(value)));
}

export interface DateParts {
  year: string;
  month: string;
  day: string;
  hour: string;
  minute: string;
  second: string;
  monthName: string;
  weekdayName: string;
  /** 0 is Sunday. */
  weekday: number;
  dayOfYear: number;
  /** As ISO 8601 counts weeks. */
  week: number;
  weekYear: number;
}

const DAY = 86_400_000;
const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

export function dateParts(date: PostDate): DateParts {
  const [year = '', month = '', day = '', hour = '', minute = '', second = ''] =
    wallText(date).split(/[- :]/);
  const wall = new Date(wallClock(date));
  const weekday = wall.getUTCDay();
  const thursday = new Date(wall.getTime() + (4 - (weekday || 7)) * DAY);
  return {
    year,
    month,
    day,
    hour,
    minute,
    second,
    monthName: MONTHS[wall.getUTCMonth()] ?? '',
    weekdayName: WEEKDAYS[weekday] ?? '',
    weekday,
    dayOfYear: dayOfYear(wall),
    week: Math.ceil(dayOfYear(thursday) / 7),
    weekYear: thursday.getUTCFullYear(),
  };
}

function dayOfYear(date: Date): number {
  const newYear = new Date(date);
  newYear.setUTCMonth(0, 1);
  return Math.round((date.getTime() - newYear.getTime()) / DAY) + 1;
}
