import type { ProjectFiles } from '../../fs/project-files.js';
import { cleanSlug } from '../../content/slugs.js';
import { TalcError } from '../../diagnostics/problem.js';
import { commitMessage } from '../commit-message.js';
import { stampOf, type Context } from '../context.js';
import type { Desk } from '../desk/desk.js';
import { isDraft, readLeniently, sourceIn, summarise, titleOf, type Entry } from '../entry.js';
import { findEntry, matchEntry } from '../find-entry.js';
import { editMetadata, movePost, travellingFiles, type Edits } from '../move-post.js';
import { planned, type Planned } from '../plan.js';
import { findUpdate, stagedCopyOf } from './update.js';

export async function unpublish(context: Context, desk: Desk, name: string | undefined): Promise<Planned> {
  const { config } = context;
  const isLive = ({ state }: Entry): boolean => state === 'published';
  const waiting =
    name === undefined || matchEntry(desk.entries.filter(isLive), name)
      ? undefined
      : matchEntry(desk.entries.filter(isDraft), name);
  if (waiting) return planned(await desk.settle([]), [`"${titleOf(waiting)}" is a draft already`]);

  const entry = findEntry(desk, name, isLive, 'published post');
  if (stagedCopyOf(desk, entry)) {
    throw new TalcError({
      file: entry.post.path,
      message: 'has an update under way',
      remedy: `First run talc update finish ${entry.slug}, or talc update abort ${entry.slug}.`,
    });
  }
  const draft = sourceIn(config, entry.post, 'draft');
  const edit = async (files: ProjectFiles): Promise<Edits> => {
    const edits = await movePost(config, files, readLeniently(config, files, entry.post), 'draft');
    // Without git's history, this is how a later publish knows to keep the first date.
    return desk.past
      ? edits
      : editMetadata(edits, files, draft.metadataPath, { unpublish_date: stampOf(context) });
  };
  const wanted = `draft/${cleanSlug(entry.slug) || 'post'}`;
  const plan = await desk.withdraw(entry, wanted, edit, commitMessage('Unpublish', [titleOf(entry)]));
  const branch = plan.refs.some(({ ref }) => ref === `refs/heads/${wanted}`) ? wanted : undefined;
  return planned(
    plan,
    [`"${titleOf(entry)}" is a draft again: ${draft.path}${branch ? ` on ${branch}` : ''}`],
    [summarise(entry, { path: draft.path, branch })],
  );
}

export function discard(context: Context, desk: Desk, name: string | undefined): Promise<Planned> {
  return drop(context, desk, findEntry(desk, name, isDraft, 'draft'), 'Discarded');
}

export function abortUpdate(context: Context, desk: Desk, name: string | undefined): Promise<Planned> {
  return drop(context, desk, findUpdate(desk, name), 'Dropped the update of');
}

async function drop({ config }: Context, desk: Desk, entry: Entry, done: string): Promise<Planned> {
  const edit = async (files: ProjectFiles): Promise<Edits> =>
    new Map((await travellingFiles(config, files, entry.post)).exclusive.map((path) => [path, null]));
  const { plan, wayBack } = await desk.drop(entry, edit, commitMessage('Discard', [titleOf(entry)]));
  return planned(plan, [`${done} "${titleOf(entry)}"`, wayBack], [summarise(entry)]);
}
