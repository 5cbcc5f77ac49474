import type { Config } from '../config/config.js';
import type { Revision } from '../git/revisions.js';
import type { Post } from '../content/post.js';
import { atInstant, type PostDate } from '../content/time-zone.js';
import { stateOfPath } from './states.js';

export function inZone(date: PostDate, { timeZone }: Config): PostDate {
  return timeZone ? atInstant(date.instant, timeZone) : date;
}

export function datesFromRevisions(config: Config, revisions: Revision[], own: Post['dates']): Post['dates'] {
  const live = revisions.filter(
    ({ path }) => path !== undefined && stateOfPath(config, path) === 'published',
  );
  const [created, published, updated] = [
    revisions.at(-1),
    live.at(-1),
    live.length > 1 ? live[0] : undefined,
  ].map((revision) => revision && inZone(revision.date, config));
  const publish_date = own.publish_date ?? published;
  const isLater = updated && publish_date && updated.instant > publish_date.instant;
  return {
    create_date: own.create_date ?? created,
    publish_date,
    update_date: own.update_date ?? (isLater ? updated : undefined),
  };
}
