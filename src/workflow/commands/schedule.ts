import { parseDate } from '../../content/parse-date.js';
import { atInstant, wallClock } from '../../content/time-zone.js';
import { commitMessage } from '../commit-message.js';
import { stampOf, type Context } from '../context.js';
import type { Desk } from '../desk/desk.js';
import { isDraft, summarise, titleOf } from '../entry.js';
import { findEntry } from '../find-entry.js';
import { editMetadata } from '../move-post.js';
import { planned, type Planned } from '../plan.js';

const UNITS: Record<string, number> = { minute: 60_000, hour: 3_600_000, day: 86_400_000, week: 604_800_000 };

/** A date, `today 18:00`, `tomorrow 9:00` or `in 3 days`, on the writer's own clock. */
function parseWhen({ config, host }: Context, when: string): number {
  const zone = config.timeZone ?? host.timeZone;
  const [, amount, unit = ''] = /^in (\d{1,4}) (minute|hour|day|week)s?$/i.exec(when.trim()) ?? [];
  if (amount) return host.now() + Number(amount) * (UNITS[unit.toLowerCase()] ?? 0);
  const typed = when.trim().replace(/^(today|tomorrow)\b/i, (word) => {
    const wall =
      wallClock(atInstant(host.now(), zone)) + (word.toLowerCase() === 'today' ? 0 : (UNITS.day ?? 0));
    return new Date(wall).toISOString().slice(0, 10);
  });
  return parseDate(typed, zone, { key: 'the time' }).instant;
}

export async function schedule(
  context: Context,
  desk: Desk,
  name: string | undefined,
  when: string,
): Promise<Planned> {
  const entry = findEntry(desk, name, isDraft, 'draft');
  const instant = parseWhen(context, when);
  const publish_at = stampOf(context, instant);
  const plan = await desk.amend(
    entry,
    (files) => editMetadata(new Map(), files, entry.post.metadataPath, { publish_at }),
    commitMessage('Schedule', [titleOf(entry)]),
  );
  if (instant < context.host.now())
    plan.warnings.push({ message: `${publish_at} has passed, so the post is due now` });
  const hint =
    desk.past && !context.config.git.push
      ? ['A workflow can publish it only once it is pushed: talc save --push']
      : [];
  return planned(plan, [`Scheduled "${titleOf(entry)}" for ${publish_at}`, ...hint], [summarise(entry)]);
}
