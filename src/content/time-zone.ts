import { tzOffset } from '@date-fns/tz/tzOffset';

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

/** A moment, and the offset from UTC in minutes at which it is shown. */
export interface PostDate {
  instant: number;
  offset: number;
}

/** The time on the wall, as if it were UTC. */
export function wallClock({ instant, offset }: PostDate): number {
  return instant + Math.round(offset * MINUTE);
}

export function atInstant(instant: number, timeZone: string): PostDate {
  return { instant, offset: timeZone === 'UTC' ? 0 : tzOffset(timeZone, new Date(instant)) };
}

export function atOffset(wall: number, offset: number): PostDate {
  return { instant: wall - Math.round(offset * MINUTE), offset };
}

/** A time that occurs twice is the first; one that the clocks skip keeps the offset from before. */
export function atWallClock(wall: number, timeZone: string): PostDate {
  if (timeZone === 'UTC') return { instant: wall, offset: 0 };
  const holds = (date: PostDate): boolean => atInstant(date.instant, timeZone).offset === date.offset;
  const before = atOffset(wall, atInstant(wall - DAY, timeZone).offset);
  if (holds(before)) return before;
  const after = atOffset(wall, atInstant(wall + DAY, timeZone).offset);
  return holds(after) ? after : before;
}

/** `2024-03-09T10:00:00Z`. */
export function isoInstant({ instant }: PostDate): string {
  return `${new Date(instant).toISOString().slice(0, 19)}Z`;
}

/** `2024-03-09 10:00:00`. */
export function wallText(date: PostDate): string {
  return new Date(wallClock(date)).toISOString().slice(0, 19).replace('T', ' ');
}

/** How a date is written into a post: with its offset, unless `timeZone` alone settles it. */
export function stamp(date: PostDate, timeZone: string | undefined): string {
  const shown = timeZone ? atInstant(date.instant, timeZone) : date;
  if (timeZone && atWallClock(wallClock(shown), timeZone).instant === date.instant) return wallText(shown);
  const offset = new Date(Math.abs(shown.offset) * MINUTE).toISOString().slice(11, 16);
  return `${wallText(shown)}${shown.offset < 0 ? '-' : '+'}${offset}`;
}
