import { posix } from 'node:path';
import type { Site } from '../../build/site.js';
import type { Post } from '../../content/post.js';
import { asList } from '../../content/read-post.js';
import { setMetadata } from '../../content/set-metadata.js';
import { stamp, wallText } from '../../content/time-zone.js';
import type { Problem } from '../../diagnostics/problem.js';
import { isUnder, moveBetween } from '../../fs/paths.js';

export interface LiveSpans {
  edits: Map<string, Buffer | null>;
  scheduled: Problem[];
  expired: Problem[];
}

/** The old tool read the clock, and a Talc build never does. A post that is not due yet becomes a scheduled draft. */
export function applyLiveSpans(site: Site, now: number): LiveSpans {
  const result: LiveSpans = { edits: new Map(), scheduled: [], expired: [] };
  for (const { post } of site.posts) {
    const { from, until } = site.dialect?.liveSpan?.(post) ?? {};
    if (until && until.instant <= now) {
      result.expired.push({
        file: post.path,
        message: `is left out: it expired on ${wallText(until).slice(0, 10)}`,
        remedy: 'To have it live, take it off the exclude list in talc.config.js.',
      });
    } else if (from && from.instant > now) {
      const draft = schedule(site, post, stamp(from, site.config.timeZone), result.edits);
      result.scheduled.push({
        file: draft,
        message: `is dated ${wallText(from).slice(0, 10)}, in the future, and is now a scheduled draft`,
      });
    }
  }
  return result;
}

/** Gives the draft's path. */
function schedule({ config, files }: Site, post: Post, due: string, edits: LiveSpans['edits']): string {
  const isInPublished = isUnder(config.published, post.path);
  const home = isInPublished ? config.published : posix.dirname(post.folder ?? post.path);
  const paths = post.folder ? files.list(post.folder) : [post.path];
  const isBlocked = paths.some((path) => files.size(moveBetween(home, config.drafts, path)) !== undefined);
  // Outside `published`, a post's folder gave it categories.
  const changes = {
    publish_at: due,
    ...(!isInPublished && { categories: asList(post.metadata.categories) }),
  };
  if (isBlocked) {
    // A draft of that name exists, so this one is hidden where it is.
    edits.set(
      post.path,
      setMetadata(files.read(post.path) ?? Buffer.alloc(0), post.path, { ...changes, published: 'false' }),
    );
    return post.path;
  }
  for (const path of paths) {
    const bytes = files.read(path) ?? Buffer.alloc(0);
    edits.set(path, null);
    edits.set(
      moveBetween(home, config.drafts, path),
      path === post.path ? setMetadata(bytes, path, changes) : bytes,
    );
  }
  return moveBetween(home, config.drafts, post.path);
}
