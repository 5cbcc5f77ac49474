import type { Config } from '../../config/config.js';
import { parseDate } from '../../content/parse-date.js';
import { textOf, type Post } from '../../content/post.js';
import { Diagnostics } from '../../diagnostics/diagnostics.js';
import { TalcError } from '../../diagnostics/problem.js';

/** When a scheduled draft is to go live. Throws if that cannot be read. */
export function dueTimeOf(config: Config, post: Post): number {
  const typed = textOf(post, 'publish_at');
  const origin = { key: 'publish_at', file: post.metadataPath, line: post.lines.publish_at };
  if (typed !== undefined) return parseDate(typed, config.timeZone, origin).instant;
  throw new TalcError({
    file: post.metadataPath,
    line: 1,
    message: 'is scheduled, but its metadata cannot be read',
    remedy: 'On its branch, talc check --drafts says why.',
  });
}

/** False too for a time that cannot be read, which `publish --due` reports. */
export function isPastDue(config: Config, post: Post, now: number): boolean {
  return (new Diagnostics().attempt(() => dueTimeOf(config, post)) ?? Infinity) <= now;
}
