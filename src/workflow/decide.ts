import { Diagnostics } from '../diagnostics/diagnostics.js';
import type { Reporter } from '../diagnostics/reporter.js';
import { Changes } from './changes.js';
import { catchUp } from './commands/catch-up.js';
import { abortUpdate, discard } from './commands/discard.js';
import { edit } from './commands/edit.js';
import { finishUpdate } from './commands/finish-update.js';
import { newDraft } from './commands/new-draft.js';
import { choosePosts, publish, type PublishRequest } from './commands/publish.js';
import { findDue, publishDueDrafts } from './commands/publish-due.js';
import { rename } from './commands/rename.js';
import { restore } from './commands/restore.js';
import { save } from './commands/save.js';
import { schedule, unschedule } from './commands/schedule.js';
import { startUpdate } from './commands/start-update.js';
import { sync } from './commands/sync.js';
import { unpublish } from './commands/unpublish.js';
import type { Request } from './request.js';
import type { PostRef, RepoSnapshot } from './snapshot/snapshot.js';
import type { VerifyOptions } from './verify-site.js';

/** What a request changes, once the site that it leads to is known to build. */
export async function decideAndVerify(
  snapshot: RepoSnapshot,
  request: Request,
  options: VerifyOptions,
): Promise<Changes> {
  if (request.command === 'publish-due') return publishDue(snapshot, request, options);
  return verified(snapshot, await decide(snapshot, request, options.reporter), options);
}

async function verified(snapshot: RepoSnapshot, changes: Changes, options: VerifyOptions): Promise<Changes> {
  if (changes.check) await (await import('./verify-site.js')).verifySite(snapshot, changes, options);
  return changes;
}

export async function decide(snapshot: RepoSnapshot, request: Request, reporter: Reporter): Promise<Changes> {
  switch (request.command) {
    case 'new': {
      const { from } = request;
      const imported =
        from === undefined
          ? undefined
          : await (await import('./posts/import-markdown.js')).importMarkdown(from, reporter);
      return newDraft(snapshot, request, imported);
    }
    case 'save':
      return save(snapshot, request);
    case 'edit':
      return edit(snapshot, request.name);
    case 'sync':
      return sync(snapshot, request);
    case 'publish':
    case 'publish-due':
      return publish(snapshot, choosePosts(snapshot, request.names), request);
    case 'schedule':
      return schedule(snapshot, request);
    case 'unschedule':
      return unschedule(snapshot, request.name);
    case 'update-start':
      return startUpdate(snapshot, request.name);
    case 'update-finish':
      return finishUpdate(snapshot, request);
    case 'update-abort':
      return abortUpdate(snapshot, request.name);
    case 'rename':
      return rename(snapshot, request);
    case 'unpublish':
      return unpublish(snapshot, request.name);
    case 'discard':
      return discard(snapshot, request.name);
    case 'restore':
      return restore(snapshot, request.name);
    case 'prune':
      return new Changes(snapshot);
  }
}

/** One draft that fails is reported, and the others go on without it. `names` are paths that narrow the choice. */
async function publishDue(
  snapshot: RepoSnapshot,
  request: PublishRequest,
  options: VerifyOptions,
): Promise<Changes> {
  const failures = new Diagnostics();
  const due = findDue(snapshot, failures).filter(
    ({ post }) => request.names.length === 0 || request.names.includes(post.path),
  );
  const attempt = (refs: PostRef[], diagnostics: Diagnostics): Promise<Changes | undefined> =>
    diagnostics.attemptAsync(async () =>
      verified(snapshot, await publishDueDrafts(snapshot, refs, request), options),
    );

  // The problems of a first try with all are found again below, each with its own post.
  let changes = due.length > 1 ? await attempt(due, new Diagnostics()) : undefined;
  const accepted: PostRef[] = [];
  for (const ref of changes ? [] : due) {
    const result = await attempt([...accepted, ref], failures);
    if (result) accepted.push(ref);
    changes = result ?? changes;
  }
  if (!changes) {
    changes = request.catchUp ? catchUp(snapshot) : new Changes(snapshot);
    if (failures.errors.length === 0) changes.say('Nothing is due');
  }
  changes.outcome.failures.push(...failures.errors);
  return changes;
}
