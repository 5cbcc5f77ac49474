import { parseDate } from '../../content/parse-date.js';
import { atInstant, wallClock } from '../../content/time-zone.js';
import { Diagnostics } from '../../diagnostics/diagnostics.js';
import { Changes, summarise } from '../changes.js';
import { commitMessage } from '../commit-message.js';
import { stampAt } from '../context.js';
import { findPost, matchPost, shellWord } from '../posts/find-post.js';
import { editMetadata } from '../posts/move-post.js';
import { titleOf } from '../posts/read-posts.js';
import { copiesOf, isDraft, type PostRef, type RepoSnapshot } from '../snapshot/snapshot.js';
import { commitPost, openPost, refuseConflictMarkers } from './open-post.js';

const DAY = 86_400_000;
const UNITS: Record<string, number> = { minute: 60_000, hour: 3_600_000, day: DAY, week: 7 * DAY };

export interface ScheduleRequest {
  /** On a command line this may also be the first word of the time. */
  name?: string;
  when: string;
}

export async function schedule(snapshot: RepoSnapshot, request: ScheduleRequest): Promise<Changes> {
  const { name, when } = regroup(snapshot, request);
  const ref = findPost(snapshot, name, isDraft, 'draft');
  const instant = parseWhen(snapshot, when);
  const publishAt = stampAt(snapshot, instant);
  refuseConflictMarkers(ref.post, ref.slug);
  const changes = await setPublishAt(snapshot, ref, publishAt, 'Schedule');
  changes.say(`Scheduled "${titleOf(ref.post)}" for ${publishAt}`, summarise(ref, { publishAt: instant }));
  if (instant < snapshot.now)
    changes.warnings.push({ message: `${publishAt} has passed, so the post is due now` });
  if (snapshot.workingTree.isTracked && !changes.isPushing) {
    const isKnown = !ref.branch || copiesOf(snapshot, ref.branch.name, 'remote').length > 0;
    changes.say(
      `A workflow can publish it only once it is pushed: talc sync${isKnown ? '' : ` ${shellWord(ref.slug)}`}`,
    );
  }
  return changes;
}

export async function unschedule(snapshot: RepoSnapshot, name: string | undefined): Promise<Changes> {
  const ref = findPost(snapshot, name, isDraft, 'draft');
  const changes = await setPublishAt(snapshot, ref, undefined, 'Unschedule');
  return changes.say(
    `"${titleOf(ref.post)}" ${ref.state === 'scheduled' ? 'is no longer' : 'is not'} scheduled`,
    summarise(ref),
  );
}

async function setPublishAt(
  snapshot: RepoSnapshot,
  ref: PostRef,
  publish_at: string | undefined,
  verb: string,
): Promise<Changes> {
  const { version, files } = await openPost(snapshot, ref);
  const edits = editMetadata(new Map(), files, ref.post.metadataPath, { publish_at });
  return commitPost(
    snapshot,
    new Changes(snapshot),
    ref,
    version,
    edits,
    commitMessage(verb, [titleOf(ref.post)]),
  );
}

/** `schedule tomorrow 9:00` names no post, unless there is a draft "tomorrow" and the rest is a time. */
function regroup(snapshot: RepoSnapshot, { name, when }: ScheduleRequest): ScheduleRequest {
  const isTime = (text: string): boolean =>
    new Diagnostics().attempt(() => parseWhen(snapshot, text)) !== undefined;
  if (name === undefined || (isTime(when) && matchPost(snapshot.posts.filter(isDraft), name)))
    return { name, when };
  return isTime(`${name} ${when}`) ? { when: `${name} ${when}` } : { name, when };
}

/** A date, `today 18:00`, `tomorrow 9:00` or `in 3 days`, on the writer's own clock. */
function parseWhen({ now, timeZone }: RepoSnapshot, when: string): number {
  const [, amount, unit = ''] = /^in (\d{1,4}) (minute|hour|day|week)s?$/i.exec(when.trim()) ?? [];
  if (amount) return now + Number(amount) * (UNITS[unit.toLowerCase()] ?? 0);
  const typed = when.trim().replace(/^(today|tomorrow)\b/i, (word) => {
    const wall = wallClock(atInstant(now, timeZone)) + (word.toLowerCase() === 'today' ? 0 : DAY);
    return new Date(wall).toISOString().slice(0, 10);
  });
  return parseDate(typed, timeZone, { key: 'the time' }).instant;
}
