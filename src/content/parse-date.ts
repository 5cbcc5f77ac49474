import { TalcError } from '../diagnostics/problem.js';
import { atInstant, atOffset, atWallClock, type PostDate } from './time-zone.js';

const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
const TIME =
  /(?:t|,? (?:at )?)(\d{1,2})(?:[:.](\d\d)(?:[:.](\d\d)(?:[.,](\d+))?)?|(?= ?[ap]\.?m))(?: ?([ap])\.?m\.?)?(?: ?(z|utc|gmt)?(?:([+-])(\d{1,2}):?(\d\d)?)?)?$/;
/** As Talc writes a date. */
const USUAL = /^[12]\d{3}-\d\d-\d\d(?: (?:[01]\d|2[0-3]):\d\d:\d\d)?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;

type Day = [year: number, month: number, day: number];

/** Whose date it is, for the error. */
export interface DateOrigin {
  key: string;
  file?: string;
  line?: number;
}

/** Reads a date as people type it. One without an offset is wall-clock time in `timeZone`, or else `assumed`. */
export function parseDate(
  typed: string,
  timeZone: string | undefined,
  origin: DateOrigin,
  assumed = 'UTC',
): PostDate {
  const usual = USUAL.test(typed) ? Date.parse(`${typed.slice(0, 10)}T${typed.slice(11) || '00:00'}Z`) : NaN;
  // Date.parse takes 30 February for a day in March.
  if (new Date(usual).getUTCDate() === Number(typed.slice(8, 10)))
    return atWallClock(usual, timeZone ?? assumed);
  const refuse = (fault: string, remedy: string): TalcError =>
    new TalcError({
      file: origin.file,
      line: origin.line,
      message: `${origin.key} "${typed}" ${fault}`,
      remedy,
    });
  const text = typed
    .slice(0, 200)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/ #.*|^["'“‘]|["'”’]$/g, '')
    .replace(WEEKDAY, '')
    .trim();
  const wholeDays = readDays(text);
  const time = wholeDays.length > 0 ? null : TIME.exec(text);
  const [day, otherDay] = time ? readDays(text.slice(0, time.index)) : wholeDays;
  const sinceMidnight = time ? readTime(time) : 0;
  if (!day || sinceMidnight === undefined) {
    throw refuse('is not a date', 'Write it as 2024-03-09, 2024-03-09 14:30 or 2024-03-09T14:30:00+01:00.');
  }
  if (otherDay) {
    const spoken = ([, month, date]: Day): string => `${date} ${MONTHS[month - 1]}`;
    const iso = (option: Day): string => new Date(midnight(option)).toISOString().slice(0, 10);
    throw refuse(
      `could be ${spoken(day)} or ${spoken(otherDay)}`,
      `Write it as ${iso(day)} or ${iso(otherDay)}.`,
    );
  }

  const wall = midnight(day) + sinceMidnight;
  const [utc, sign, hours = 0, minutes = 0] = time?.slice(6) ?? [];
  if (!utc && !sign) return atWallClock(wall, timeZone ?? assumed);
  const date = atOffset(wall, (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) || 0);
  return timeZone ? atInstant(date.instant, timeZone) : date;
}

function readTime([, hours, minutes = '0', seconds = '0', fraction = '0', half, , , zoneHours]: string[]):
  number | undefined {
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  if (
    Number(hours) > (half ? 12 : 23) ||
    Number(minutes) > 59 ||
    Number(seconds) > 59 ||
    Number(zoneHours) > 14
  )
    return undefined;
  return (
    ((hour * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 +
    Number(fraction.padEnd(3, '0').slice(0, 3))
  );
}

/** Each day that the text could mean. */
function readDays(text: string): Day[] {
  const month = (name = ''): number => MONTHS.findIndex((full) => full.toLowerCase().startsWith(name)) + 1;
  let days: Day[] = [];
  let match: RegExpExecArray | null;
  if (
    (match =
      /^(\d{4})[-/.年년] ?(\d{1,2})[-/.月월] ?(\d{1,2})[日일.]?$/.exec(text) ??
      /^(\d{4})(\d\d)(\d\d)$/.exec(text))
  ) {
    days = [[Number(match[1]), Number(match[2]), Number(match[3])]];
  } else if ((match = /^(\d{1,2})(?:st|nd|rd|th|\.)?[ -](?:of )?([a-z]{3,})\.?,?[ -](\d{4})$/.exec(text))) {
    days = [[Number(match[3]), month(match[2]), Number(match[1])]];
  } else if ((match = /^([a-z]{3,})\.? (\d{1,2})(?:st|nd|rd|th)?,? (\d{4})$/.exec(text))) {
    days = [[Number(match[3]), month(match[1]), Number(match[2])]];
  } else if ((match = /^(\d{1,2})\. ?(0?[1-9]|1[0-2])\. ?(\d{4})\.?$/.exec(text))) {
    // Wherever dates are written with dots, the day comes first.
    days = [[Number(match[3]), Number(match[2]), Number(match[1])]];
  } else if ((match = /^(\d{1,2})[-/.](\d{1,2})[-/.](\d{4})$/.exec(text))) {
    const [a, b, year] = [Number(match[1]), Number(match[2]), Number(match[3])];
    days =
      a === b
        ? [[year, a, b]]
        : [
            [year, b, a],
            [year, a, b],
          ];
  }
  return days.filter((day) => day[0] >= 100 && new Date(midnight(day)).getUTCMonth() === day[1] - 1);
}

function midnight([year, month, day]: Day): number {
  return Date.UTC(year, month - 1, day);
}
